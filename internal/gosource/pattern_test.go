package gosource_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/lexer/lexer/internal/gosource"
	"github.com/lexer/lexer/internal/limit"
	"github.com/lexer/lexer/regex"
)

func TestPatterns(t *testing.T) {
	for pattern, want := range map[string]string{
		`"a.b"+`:               `(a\.b)+`,
		`a+?`:                  `(a+)?`,
		`[_[:alpha:]][^"\\]`:   `[a-zA-Z_][^"\\]`,
		`[Tt][Rr]ue`:           `(?i:tr)ue`,
		`(?i:[@-B])`:           `[@AB]`,
		`[-+*()]`:              `[()*+\-]`,
		`[]^-]`:                `[\-\]\^]`,
		`[a]{-}[a]`:            `[^\x00-\xff]`,
		`.|(?s:.)|""`:          `.|(?s:.)|()`,
		"é\\xe9\\0`":           `é\xe9\x00\x60`,
		`a{2500,}`:             `a{1000}a{1000}a{500,}`,
		`(a{400}){1,5}`:        `(a{400}){1,2}(a{400}){0,2}(a{400})?`,
		`{D}+(?i:{D})x{0}a$b^`: `{D}+([Aa]|[Bb])x{0}a\$b\^`,
	} {
		lex := regex.Lex{Definitions: map[string]string{"D": "a|b"}, Names: map[*regex.Node]string{}, Budget: new(limit.Default(0))}
		tree, _, err := lex.Parse(pattern)
		require.NoError(t, err, pattern)
		patterns := gosource.Patterns{Names: lex.Names, Defined: map[string]string{"D": "a|b"}}
		assert.Equal(t, want, patterns.Write(tree.Head), pattern)
	}
}
