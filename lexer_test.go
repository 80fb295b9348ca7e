package lexer_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/lexer/lexer"
)

func TestKinds(t *testing.T) {
	r := words().Literal("NL", "\n").Fail(assert.AnError, `!`).Token("Word", `_`).Token("Comment", `#.*`).Hidden().EOF("End").
		Indentation(lexer.Indentation[string]{Newline: "NL", Indent: "In", Dedent: "Out", Open: []string{"("}, Blank: new("Blank")})
	assert.Equal(t, []string{"Word", "NL", "Comment", "End", "In", "Out", "(", "Blank"}, compile(t, r).Kinds())

	r = words().Semicolons(lexer.Semicolons[string]{Kind: ";", After: []string{"Word"}, Unless: []string{"."}})
	assert.Equal(t, []string{"Word", ";", "."}, compile(t, r).Kinds())
	assert.Empty(t, lexer.Compile(newRules().Token("A", `(`)).Kinds())
}

func TestZeroLexer(t *testing.T) {
	for _, l := range []*lexer.Lexer[string]{nil, new(lexer.Lexer[string])} {
		assert.EqualError(t, l.Err(), "the Lexer is a zero value: get one from Compile")
		assert.Empty(t, l.Warnings())
		assert.Empty(t, l.Kinds())
		_, err := l.Inspect()
		assert.Equal(t, l.Err(), err)
		for _, s := range []*scanner{l.ScanString("a"), l.Scan(strings.NewReader("a"))} {
			assert.False(t, s.Next())
			assert.Equal(t, l.Err(), s.Err())
		}
	}
}

func TestLexerIsComparable(t *testing.T) {
	rules := lexer.NewRules[int]().Token(1, `a`)
	a, b := lexer.Compile(rules), lexer.Compile(rules)
	assert.Len(t, map[lexer.Lexer[int]]bool{*a: true, *new(*a): true, *b: true}, 2)
}
