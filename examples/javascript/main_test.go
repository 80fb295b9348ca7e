package main

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/lexer/lexer/examples/javascript/js"
)

func TestTokens(t *testing.T) {
	assert.Empty(t, lex.Warnings())
	for input, want := range map[string]string{
		"a / b / c;":           "Name Punct Name Punct Name Punct",
		"a = /b/g;":            "Name Punct Regexp Punct",
		"if (a) /b/.test(c);":  "Keyword Punct Name Punct Regexp Punct Name Punct Name Punct Punct",
		"f(a) /b/ c;":          "Name Punct Name Punct Punct Name Punct Name Punct",
		"x = {} / 2; {} /2/;":  "Name Punct Punct Punct Punct Number Punct Punct Punct Regexp Punct",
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
