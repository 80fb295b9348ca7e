package lexer_test

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/lexer/lexer"
	"github.com/lexer/lexer/lexertest"
)

type (
	rules   = lexer.Rules[string]
	scanner = lexer.Scanner[string]
	action  = lexer.Action[string]
)

func newRules() *rules { return lexer.NewRules[string]() }

// words has a rule for blanks, and one for words.
func words() *rules { return newRules().Skip(`\s+`).Token("Word", `\pL+`) }

func compile(t *testing.T, r *rules) *lexer.Lexer[string] {
	t.Helper()
	l := lexer.Compile(r)
	require.NoError(t, l.Err())
	return l
}

// expect checks the result of lexertest.Tokens.
func expect(t *testing.T, r *rules, input string, want ...string) {
	t.Helper()
	require.Equal(t, append([]string{}, want...), lexertest.Tokens(compile(t, r).ScanString(input)), "%q", input)
}
