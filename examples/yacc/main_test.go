package main

import (
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestEvaluate(t *testing.T) {
	value, err := evaluate("2 * (3 + 4) - 1 - 1")
	assert.NoError(t, err)
	assert.Equal(t, 12, value)

	for text, want := range map[string]string{
		"1 + * 2":              "1:5: syntax error",
		"(1":                   "1:3: syntax error",
		"1 ? 2":                `1:3: unexpected "?"`,
		"99999999999999999999": "1:1: the number is too large",
	} {
		_, err := evaluate(text)
		assert.EqualError(t, err, want)
	}
}

func TestNoWarnings(t *testing.T) {
	assert.Empty(t, lex.Warnings())
}
