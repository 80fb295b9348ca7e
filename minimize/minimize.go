// Package minimize merges the equivalent states of a DFA, by Hopcroft's
// algorithm.
//
// It is the fourth stage of lexer.Compile, after package dfa.
package minimize

import (
	"slices"

	"github.com/lexer/lexer/dfa"
)

// Hopcroft reduces d, in place, to the smallest DFA whose entries accept the
// same rules on the same inputs. It takes O(m log n) time for n states and m
// moves that do not lead to the dead state.
func Hopcroft(d *dfa.DFA) {
	if d == nil || len(d.Next) == 0 {
		return
	}
	p := newPartition(d.Accept)
	in := invert(d)

	// Every block but the dead state's is a splitter to begin with. One block
	// may be left out, since the others imply it; leaving out the dead state's
	// block means that the many moves to the dead state are never looked at.
	var splitters []int32
	for b := 1; b < len(p.blocks); b++ {
		splitters = append(splitters, int32(b))
	}
	for len(splitters) > 0 {
		b := splitters[len(splitters)-1]
		splitters = splitters[:len(splitters)-1]
		for _, sources := range in.sources(p.members(b)) {
			for _, s := range sources {
				p.mark(s)
			}
			splitters = p.split(splitters)
		}
	}
	merge(d, p)
}

// An inverse lists the moves into each state.
type inverse struct {
	first []int32  // moves[first[s]:first[s+1]] lead to s
	moves []uint32 // source<<classBits | class

	// Scratch space for sources.
	count   []int32 // by class; zero between calls
	classes []uint32
	sorted  []int32
	groups  [][]int32
}

const (
	classBits = 9
	classMask = 1<<classBits - 1
)

func invert(d *dfa.DFA) *inverse {
	in := &inverse{first: make([]int32, len(d.Next)+1), count: make([]int32, d.Classes)}
	for _, row := range d.Next {
		for _, to := range row {
			if to != 0 {
				in.first[to]++
			}
		}
	}
	for s := range d.Next {
		in.first[s+1] += in.first[s]
	}
	in.moves = make([]uint32, in.first[len(d.Next)])
	for s, row := range d.Next {
		for class, to := range row {
			if to != 0 {
				in.first[to]--
				in.moves[in.first[to]] = uint32(s<<classBits | class)
			}
		}
	}
	return in
}

// sources returns the states that move into targets, in a group for each
// class that has any. The result is valid until the next call.
func (in *inverse) sources(targets []int32) [][]int32 {
	in.classes = in.classes[:0]
	total := 0
	for _, t := range targets {
		for _, m := range in.moves[in.first[t]:in.first[t+1]] {
			if in.count[m&classMask] == 0 {
				in.classes = append(in.classes, m&classMask)
			}
			in.count[m&classMask]++
			total++
		}
	}
	in.sorted = slices.Grow(in.sorted[:0], total)[:total]
	in.groups = in.groups[:0]
	at := int32(0)
	for _, class := range in.classes {
		n := in.count[class]
		in.groups = append(in.groups, in.sorted[at:at+n])
		in.count[class] = at
		at += n
	}
	for _, t := range targets {
		for _, m := range in.moves[in.first[t]:in.first[t+1]] {
			in.sorted[in.count[m&classMask]] = int32(m >> classBits)
			in.count[m&classMask]++
		}
	}
	for _, class := range in.classes {
		in.count[class] = 0
	}
	return in.groups
}

// merge replaces each block of states in d with the block's first state.
func merge(d *dfa.DFA, p *partition) {
	number := make([]int32, len(p.blocks)) // by block: 1 + its new state's number, or 0
	kept := 0
	for s, b := range p.block {
		if number[b] == 0 {
			d.Next[kept], d.Accept[kept] = d.Next[s], d.Accept[s]
			kept++
			number[b] = int32(kept)
		}
	}
	d.Next, d.Accept = d.Next[:kept], d.Accept[:kept]
	renumber := func(states []int32) {
		for i, s := range states {
			if s != 0 {
				states[i] = number[p.block[s]] - 1
			}
		}
	}
	for _, row := range d.Next {
		renumber(row)
	}
	renumber(d.Entry)
}
