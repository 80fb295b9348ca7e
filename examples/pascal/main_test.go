package main

import (
	"io"
	"os"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestScopes(t *testing.T) {
	program, err := os.Open("rates.pas")
	require.NoError(t, err)
	defer program.Close()
	var out strings.Builder
	require.NoError(t, run(program, &out))
	assert.Equal(t, "125\n1\n", out.String())
}

func TestErrors(t *testing.T) {
	for program, want := range map[string]string{
		"var a, A; begin a := 1 end.":                 "1:8: A is declared already, at 1:5",
		"begin var a; begin a := 1 end; write a end.": "1:38: a is not declared",
		"begin write 1 write 2 end.":                  `1:15: expected ";" or "end", found "write"`,
		"begin { open\n":                              `1:7: unexpected end of input: "{" is never closed`,
	} {
		assert.EqualError(t, run(strings.NewReader(program), io.Discard), want)
	}
}

func TestNoWarnings(t *testing.T) {
	assert.Empty(t, lex.Warnings())
}
