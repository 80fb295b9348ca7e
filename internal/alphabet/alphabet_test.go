package alphabet

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"testing"
	"unicode"
	"unicode/utf8"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/lexer/lexer/internal/limit"
	"github.com/lexer/lexer/regex"
)

func parse(t *testing.T, texts ...string) (patterns []regex.Pattern) {
	parser := regex.NewParser(nil, false, nil)
	for _, text := range texts {
		p, err := parser.Parse(text, false)
		require.NoError(t, err)
		patterns = append(patterns, p)
	}
	return patterns
}

// walk returns where the bytes of text lead in t.
func walk(t *Tree, text string) (to int32) {
	arms, first := t.Leads, byte(FirstLead)
	for _, c := range []byte(text) {
		i := slices.IndexFunc(arms, func(a Arm) bool { return a.Bytes>>(c-first)&1 != 0 })
		if i < 0 {
			return 0
		}
		if to = arms[i].To; to < 0 {
			arms, first = t.At(^to), FirstContinuation
		}
	}
	return to
}

func has(n *regex.Node, c rune) bool {
	i := search(n.Ranges, c)
	return i < len(n.Ranges) && n.Ranges[i].Lo <= c
}

func TestClassify(t *testing.T) {
	class, count := Classify([]Set{Of('b', 'd'), Of('c', 'd'), Of(End, End)})
	assert.Equal(t, 4, count)
	assert.Equal(t, []uint16{0, 1, 2, 2, 0}, class['a':'f'])
	assert.EqualValues(t, 3, class[End])
}

func TestNarrowKeepsEachCharacterInItsClasses(t *testing.T) {
	texts := []string{`\pL`, `[\p{Lu}\d]`, `[^é]`, `[\x{7ff}-\x{10000}]`}
	patterns := parse(t, texts...)
	narrow, p := Narrow(patterns, limit.OrDefault(nil))
	require.NotNil(t, p)
	assert.Equal(t, parse(t, texts...), patterns, "the trees are copied")
	assert.Equal(t, walk(p.Tree, "\ufffd"), p.Invalid)

	classes := map[int]int32{} // by the patterns that a character is in
	for c := rune(0); c <= unicode.MaxRune; c += 1 + c>>14 {
		if !utf8.ValidRune(c) {
			continue
		}
		symbol, in := c, 0
		if c >= utf8.RuneSelf {
			symbol = rune(Symbol(walk(p.Tree, string(c))))
		}
		for i := range patterns {
			if has(patterns[i].Head, c) != has(narrow[i].Head, symbol) {
				t.Fatalf("%U in %s", c, texts[i])
			}
			if has(patterns[i].Head, c) {
				in |= 1 << i
			}
		}
		if c >= utf8.RuneSelf {
			classes[in] = symbol
		}
	}
	assert.Equal(t, len(classes)+1, p.Classes, "the fewest, and class 0")
}

func TestNarrowDeclinesWhereItGainsNothing(t *testing.T) {
	var han []string
	for c := range rune(200) {
		han = append(han, string(0x4e00+c))
	}
	for _, texts := range [][]string{{`\w+`}, han, han[:100]} {
		patterns := parse(t, texts...)
		narrow, p := Narrow(patterns, limit.OrDefault(nil))
		assert.Nil(t, p, "%d patterns", len(texts))
		assert.Equal(t, patterns, narrow)
	}
}

func TestEncodeTakesOnlyValidUTF8(t *testing.T) {
	tree := Encode([]regex.Range{{Lo: 0, Hi: unicode.MaxRune}})
	assert.Equal(t, 7, tree.Len(), "the tails in Unicode's table of well-formed sequences")
	for _, text := range []string{"\u0080", "\u07ff", "\u0800", "\ud7ff", "\ue000", "\U00010000", "\U0010ffff"} {
		assert.EqualValues(t, 1, walk(tree, text), "%q", text)
	}
	for _, text := range []string{"\xc1\xbf", "\xe0\x9f\xbf", "\xed\xa0\x80", "\xf0\x8f\xbf\xbf", "\xf4\x90\x80\x80", "\xf5\x80\x80\x80"} {
		assert.Zero(t, walk(tree, text), "%q", text)
	}
}

func TestTailsHoldEachOnce(t *testing.T) {
	var tails Tails
	for range 2 {
		for i := range int32(1000) {
			require.Equal(t, ^i, tails.Add([]Arm{{uint64(1 + i%7), 1 + i/7}}))
		}
	}
	assert.Zero(t, tails.Add(nil))
	assert.Equal(t, 1000, tails.Len())
}

func TestSplitBytes(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	for range 200 {
		arms := make([]Arm, r.IntN(8))
		for i := range arms {
			arms[i].Bytes = r.Uint64() & r.Uint64()
		}
		alike := map[string]uint64{} // by the arms that have the bytes
		for c := range 64 {
			var in []int
			for i, a := range arms {
				if a.Bytes>>c&1 != 0 {
					in = append(in, i)
				}
			}
			if in != nil {
				alike[fmt.Sprint(in)] |= 1 << c
			}
		}
		require.Equal(t, slices.Sorted(maps.Values(alike)), slices.Sorted(slices.Values(SplitBytes(arms))))
	}
}
