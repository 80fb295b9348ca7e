package main

import (
	"strings"
	"testing"
	"testing/iotest"

	"github.com/stretchr/testify/assert"

	"github.com/lexer/lexer"
	"github.com/lexer/lexer/lexertest"
)

func TestTokens(t *testing.T) {
	for input, want := range map[string][]string{
		`"a\" ${ {x} "${y}" }$"`: {
			`Quote "\""`, `Text "a\\\" "`, `Open "${"`, `Open "{"`, `Name "x"`, `Close "}"`,
			`Quote "\""`, `Open "${"`, `Name "y"`, `Close "}"`, `Quote "\""`, `Close "}"`, `Text "$"`, `Quote "\""`,
		},
		"a /* b /* \" */ c **/ / d":     {`Name "a"`, `Operator "/"`, `Name "d"`},
		"<<END\n\"ENDING\n END\nEND\n1": {`Heredoc "<<END\n\"ENDING\n END\nEND"`, `Number "1"`},
	} {
		assert.Equal(t, want, lexertest.Tokens(lex.ScanString(input)))
	}
}

func TestUnclosed(t *testing.T) {
	for input, want := range map[string]string{
		"x <<END\ntext":  "1:3: no line END ends this heredoc",
		"x <<END":        `1:3: unexpected end of input: "<<END" is never closed`,
		"x <<END y\nEND": `1:3: "<<END" is not closed: unexpected " " at 1:8`,
		"/* a\n /* b */": `2:9: unexpected end of input in state "comment", entered at 1:1`,
		`"a`:             `1:3: unexpected end of input in state "string", entered at 1:1`,
		`"a ${b`:         `1:7: unexpected end of input in state "INITIAL", entered at 1:4`,
	} {
		_, err := lex.ScanString(input).Collect()
		assert.EqualError(t, err, want, "%q", input)
	}
}

func TestHeredocEndsItsStatement(t *testing.T) {
	lex := lexer.MustCompile(rules().Semicolons(lexer.Semicolons[string]{Kind: "Semi", After: []string{"Name", "Heredoc"}}))
	for input, want := range map[string][]string{
		"a <<E\nx\nE\nb":       {`Name "a"`, `Heredoc "<<E\nx\nE"`, `Semi "\n"`, `Name "b"`, `Semi "\n"`},
		"a <<E\r\nx\r\nE\r\nb": {`Name "a"`, `Heredoc "<<E\r\nx\r\nE"`, `Semi "\n"`, `Name "b"`, `Semi "\n"`},
		"<<E\rE\rb":            {`Heredoc "<<E\rE"`, `Semi "\n"`, `Name "b"`, `Semi "\n"`},
		"<<E\n\nE":             {`Heredoc "<<E\n\nE"`, `Semi "\n"`},
	} {
		assert.Equal(t, want, lexertest.Tokens(lex.ScanString(input)))
		assert.Equal(t, want, lexertest.Tokens(lex.Scan(iotest.OneByteReader(strings.NewReader(input)))))
	}
}

func TestHeredocUnderIndentation(t *testing.T) {
	lex := lexer.MustCompile(lexer.NewRules[string]().
		Skip(` +`).
		Literal("NL", "\n").
		Token("Name", `\w+`).
		Token("Heredoc", `<<\w+`).Then(`\n`).Do(heredoc).
		Indentation(lexer.Indentation[string]{Newline: "NL", Indent: "In", Dedent: "Out"}))
	assert.Equal(t, []string{
		`Name "a"`, `NL "\n"`, `In " "`, `Heredoc "<<E\n   x\nE"`, `NL "\n"`, `Out ""`, `Name "b"`, `NL "\n"`,
	}, lexertest.Tokens(lex.ScanString("a\n <<E\n   x\nE\nb\n")))
}

func TestNoWarnings(t *testing.T) {
	assert.Empty(t, lex.Warnings())
}
