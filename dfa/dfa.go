// Package dfa turns a nondeterministic automaton into a table, by the subset
// construction.
//
// It is the third stage of lexer.Compile, between packages nfa and minimize.
package dfa

import (
	"fmt"
	"slices"

	"github.com/lexer/lexer/internal/alphabet"
)

// A DFA is a deterministic automaton with any number of entries.
// State 0 is dead: it accepts nothing, and never leads elsewhere.
//
// Its symbols are the 256 bytes, and then 256 for the end of input. Over UTF-8, 0xff
// stands for any byte that is not part of a character.
type DFA struct {
	Class   [alphabet.Size]uint16 // symbols of one class move alike in every state
	Classes int
	Next    [][]int32 // by state and class
	Accept  []int32   // by state: the earliest rule that matches, or -1
	Entry   []int32
}

// maxStates bounds a DFA whatever the budget, so that a state and a class fit
// in 32 bits together.
const maxStates = 1 << 22

var errTooManyStates = fmt.Errorf("more than %d states, the most that any option allows", maxStates)

// classify splits the alphabet into the fewest classes such that each of sets
// is a union of classes, and returns the classes in each set.
func (d *DFA) classify(sets []alphabet.Set) [][]uint16 {
	size := []int{alphabet.Size} // by class
	for _, set := range sets {
		var inside, moved [alphabet.Size]uint16 // by class
		for c := range set.All() {
			inside[d.Class[c]]++
		}
		for c := range set.All() {
			old := d.Class[c]
			if moved[old] == 0 && int(inside[old]) < size[old] {
				moved[old] = uint16(len(size))
				size = append(size, int(inside[old]))
				size[old] -= int(inside[old])
			}
			if moved[old] != 0 {
				d.Class[c] = moved[old]
			}
		}
	}
	d.Classes = len(size)

	// Number the classes by their first symbols. ASCII then comes first, and
	// the busy part of a row shares few cache lines.
	number := make([]uint16, d.Classes) // 1 + the new number
	used := uint16(0)
	for c, old := range d.Class {
		if number[old] == 0 {
			used++
			number[old] = used
		}
		d.Class[c] = number[old] - 1
	}

	members := make([][]uint16, len(sets))
	var list []uint16
	for i, set := range sets {
		var seen [alphabet.Size]bool
		list = list[:0]
		for c := range set.All() {
			if class := d.Class[c]; !seen[class] {
				seen[class] = true
				list = append(list, class)
			}
		}
		members[i] = slices.Clone(list)
	}
	return members
}
