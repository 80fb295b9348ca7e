package regex

import (
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
	"testing"
	"unicode"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func parseSet(t *testing.T, p *Parser, text string, fold bool) []Range {
	t.Helper()
	pattern, err := p.Parse(text, fold)
	require.NoError(t, err)
	require.Equal(t, Class, pattern.Head.Op, text)
	return pattern.Head.Ranges
}

func pick(r *rand.Rand, choices ...string) string { return choices[r.IntN(len(choices))] }

// randomClass returns a class of some of members.
func randomClass(r *rand.Rand, members ...string) string {
	text := pick(r, "[", "[^") + pick(r, "", "", "", "]", "-")
	for range 1 + r.IntN(3) {
		text += pick(r, members...)
	}
	return text + pick(r, "]", "]", "-]")
}

// A defined class with the table of a category is that category, wherever it stands.
func TestDefinedClassAgainstRegexp(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 0))
	for range 200 {
		p := NewParser(nil, false, nil)
		require.NoError(t, p.DefineClass("myLu", unicode.Lu))
		require.NoError(t, p.DefineClass("myGreek", unicode.Greek))
		text := randomClass(r, `\p{myLu}`, `\P{myLu}`, `\p{^myGreek}`, `\P{^myGreek}`, `\d`, `\pN`, `a-k`, `\^`, `_^`, `é`, `[:punct:]`)
		if r.IntN(5) == 0 {
			text = pick(r, `\p{myLu}`, `\P{myLu}`, `(?-i:\p{myLu})`, `(?i)\P{myGreek}`)
		}
		fold := r.IntN(2) == 0
		want := parseSet(t, p, strings.ReplaceAll(text, "my", ""), fold)
		require.True(t, slices.Equal(want, parseSet(t, p, text, fold)), text)
	}
}

// On ASCII the two ways to ignore case agree, and beyond ASCII, ASCIICase changes nothing.
func TestASCIICaseAgainstRegexp(t *testing.T) {
	r := rand.New(rand.NewPCG(2, 0))
	for range 300 {
		text := randomClass(r, `k`, `S`, `j-t`, `X-b`, `é`, `Λ`, `\w`, `\W`, `\p{Lu}`, `\P{Ll}`, `\PL`, `[:upper:]`, `[:^lower:]`, `\x4b`, `_^`)
		if r.IntN(5) == 0 {
			text = pick(r, `\p{Lu}`, `\P{Lu}`, `\pL`, `\W`, `k`, `.`)
		}
		set := parseSet(t, NewParser(nil, false, nil).ASCIICase(), text, true)
		exact, folded := regexp.MustCompile(text), regexp.MustCompile("(?i)"+text)
		for c := range rune(128) {
			require.Equal(t, folded.MatchString(string(c)), contains(set, c), "%s on %q", text, c)
		}
		for _, c := range "\u212aſéÉλΛ😀" {
			require.Equal(t, exact.MatchString(string(c)), contains(set, c), "%s on %q", text, c)
		}
	}
}

func TestDefineClass(t *testing.T) {
	p := NewParser(map[string]string{"odds": `\p{odd}+`}, false, nil)
	odd := &unicode.RangeTable{
		R16: []unicode.Range16{{Lo: 'x', Hi: 'x', Stride: 1}, {Lo: '1', Hi: '6', Stride: 2}},
		R32: []unicode.Range32{{Lo: 0x1f600, Hi: 0x1f601, Stride: 1 << 31}},
	}
	require.NoError(t, p.DefineClass("odd", odd))
	require.NoError(t, p.DefineClass("L", odd, unicode.ASCII_Hex_Digit))
	require.NoError(t, p.DefineClass("none", new(unicode.RangeTable)))
	checkTrees(t, p, false, map[string]string{
		`{odds}`:     `+([135x\x{1f600}])`,
		`\P{odd}`:    `[^135x\x{1f600}]`,
		`[\p{odd}2]`: `[1-35x\x{1f600}]`,
		`\pL`:        `[0-9A-Fa-fx\x{1f600}]`,
		`\p{none}`:   `[]`,
	})

	row := func(r unicode.Range32) []*unicode.RangeTable {
		return []*unicode.RangeTable{{R32: []unicode.Range32{r}}}
	}
	for want, tables := range map[string][]*unicode.RangeTable{
		"it has no table": nil,
		"a table is nil":  {odd, nil},
		"U+0062 to U+0061 is no range of characters":                                   row(unicode.Range32{Lo: 'b', Hi: 'a', Stride: 1}),
		"U+0061 to U+110000 is no range of characters":                                 row(unicode.Range32{Lo: 'a', Hi: 0x110000, Stride: 1}),
		"the range U+0061 to U+0062 has a Stride of 0: for every character, make it 1": row(unicode.Range32{Lo: 'a', Hi: 'b'}),
	} {
		assert.EqualError(t, p.DefineClass("bad", tables...), want)
	}
}

func TestEveryScript(t *testing.T) {
	for name, table := range unicode.Scripts {
		set := parseSet(t, NewParser(nil, false, nil), `\p{`+name+`}`, false)
		assert.True(t, slices.Equal(characters(table), set), name)
	}
}

func TestLooseNames(t *testing.T) {
	p := NewParser(nil, false, nil)
	for _, text := range []string{`\p{whitespace}`, `\p{WHITE SPACE}`, `\P{^white-space}`} {
		assert.Equal(t, parseSet(t, p, `\p{White_Space}`, false), parseSet(t, p, text, false))
	}
}
