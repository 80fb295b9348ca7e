package compile

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/lexer/lexer/dfa"
	"github.com/lexer/lexer/internal/alphabet"
	"github.com/lexer/lexer/internal/effort"
	"github.com/lexer/lexer/internal/limit"
	"github.com/lexer/lexer/internal/machine"
	"github.com/lexer/lexer/internal/oracle"
	"github.com/lexer/lexer/minimize"
	"github.com/lexer/lexer/nfa"
	"github.com/lexer/lexer/regex"
)

// minimalTable has an entry for all of patterns, and one for every other of them.
func minimalTable(t *testing.T, patterns []regex.Pattern, p *alphabet.Partition) machine.Table {
	entries := make([][]int32, 2)
	for i := range int32(len(patterns)) {
		entries[0] = append(entries[0], i)
		if i%2 == 1 {
			entries[1] = append(entries[1], i)
		}
	}
	n, err := nfa.Build(patterns, p != nil, nil)
	require.NoError(t, err)
	d, err := dfa.Build(n, entries, nil)
	require.NoError(t, err)
	minimize.Hopcroft(d)
	table, err := NewTable(d, p, false, limit.OrDefault(nil))
	require.NoError(t, err)
	return table
}

// isomorphic reports whether two tables differ only in their numbering.
func isomorphic(a, b machine.Table) bool {
	twin := make([]uint32, a.States()) // by row of a: 1 + the state of b
	var queue []uint32
	pair := func(x, y uint32) bool {
		if twin[a.Row(x)] == 0 {
			twin[a.Row(x)] = 1 + y
			queue = append(queue, x)
		}
		return twin[a.Row(x)] == 1+y && a.Outcome(x) == b.Outcome(y)
	}
	same := a.States() == b.States() && pair(0, 0) && pair(a.Entry[0], b.Entry[0]) && pair(a.Entry[1], b.Entry[1])
	for i := 0; same && i < len(queue); i++ {
		for c := range alphabet.Size {
			same = same && pair(a.Move(queue[i], c), b.Move(twin[a.Row(queue[i])]-1, c))
		}
	}
	return same
}

// wideClass returns a named class, or a range that ends where UTF-8 changes its form.
func wideClass(r *rand.Rand) string {
	named := []string{`\pL`, `\p{Lu}`, `\pN`, `[\pL\d_]`, `\p{Han}`, `\P{Cyrillic}`, `[^\pL\x{FFFD}]`, `[^é]`, `ж`, `ſ`}
	if r.IntN(2) == 0 {
		return named[r.IntN(len(named))]
	}
	edges := []int{0x80, 0xc0, 0x800, 0x1000, 0xd800, 0xe000, 0xfffd, 0x10000, 0x40000, 0x100000, 0x10fffe}
	a, b := edges[r.IntN(len(edges))]+r.IntN(3)-1, edges[r.IntN(len(edges))]+r.IntN(3)-1
	return fmt.Sprintf(`[\x{%x}-\x{%x}]`, min(a, b), max(a, b))
}

func TestSpellingGivesTheDFAOverBytes(t *testing.T) {
	narrowed := 0
	for seed := range uint64(effort.Cases(150)) {
		g := oracle.NewGenerator(seed)
		parser := regex.NewParser(nil, false, nil)
		var patterns []regex.Pattern
		for range 1 + g.IntN(4) {
			text := strings.NewReplacer("€", wideClass(g.Rand), "[a-c]", wideClass(g.Rand)).Replace(g.Pattern(2))
			text = []string{text, text + wideClass(g.Rand), text + "$"}[g.IntN(3)]
			p, err := parser.Parse(text, g.IntN(4) == 0 && !strings.Contains(text, `-\x`)) // folding a long range is slow
			require.NoError(t, err)
			patterns = append(patterns, p)
		}
		symbolic, partition := alphabet.Narrow(patterns, limit.OrDefault(nil))
		if partition == nil {
			continue
		}
		narrowed++
		got, want := minimalTable(t, symbolic, partition), minimalTable(t, patterns, nil)
		require.True(t, isomorphic(got, want), "seed %d", seed)
		require.LessOrEqual(t, got.Width, want.Width, "seed %d", seed)
	}
	assert.Greater(t, narrowed, effort.Cases(150)/2)
}
