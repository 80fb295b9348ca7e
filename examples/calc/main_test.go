package main

import (
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestEvaluate(t *testing.T) {
	for text, want := range map[string]float64{"1+2*3": 7, "8-2-1": 5, "-2^2": -4, "2^3^2": 512, "(1.5+.5)/4e-1": 5, "max(1, min(7, 9), 3)": 7} {
		got, err := evaluate(text)
		assert.NoError(t, err)
		assert.Equal(t, want, got, text)
	}
	for text, want := range map[string]string{
		"max(1 x": `1:7: expected ")" or ",", found function "x"`,
		"1 +":     `1:4: expected number, function or "(", found end of input`,
		"(1":      `1:3: expected ")", found end of input`,
		"1 2":     `1:3: expected end of input, found number "2"`,
		"1 / 0":   `1:3: division by zero`,
		"f(1)":    `1:1: unknown function f`,
		"1e999":   `1:1: 1e999 is out of range`,
		"2 − 1":   `1:3: unexpected "−" (U+2212 is a minus sign, not -)`,
	} {
		_, err := evaluate(text)
		assert.EqualError(t, err, want)
	}
}

func TestNoWarnings(t *testing.T) {
	assert.Empty(t, lex.Warnings())
}
