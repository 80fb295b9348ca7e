package alphabet

import (
	"cmp"
	"encoding/binary"
	"slices"
	"unicode"
	"unicode/utf8"

	"github.com/lexer/lexer/internal/limit"
	"github.com/lexer/lexer/regex"
)

// A Partition splits the characters beyond ASCII into the classes that some
// patterns tell apart. There are usually two or three, such as letters, digits and
// the rest, while the UTF-8 of a class takes hundreds of states for each use. So automata are
// built and minimized with one symbol for each class, and only then are
// the symbols spelled out in UTF-8.
//
// Class 0 holds the surrogates, which are not characters.
type Partition struct {
	Tree    *Tree // leads from the bytes of a character to its class
	Classes int
	Invalid int32 // the class of U+FFFD, and so of an invalid byte
}

// Symbol returns the symbol that stands for a class of a Partition.
func Symbol(class int32) int { return utf8.RuneSelf + int(class) }

const maxClasses = End - utf8.RuneSelf

// A span is the characters from lo up to the next span's lo. They are all in one class.
type span struct {
	lo    rune
	class int32
}

// Narrow returns patterns over the symbols of a partition, which are to be compiled as
// if they were bytes. Where that gains nothing, as for ASCII alone or for hundreds of
// words in Han, it returns patterns as they are, and nil.
func Narrow(patterns []regex.Pattern, budget *limit.Budget) ([]regex.Pattern, *Partition) {
	w := &narrower{copies: map[*regex.Node]*regex.Node{}, known: map[string]*wideSet{}}
	narrow := slices.Clone(patterns)
	for i := range narrow {
		p := &narrow[i]
		p.Head = w.copy(p.Head)
		p.Context = w.copy(p.Context)
		p.Then = w.copy(p.Then)
	}
	if len(w.sets) == 0 {
		return patterns, nil
	}
	spans, samples := split(w.sets, budget)
	if spans == nil {
		return patterns, nil
	}
	p := &Partition{Tree: newTree(spans), Classes: len(samples), Invalid: classOf(spans, utf8.RuneError)}
	if p.Classes > p.Tree.ByteClasses() {
		return patterns, nil // the rows would be wider than they are over bytes
	}
	for _, set := range w.sets {
		symbols := set.symbols(samples)
		for _, n := range set.users {
			n.Ranges = append(n.Ranges, symbols...)
		}
	}
	return narrow, p
}

// A narrower copies syntax trees. A copied class keeps only its ASCII characters, and its
// other characters are noted in a wideSet.
type narrower struct {
	copies map[*regex.Node]*regex.Node // by original node, since trees share nodes
	sets   []*wideSet
	known  map[string]*wideSet // the same sets, by their encoded ranges
	key    []byte
}

// A wideSet is the characters beyond ASCII that one or more class nodes match.
type wideSet struct {
	ranges []regex.Range // the first range may begin in ASCII
	users  []*regex.Node // the copied class nodes, which are yet to get symbols for these characters
}

// copy returns n with only the ASCII of its classes, or n itself if it has nothing beyond ASCII.
func (w *narrower) copy(n *regex.Node) *regex.Node {
	if n == nil || len(n.Sub) == 0 && (len(n.Ranges) == 0 || n.Ranges[len(n.Ranges)-1].Hi < utf8.RuneSelf) {
		return n
	}
	if known := w.copies[n]; known != nil {
		return known
	}
	result := n
	if n.Op == regex.Class {
		result = w.class(n.Ranges)
	}
	for i, sub := range n.Sub {
		changed := w.copy(sub)
		if changed == sub {
			continue
		}
		if result == n {
			result = new(*n)
			result.Sub = slices.Clone(n.Sub)
		}
		result.Sub[i] = changed
	}
	w.copies[n] = result
	return result
}

func (w *narrower) class(ranges []regex.Range) *regex.Node {
	n := &regex.Node{Op: regex.Class}
	for _, r := range ranges {
		if r.Lo >= utf8.RuneSelf {
			break
		}
		n.Ranges = append(n.Ranges, regex.Range{Lo: r.Lo, Hi: min(r.Hi, utf8.RuneSelf-1)})
	}
	ranges = ranges[search(ranges, utf8.RuneSelf):]
	w.key = slices.Grow(w.key[:0], 8*len(ranges))
	for _, r := range ranges {
		w.key = binary.LittleEndian.AppendUint64(w.key, uint64(max(r.Lo, utf8.RuneSelf))<<32|uint64(r.Hi))
	}
	set := w.known[string(w.key)]
	if set == nil {
		set = &wideSet{ranges: ranges}
		w.known[string(w.key)] = set
		w.sets = append(w.sets, set)
	}
	set.users = append(set.users, n)
	return n
}

// symbols returns the symbols of the partition's classes that are in s. samples has a
// character of each class.
func (s *wideSet) symbols(samples []rune) (symbols []regex.Range) {
	for class := 1; class < len(samples); class++ {
		i := search(s.ranges, samples[class])
		if i == len(s.ranges) || s.ranges[i].Lo > samples[class] {
			continue
		}
		c := rune(Symbol(int32(class)))
		if last := len(symbols) - 1; last >= 0 && symbols[last].Hi == c-1 {
			symbols[last].Hi = c
		} else {
			symbols = append(symbols, regex.Range{Lo: c, Hi: c})
		}
	}
	return symbols
}

// search returns the index of the first of ranges that ends at or after c.
func search(ranges []regex.Range, c rune) int {
	i, _ := slices.BinarySearchFunc(ranges, c, func(r regex.Range, c rune) int { return cmp.Compare(r.Hi, c) })
	return i
}

// classOf returns the class of a character beyond ASCII.
func classOf(spans []span, c rune) int32 {
	after, _ := slices.BinarySearchFunc(spans, c+1, func(s span, c rune) int { return cmp.Compare(s.lo, c) })
	return spans[after-1].class
}

// oneClass has all the characters beyond ASCII in class 1. Like every list of spans,
// it ends with a span that only marks the end.
var oneClass = []span{{utf8.RuneSelf, 1}, {0xd800, 0}, {0xe000, 1}, {unicode.MaxRune + 1, 0}}

// split returns the fewest classes of which each of sets is a union, and a character of
// each class. It returns nil if there are too many classes, or if the budget runs out.
func split(sets []*wideSet, budget *limit.Budget) (spans []span, samples []rune) {
	// Each set costs a pass over the spans so far, so the small sets go first.
	slices.SortStableFunc(sets, func(a, b *wideSet) int { return len(a.ranges) - len(b.ranges) })
	spans = oneClass
	for _, set := range sets {
		var number [2 * maxClasses]int32 // the new class, by 2*old class + 1 if inside the set
		samples = append(samples[:0], 0)
		spans = refine(spans, set.ranges, func(c rune, old, inside int32) int32 {
			class := &number[2*old+inside]
			if *class == 0 {
				*class = int32(len(samples))
				samples = append(samples, c)
			}
			return *class
		})
		if len(samples) > maxClasses || budget.Spend(0, len(spans)) != nil {
			return nil, nil
		}
	}
	return spans, samples
}

// refine cuts spans at the ends of ranges. It calls class for the new class of each piece,
// with the piece's first character, its old class, and 1 if it is in ranges or else 0.
func refine(spans []span, ranges []regex.Range, class func(c rune, old, inside int32) int32) []span {
	pieces := make([]span, 0, max(len(spans), 2*len(ranges))+len(spans)/4+4)
	for i, s := range spans[:len(spans)-1] {
		if s.class == 0 {
			pieces = append(pieces, s)
			continue
		}
		for c, end := s.lo, spans[i+1].lo; c < end; {
			for len(ranges) > 0 && ranges[0].Hi < c {
				ranges = ranges[1:]
			}
			next, inside := end, int32(0)
			if len(ranges) > 0 && ranges[0].Lo <= c {
				next, inside = ranges[0].Hi+1, 1
			} else if len(ranges) > 0 {
				next = ranges[0].Lo
			}
			pieces = append(pieces, span{c, class(c, s.class, inside)})
			c = next
		}
	}
	return append(pieces, spans[len(spans)-1])
}
