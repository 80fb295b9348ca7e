package main

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/lexer/lexer/examples/javascript/js"
)

func TestTokens(t *testing.T) {
	for input, want := range map[string]string{
		"a / b / c;":           "Name Punct Name Punct Name Punct",
		"a = /b/g;":            "Name Punct Regexp Punct",
		"if (a) /b/.test(c);":  "Keyword Punct Name Punct Regexp Punct Name Punct Name Punct Punct",
		"f(a) /b/ c;":          "Name Punct Name Punct Punct Name Punct Name Punct",
		"x = {} / 2; {} /2/;":  "Name Punct Punct Punct Punct Number Punct Punct Punct Regexp Punct",
		`'a\'' + "" /**/ / 2;`: "String Punct String Comment Punct Number Punct",
		"a = /**/ /[/]/;":      "Name Punct Comment Regexp Punct",
		"a.if / 2;":            "Name Punct Name Punct Number Punct",
		"a?.5:b?.c;":           "Name Punct Number Punct Name Punct Name Punct",
		"`a${ {b:`/`} }$ c`;":  "Backtick Template Punct Punct Name Punct Backtick Template Backtick Punct Punct Template Backtick Punct",
		"℘ᢅ·\u200c + \\u0061;": "Name Punct Name Punct",
	} {
		for _, copies := range []int{1, 3000} { // enough for blocks
			tokens, err := lex.ScanString(strings.Repeat(input, copies)).Collect()
			require.NoError(t, err, input)
			var kinds strings.Builder
			for _, token := range tokens {
				kinds.WriteString(token.Kind.String() + " ")
			}
			assert.True(t, strings.Repeat(want+" ", copies) == kinds.String(), "%s: %.200s", input, kinds.String())
		}
	}
	assert.Contains(t, lex.Kinds(), js.Private)
}

func TestUnclosed(t *testing.T) {
	for input, want := range map[string]string{
		"a /* x":      `1:3: unexpected end of input: "/*" is never closed`,
		"a = /* x":    `1:5: unexpected end of input: "/*" is never closed`,
		"a = 'x":      `1:5: unexpected end of input: "'" is never closed`,
		"a = /[/":     `1:5: unexpected end of input: "/" is never closed`,
		"a = \"x\n\"": "1:5: `\"` is not closed: unexpected end of line at 1:7",
		"a = /x\n/":   `1:5: "/" is not closed: unexpected end of line at 1:7`,
		"a = `x":      `1:7: unexpected end of input in state "template", entered at 1:5`,
		"a = `x$":     `1:8: unexpected end of input in state "template", entered at 1:5`,
		"a = `x${b":   `1:10: unexpected end of input in state "op", entered at 1:7`,
	} {
		_, err := lex.ScanString(input).Collect()
		assert.EqualError(t, err, want, "%q", input)
	}
}

func TestNoWarnings(t *testing.T) {
	assert.Empty(t, lex.Warnings())
}
