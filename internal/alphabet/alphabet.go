// Package alphabet defines the symbols that the automata read: the 256 bytes,
// and one more for the end of input. While they are being built, a symbol beyond
// ASCII may stand for a whole class of characters instead: see [Partition].
package alphabet

import (
	"iter"
	"math/bits"
)

const (
	// Invalid never occurs in UTF-8. In an automaton over UTF-8 it stands for
	// any byte that is not part of a character, and matches as U+FFFD does.
	Invalid = 0xff

	// End is read once, after the last byte. It lets $ and \z be trailing
	// context like any other.
	End = 256

	// Size is the number of symbols.
	Size = 257
)

// A Set is a set of symbols.
type Set [5]uint64

// Of returns the set of the symbols from lo to hi inclusive.
func Of(lo, hi int) Set {
	var s Set
	s.Add(lo, hi)
	return s
}

// Add adds the symbols from lo to hi inclusive.
func (s *Set) Add(lo, hi int) {
	for c := lo; c <= hi; c++ {
		s[c/64] |= 1 << (c % 64)
	}
}

// Has reports whether c is in the set.
func (s Set) Has(c int) bool { return s[c/64]&(1<<(c%64)) != 0 }

// All yields the symbols in order.
func (s Set) All() iter.Seq[int] {
	return func(yield func(int) bool) {
		for i, word := range s {
			for ; word != 0; word &= word - 1 {
				if !yield(i*64 + bits.TrailingZeros64(word)) {
					return
				}
			}
		}
	}
}

// Classify splits the alphabet into the fewest classes such that each of sets is a
// union of classes. It returns the class of each symbol, and the number of classes.
func Classify(sets []Set) (class [Size]uint16, count int) {
	size := []int{Size} // by class
	for _, set := range sets {
		var inside, moved [Size]uint16 // by class: how many of its symbols are in set, and the new class for those symbols
		for c := range set.All() {
			inside[class[c]]++
		}
		for c := range set.All() {
			old := class[c]
			if moved[old] == 0 && int(inside[old]) < size[old] {
				moved[old] = uint16(len(size))
				size = append(size, int(inside[old]))
				size[old] -= int(inside[old])
			}
			if moved[old] != 0 {
				class[c] = moved[old]
			}
		}
	}

	// Number the classes by their first symbols. ASCII then comes first, and
	// the busy part of a row shares few cache lines.
	var number [Size]uint16 // by old class: 1 + its new number, or 0
	for c, old := range class {
		if number[old] == 0 {
			count++
			number[old] = uint16(count)
		}
		class[c] = number[old] - 1
	}
	return class, count
}
