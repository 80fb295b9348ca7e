package main

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/lexer/lexer/lexertest"
)

func TestTokens(t *testing.T) {
	for input, want := range map[string][]string{
		`"a\" ${ {x} "${y}" }$"`: {
			`Quote "\""`, `Text "a\\\" "`, `Open "${"`, `Open "{"`, `Name "x"`, `Close "}"`,
			`Quote "\""`, `Open "${"`, `Name "y"`, `Close "}"`, `Quote "\""`, `Close "}"`, `Text "$"`, `Quote "\""`,
		},
		"a /* b /* \" */ c **/ / d":     {`Name "a"`, `Operator "/"`, `Name "d"`},
		"<<END\n\"ENDING\n END\nEND\n1": {`Heredoc "<<END\n\"ENDING\n END\nEND\n"`, `Number "1"`},
		"x <<END\ntext":                 {`Name "x"`, "error: 1:3: no line END ends this heredoc"},
		"/* a\n /* b */":                {`error: 2:9: unexpected end of input in state "comment", entered at 1:1`},
	} {
		assert.Equal(t, want, lexertest.Tokens(lex.ScanString(input)))
	}
}
