package nfa

import (
	"encoding/binary"
	"slices"
	"unicode"
	"unicode/utf8"

	"github.com/lexer/lexer/internal/alphabet"
	"github.com/lexer/lexer/regex"
)

// A fragment is the smallest deterministic automaton for the UTF-8 encodings
// of a class: a list of states, each a list of edges. Edges lead to earlier
// states or to done, and the last state is the first to run.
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

// An encoder builds a fragment. UTF-8 is a tree: the first byte picks a block
// of characters, and each later byte picks a 64th of the block. Walking the
// tree shares prefixes, and reusing equal states shares suffixes.
type encoder struct {
	*builder
	states fragment
	known  map[string]int32 // states by their edges
	whole  [4]int32         // 1 + the state that takes any so many continuation bytes
}

// An arm is an edge whose label is still growing.
type arm struct {
	set alphabet.Set
	to  int32
}

func addArm(arms []arm, c int, to int32) []arm {
	i := slices.IndexFunc(arms, func(a arm) bool { return a.to == to })
	if i < 0 {
		i, arms = len(arms), append(arms, arm{to: to})
	}
	arms[i].set.Add(c, c)
	return arms
}

// encodings lists the characters that take 2, 3 and 4 bytes. Surrogates have
// no encoding.
var encodings = []struct {
	lead, tail int // the marker bits of the first byte; the bytes after it
	chars      []regex.Range
}{
	{0xc0, 1, []regex.Range{{Lo: 0x80, Hi: 0x7ff}}},
	{0xe0, 2, []regex.Range{{Lo: 0x800, Hi: 0xd7ff}, {Lo: 0xe000, Hi: 0xffff}}},
	{0xf0, 3, []regex.Range{{Lo: 0x10000, Hi: unicode.MaxRune}}},
}

func (b *builder) encode(ranges []regex.Range) fragment {
	e := &encoder{builder: b, known: map[string]int32{}}
	single := below(ranges, utf8.RuneSelf)
	if len(within(ranges, utf8.RuneError, utf8.RuneError)) > 0 {
		single.Add(alphabet.Invalid, alphabet.Invalid)
	}
	var arms []arm
	if single != (alphabet.Set{}) {
		arms = []arm{{single, done}}
	}
	for _, enc := range encodings {
		var clipped []regex.Range
		for _, c := range enc.chars {
			for _, r := range within(ranges, c.Lo, c.Hi) {
				clipped = append(clipped, regex.Range{Lo: max(r.Lo, c.Lo), Hi: min(r.Hi, c.Hi)})
			}
		}
		arms = e.branch(arms, clipped, 0, enc.lead, enc.tail)
	}
	return append(e.states, e.edges(arms))
}

// within returns those of ranges that overlap lo to hi.
func within(ranges []regex.Range, lo, hi rune) []regex.Range {
	for len(ranges) > 0 && ranges[0].Hi < lo {
		ranges = ranges[1:]
	}
	n := 0
	for n < len(ranges) && ranges[n].Lo <= hi {
		n++
	}
	return ranges[:n]
}

// branch adds to arms a move for each value of the next byte. The byte
// marker+i picks the i'th block from base, and tail bytes follow it.
func (e *encoder) branch(arms []arm, ranges []regex.Range, base rune, marker, tail int) []arm {
	size := rune(1) << (6 * tail)
	for i := 0; i < 64 && len(ranges) > 0; i++ {
		lo := base + rune(i)*size
		if block := within(ranges, lo, lo+size-1); len(block) > 0 {
			arms = addArm(arms, marker+i, e.state(block, lo, tail))
		}
		for len(ranges) > 0 && ranges[0].Hi < lo+size {
			ranges = ranges[1:]
		}
	}
	return arms
}

// state returns the state that reads the last tail bytes of the characters in
// ranges, within the block that starts at base.
func (e *encoder) state(ranges []regex.Range, base rune, tail int) int32 {
	whole := ranges[0].Lo <= base && ranges[0].Hi >= base+1<<(6*tail)-1
	if tail == 0 || whole && e.whole[tail] != 0 {
		return e.whole[tail] - 1
	}
	edges := e.edges(e.branch(nil, ranges, base, 0x80, tail-1))
	var key []byte
	for _, edge := range edges {
		key = binary.LittleEndian.AppendUint64(key, uint64(edge.Set)<<32|uint64(uint32(edge.To)))
	}
	s, ok := e.known[string(key)]
	if !ok {
		s = int32(len(e.states))
		e.known[string(key)] = s
		e.states = append(e.states, edges)
	}
	if whole {
		e.whole[tail] = s + 1
	}
	return s
}

func (e *encoder) edges(arms []arm) []Edge {
	edges := make([]Edge, len(arms))
	for i, a := range arms {
		edges[i] = Edge{e.intern(a.set), a.to}
	}
	return edges
}
