package minimize

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/lexer/lexer/dfa"
	"github.com/lexer/lexer/internal/effort"
	"github.com/lexer/lexer/internal/limit"
	"github.com/lexer/lexer/internal/oracle"
	"github.com/lexer/lexer/nfa"
	"github.com/lexer/lexer/regex"
)

// build returns the DFA of some patterns, with one entry for them all.
func build(t testing.TB, texts ...string) *dfa.DFA {
	budget := limit.Default(0)
	var patterns []regex.Pattern
	var entry []int32
	for i, text := range texts {
		p, err := regex.NewParser(nil, false, &budget).Parse(text, false)
		require.NoError(t, err)
		patterns, entry = append(patterns, p), append(entry, int32(i))
	}
	n, err := nfa.Build(patterns, false, &budget)
	require.NoError(t, err)
	d, err := dfa.Build(n, [][]int32{entry}, &budget)
	require.NoError(t, err)
	return d
}

func TestLiveStates(t *testing.T) {
	for patterns, want := range map[string]int{
		`a(b|c)*`:             2,
		`(a|b)*abb`:           4,
		`ab|cb`:               3,
		`ab cb`:               5, // different rules never merge
		`a+ a`:                2,
		`[ab]*a[ab]{5}`:       64,
		`a[^\x00-\x{10ffff}]`: 0,
		`a{1000}a{1000}`:      2001,
	} {
		d := build(t, strings.Fields(patterns)...)
		Hopcroft(d)
		assert.Equal(t, want, len(d.Next)-1, patterns)
	}
}

// reverse returns a DFA for the reverse of the language of d's first entry. Its
// state 0 is dead.
func reverse(d *dfa.DFA) *dfa.DFA {
	r := &dfa.DFA{Classes: d.Classes}
	var subsets [][]bool
	number := map[string]int32{}
	state := func(member func(s int) bool) int32 {
		subset := make([]bool, len(d.Next))
		for s := range subset {
			subset[s] = member(s)
		}
		key := fmt.Sprint(subset)
		if _, ok := number[key]; !ok {
			number[key], subsets = int32(len(subsets)), append(subsets, subset)
			if r.Accept = append(r.Accept, -1); subset[d.Entry[0]] {
				r.Accept[number[key]] = 0
			}
		}
		return number[key]
	}
	state(func(int) bool { return false })
	r.Entry = []int32{state(func(s int) bool { return d.Accept[s] >= 0 })}
	for i := 0; i < len(subsets); i++ {
		row := make([]int32, d.Classes)
		for class := range row {
			row[class] = state(func(s int) bool { return subsets[i][d.Next[s][class]] })
		}
		r.Next = append(r.Next, row)
	}
	return r
}

// equivalent reports whether two DFAs with the same classes accept alike.
func equivalent(a, b *dfa.DFA) bool {
	pairs := [][2]int32{{a.Entry[0], b.Entry[0]}}
	for i := 0; i < len(pairs); i++ {
		p := pairs[i]
		if a.Accept[p[0]] != b.Accept[p[1]] {
			return false
		}
		for class := range a.Classes {
			if next := [2]int32{a.Next[p[0]][class], b.Next[p[1]][class]}; !slices.Contains(pairs, next) {
				pairs = append(pairs, next)
			}
		}
	}
	return true
}

// Reversing a DFA twice gives the smallest one (Brzozowski).
func TestAgainstDoubleReversal(t *testing.T) {
	compared := 0
	for seed := range uint64(effort.Cases(500)) {
		g := oracle.NewGenerator(seed)
		d := build(t, g.Pattern(2+g.IntN(4)))
		if len(d.Next) > 60 {
			continue // too slow to reverse
		}
		want := reverse(reverse(d))
		Hopcroft(d)
		require.Len(t, d.Next, len(want.Next), "seed %d", seed)
		require.True(t, equivalent(d, want), "seed %d", seed)
		compared++
	}
	assert.Greater(t, compared, effort.Cases(500)*6/10)
}

// On a chain, a minimizer that is not n log n is quadratic.
func BenchmarkChain(b *testing.B) {
	for _, thousands := range []int{10, 100} {
		b.Run(fmt.Sprint(thousands*1000), func(b *testing.B) {
			d := build(b, strings.Repeat(`a{1000}`, thousands))
			for b.Loop() {
				Hopcroft(d)
			}
		})
	}
}
