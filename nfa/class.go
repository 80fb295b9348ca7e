package nfa

import (
	"encoding/binary"
	"slices"
	"unicode/utf8"

	"github.com/lexer/lexer/internal/alphabet"
	"github.com/lexer/lexer/regex"
)

// A fragment is the smallest deterministic automaton for the UTF-8 encodings
// of a class: a list of states, each a list of edges. Edges lead to earlier
// states or to done, which stands for the state after the class. The last state of
// the list is the start.
type fragment [][]Edge

const done = -1

// class adds the states that match one character within ranges.
func (b *builder) class(ranges []regex.Range, next int32) int32 {
	if b.bytes || len(ranges) == 0 || ranges[len(ranges)-1].Hi < utf8.RuneSelf {
		set := below(ranges, 0x100)
		if set == (alphabet.Set{}) {
			return b.add(State{})
		}
		return b.step(set, next)
	}
	var key []byte
	for _, r := range ranges {
		key = binary.LittleEndian.AppendUint64(key, uint64(r.Lo)<<32|uint64(r.Hi))
	}
	f, ok := b.classes[string(key)]
	if !ok {
		f = b.encode(ranges)
		b.classes[string(key)] = f
		b.err = b.budget.Spend(len(key), len(f)*256)
	}
	base := int32(len(b.States))
	for _, edges := range f {
		edges = slices.Clone(edges)
		for i, e := range edges {
			if edges[i].To += base; e.To == done {
				edges[i].To = next
			}
		}
		b.add(State{Edges: edges})
	}
	return int32(len(b.States) - 1)
}

// below returns the characters of ranges that are less than limit.
func below(ranges []regex.Range, limit rune) alphabet.Set {
	var set alphabet.Set
	for _, r := range ranges {
		set.Add(int(r.Lo), int(min(r.Hi, limit-1)))
	}
	return set
}

// encode returns the fragment of a class.
func (b *builder) encode(ranges []regex.Range) fragment {
	tree := alphabet.Encode(ranges)
	edges := func(first int, arms []alphabet.Arm) []Edge {
		edges := make([]Edge, len(arms))
		for i, a := range arms {
			edges[i] = Edge{b.intern(alphabet.Bytes(first, a.Bytes)), max(^a.To, done)}
		}
		return edges
	}
	var f fragment
	for _, arms := range tree.All() {
		f = append(f, edges(alphabet.FirstContinuation, arms))
	}
	var start []Edge
	single := below(ranges, utf8.RuneSelf)
	if slices.ContainsFunc(ranges, func(r regex.Range) bool { return r.Lo <= utf8.RuneError && utf8.RuneError <= r.Hi }) {
		single.Add(alphabet.Invalid, alphabet.Invalid)
	}
	if single != (alphabet.Set{}) {
		start = []Edge{{b.intern(single), done}}
	}
	return append(f, append(start, edges(alphabet.FirstLead, tree.Leads)...))
}
