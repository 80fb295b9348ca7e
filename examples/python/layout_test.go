package main

import (
	"bytes"
	"encoding/json"
	"math/rand/v2"
	"os/exec"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/lexer/lexer"
	"github.com/lexer/lexer/internal/effort"
)

// outliner reads a list of programs, and prints the outline of each: "x;" for
// a name as a statement, and "if{...}" for a block. Python's module tokenize
// would not do, for it differs from the parser on lines that are only a backslash.
const outliner = `
import ast, json, sys
def outline(body):
    return "".join("if{" + outline(s.body) + "}" if isinstance(s, ast.If) else s.value.id + ";" for s in body)
def parse(text):
    try:
        return outline(ast.parse(text).body)
    except SyntaxError:
        return "refused"
json.dump([parse(text) for text in json.load(sys.stdin)], sys.stdout)
`

const refused = "refused"

// An outlineParser parses the part of Python that randomProgram writes.
type outlineParser struct {
	*lexer.Scanner[string]
	outline strings.Builder
}

// outline gives the same answer as outliner, from our tokens.
func outline(s *lexer.Scanner[string]) string {
	p := outlineParser{Scanner: s}
	if !p.statements("ENDMARKER") || s.Err() != nil {
		return refused
	}
	return p.outline.String()
}

// accept is Accept, after any comments and blank lines.
func (p *outlineParser) accept(kind string) bool {
	for p.Accept("COMMENT", "NL") {
	}
	return p.Accept(kind)
}

// statements = {statement} end
func (p *outlineParser) statements(end string) bool {
	for !p.accept(end) {
		if !p.statement() {
			return false
		}
	}
	return true
}

// statement = "if" NAME ":" NEWLINE INDENT statements | (NAME | "(" NAME ")") NEWLINE
func (p *outlineParser) statement() bool {
	bracketed := p.accept("OPEN")
	if !p.accept("NAME") {
		return false
	}
	name := p.Token().Text
	if name != "if" {
		p.outline.WriteString(name + ";")
		return (!bracketed || p.accept("CLOSE")) && p.accept("NEWLINE")
	}
	p.outline.WriteString("if{")
	ok := p.accept("NAME") && p.accept("OP") && p.accept("NEWLINE") && p.accept("INDENT") && p.statements("DEDENT")
	p.outline.WriteString("}")
	return ok
}

// randomProgram writes nested blocks, and now and then disturbs a line's margin.
func randomProgram(r *rand.Rand) string {
	pick := func(choices ...string) string { return choices[r.IntN(len(choices))] }
	blanks := func() string {
		return pick("", "", "", " ", "  ", "    ", "        ", "\t", " \t", "\t ", "\f", " \f", "\f  ")
	}
	var text strings.Builder
	margins := []string{""}
	opened := false // the last statement was an "if"
	for i, n := 0, 1+r.IntN(6); i < n || opened; i++ {
		if opened {
			margins = append(margins, margins[len(margins)-1]+pick(" ", "  ", "    ", "        ", "\t"))
		} else {
			margins = margins[:1+r.IntN(len(margins))]
		}
		margin := margins[len(margins)-1]
		for r.IntN(5) == 0 { // lines without code
			text.WriteString(blanks() + pick("\n", "# c\n", "# c \\\n", "\\\n\n", "\\\n # c\n"))
		}
		switch r.IntN(16) {
		case 0:
			margin = blanks()
		case 1:
			margin = blanks() + "\f" + margin
		case 2, 3:
			margin = "\\\n" + margin
		case 4:
			margin += "\\\n" + blanks()
		case 5:
			margin = blanks() + "\\\n" + pick(margin, blanks()+"\\\n"+margin)
		}
		name := string(rune('a' + i))
		statement := pick(name, name, name, "("+blanks()+"\n"+blanks()+name+pick("", " # c\n", "\\\n")+blanks()+")")
		opened = i < n && r.IntN(2) == 0
		if opened {
			statement = "if " + pick("", "", "\\\n"+blanks()) + name + ":"
		}
		text.WriteString(margin + statement + pick("\n", "\n", "\n", "\n", " # c\n", "\f\n", " \\\n\n"))
	}
	// No program ends with a backslash and a line break, which only Python refuses.
	program := text.String() + pick("", "", pick(blanks(), blanks()+"# c", blanks()+"\\", "z", "z \\", "(z"))
	if r.IntN(8) == 0 {
		return strings.ReplaceAll(program, "\n", "\r\n")
	}
	return program
}

func TestLayoutAgainstParser(t *testing.T) {
	needPython(t)
	programs := []string{"if a:\n  b\n\\\n  c\n", "if a:\n\\\n  b\n"}
	r := rand.New(rand.NewPCG(1, 2))
	for range effort.Cases(5000) {
		programs = append(programs, randomProgram(r))
	}
	in, err := json.Marshal(programs)
	require.NoError(t, err)
	python := exec.Command("python3", "-c", outliner)
	python.Stdin = bytes.NewReader(in)
	out, err := python.Output()
	require.NoError(t, err)
	var want []string
	require.NoError(t, json.Unmarshal(out, &want))
	require.Len(t, want, len(programs))

	accepted := 0
	for i, program := range programs {
		require.Equal(t, want[i], outline(lex.ScanString(program)), "%q", program)
		slow := iotest.OneByteReader(strings.NewReader(program))
		require.Equal(t, want[i], outline(lex.Scan(slow)), "%q, a byte at a time", program)
		if want[i] != refused {
			accepted++
		}
	}
	t.Logf("Python accepts %d of %d programs", accepted, len(programs))
	assert.InDelta(t, 0.5, float64(accepted)/float64(len(programs)), 0.3, "both answers should be common")
}
