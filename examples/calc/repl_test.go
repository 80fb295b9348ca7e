package main

import (
	"errors"
	"io"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/stretchr/testify/assert"
)

func TestREPL(t *testing.T) {
	const noOperand = `expected number, function or "(", found end of input`
	for _, c := range []struct{ name, in, want string }{
		{"no input", "", "> \n"},
		{"one a line", "1+2\n\n \n2^3\r\n", "> 3\n> > > 8\n> \n"},
		{"no last line break", "1+2", "> \n3\n"},
		{"reads on after an operator", "1 +\n2\n", "> . 3\n> \n"},
		{"reads on in brackets", "max(1,\n(2\n* 3)\n)\n", "> . . . 6\n> \n"},
		{"a blank line gives up", "1 +\n\n4\n", "> . " + noOperand + "\n1 +\n   ^\n> 4\n> \n"},
		{"the input ends too soon", "1 +\n", "> . \n" + noOperand + "\n1 +\n   ^\n"},
		{"a fault in a later line", "(1 +\n2 ? 3\n4\n", "> . unexpected \"?\"\n2 ? 3\n  ^\n> 4\n> \n"},
		{"a fault that no line cures", "(1 / 0 +\n", "> division by zero\n(1 / 0 +\n   ^\n> \n"},
		{"half a token", "1 + .\n", "> unexpected end of input after \".\"\n1 + .\n    ^^\n> \n"},
		{"the second caret", "1 + .x\n", "> unexpected \"x\" after \".\"\n1 + .x\n    ^^\n> \n"},
	} {
		var out strings.Builder
		err := repl(strings.NewReader(c.in), &out)
		assert.NoError(t, err, c.name)
		assert.Equal(t, c.want, out.String(), c.name)
	}
}

func TestREPLEvaluatesNoLineThatAnErrorCutShort(t *testing.T) {
	broken := errors.New("broken")
	var out strings.Builder
	err := repl(io.MultiReader(strings.NewReader("1\n12"), iotest.ErrReader(broken)), &out)
	assert.ErrorIs(t, err, broken)
	assert.Equal(t, "> 1\n> \n", out.String())
}
