// Package dfa turns a nondeterministic automaton into a table, by the subset
// construction.
//
// It is the third stage of lexer.Compile, between packages nfa and minimize.
package dfa

import (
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

// classify sets d.Class and d.Classes from the edge labels of an NFA. For each label, it
// returns the classes of the label's symbols.
func (d *DFA) classify(sets []alphabet.Set) [][]uint16 {
	d.Class, d.Classes = alphabet.Classify(sets)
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
