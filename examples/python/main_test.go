package main

import (
	"encoding/json"
	"flag"
	"fmt"
	"os/exec"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/lexer/lexer/internal/effort"
)

var all = flag.Bool("all", false, "compare all of Python's library, and not only its top directory")

// reference prints the tokens of each file that matches a pattern in Python's
// library, from the function behind "python3 -m tokenize".
const reference = `
import json, pathlib, sys, sysconfig, tokenize
root = pathlib.Path(sysconfig.get_path("stdlib"))
for path in sorted(root.glob(sys.argv[1])):
    if "site-packages" in path.parts:
        continue
    file = {"Path": str(path), "Name": path.relative_to(root).as_posix()}
    try:
        with open(path, "rb") as f:
            file["Tokens"] = [{"Kind": tokenize.tok_name[t.type], "Text": t.string, "Line": t.start[0], "Column": t.start[1]}
                              for t in tokenize.tokenize(f.readline)][1:]
    except (SyntaxError, UnicodeError, tokenize.TokenError):
        file["Refused"] = True
    print(json.dumps(file))
`

// different lists the files where tokenize gives an ERRORTOKEN and goes on, and
// we stop with an error or read on in a name.
var different = map[string]string{
	"lib2to3/tests/data/py2_test_grammar.py": "Python 2's backquotes",
	"test/test_unicode_identifiers.py":       "U+E0100 in a name, which Python allows and tokenize does not",
	"test/tokenizedata/badsyntax_3131.py":    "€ as a name, on purpose",
}

func needPython(t *testing.T) {
	t.Helper()
	err := exec.Command("python3", "-c", "import sys; assert sys.version_info[:2] == (3, 11)").Run()
	if err != nil {
		t.Skip("Python 3.11 is not installed")
	}
}

func TestAgainstTokenize(t *testing.T) {
	needPython(t)
	pattern := "*.py"
	if *all {
		pattern = "**/*.py"
	} else if !effort.Long() {
		pattern = "s[a-o]*.py"
	}
	python := exec.Command("python3", "-c", reference, pattern)
	out, err := python.StdoutPipe()
	require.NoError(t, err)
	require.NoError(t, python.Start())

	equal, refused, differ := 0, 0, 0
	for decoder := json.NewDecoder(out); decoder.More(); {
		var file struct {
			Path, Name string
			Refused    bool
			Tokens     []struct {
				Kind, Text   string
				Line, Column int
			}
		}
		require.NoError(t, decoder.Decode(&file))
		if file.Refused {
			refused++
			continue
		}
		s, err := scan(file.Path)
		require.NoError(t, err)
		want, got, i := "", "", 0
		for ; i < len(file.Tokens) && want == got; i++ {
			w := file.Tokens[i]
			s.Next()
			want, got = fmt.Sprintf("%d,%d %s %q", w.Line, w.Column, w.Kind, w.Text), describe(s.Token())
		}
		if want == got && !s.Next() && s.Err() == nil {
			equal++
			continue
		}
		differ++
		// Where we read on in a name, the ERRORTOKEN comes after the one that differs.
		assert.Contains(t, fmt.Sprint(file.Tokens[i-1:min(i+1, len(file.Tokens))]), "ERRORTOKEN")
		assert.Contains(t, different, file.Name, "want %s, got %s (%v)", want, got, s.Err())
	}
	require.NoError(t, python.Wait())
	t.Logf("%d files are equal, %d differ, and tokenize refuses %d", equal, differ, refused)
	assert.Greater(t, equal, 5)
}

func TestUnclosed(t *testing.T) {
	for input, want := range map[string]string{
		"a = '''it's":        `1:5: unexpected end of input: "'''" is never closed`,
		"a = r\"\"\"x\"\"\n": `1:5: unexpected end of input: "r\"\"\"" is never closed`,
		`a = f"x`:            `1:5: unexpected end of input: "f\"" is never closed`,
		"a = 'x\\\n":         `1:5: unexpected end of input: "'" is never closed`,
		"a = 'x\nb'":         `1:5: "'" is not closed: unexpected end of line at 1:7`,
		"f(a":                `1:2: unexpected end of input: "(" is never closed`,
	} {
		_, err := lex.ScanString(input).Collect()
		assert.EqualError(t, err, want, "%q", input)
	}
}

func TestNoWarnings(t *testing.T) {
	assert.Empty(t, lex.Warnings())
}
