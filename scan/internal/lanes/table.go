// Package lanes is the block engine: it finds the tokens of several kilobytes
// at once, with no branch that depends on the text.
package lanes

import (
	"slices"

	"github.com/lexer/lexer/internal/machine"
	"github.com/lexer/lexer/scan/internal/kernel"
)

// A Table is a part of the DFA, changed so that it never stops.
//
// Where an accepting state has no move, it moves as the entry would, into a
// twin: a copy of that state whose tag says "a token ended here". Where any
// other state has no move, the token needs backing up or does not match. It
// moves into a twin too, and the token is mended later (see backUp), or redone
// by the plain loop.
//
// Most tables are for one start state. One that is given turns covers several,
// and after the token of a turn it goes on from the entry of the next.
type Table struct {
	Meanings []Meaning // by code
	Turns    []Turn
	Size     int // in bytes

	text     machine.Text
	moves    *kernel.Table
	starts   []int
	entries  [][machine.Places]kernel.State // of each of starts
	ordinary uint16                         // tokens with lower codes end a run
	codes    []uint16                       // by row, if some codes are too large for a tag
}

// A Turn says that a match of a rule in one start state is likely to be followed
// by a switch to another, be it the rule's doing or the caller's.
type Turn struct{ Rule, From, To int }

// A Meaning is what a code says of a token. If that is not a turn, To is From.
// Codes that all the start states share have a From of -1, if there are several.
type Meaning struct {
	Turn
	Switches bool // the rule makes the turn
	Cue      bool // the caller does
	Dropped  bool // it is queued only for its turn
}

// Codes go up from the kernel's own: a large one for each start state, then
// those of the turns, and then those of ordinary tokens.
//
// A tag has room for about 120 of them. The rules with the shortest matches get
// those, for they are the most frequent. The others share the large code, and
// their tokens are run again to tell them apart.
const (
	firstLarge = kernel.FirstCode
	MostTurns  = 32
)

// maxStates is about where a table outgrows the caches so far that the plain
// loop, whose rows are shorter, is faster.
const maxStates = 1 << 13

// NewTable returns the table for a start state and any turns, or nil if it would
// take more than maxSize bytes, or have too many states. The rules of the turns
// must have neither actions nor trailing context.
func NewTable(m *machine.Machine, start int, turns []Turn, maxSize int) *Table {
	b := newBuilder(m, start, turns)
	if !b.explore(min(maxStates, maxSize/kernel.RowSize)) {
		return nil
	}
	t := &Table{text: m.Text, starts: b.starts, Turns: turns}
	codes := t.assignCodes(b)
	tags := make([]byte, len(codes))
	for i, n := range b.nodes {
		if tags[i] = byte(codes[i]); codes[i] > kernel.CodeMask {
			tags[i] = firstLarge + n.start
		}
		if n.twin {
			tags[i] |= kernel.Twin
		}
	}

	var states []kernel.State
	t.moves, states = kernel.NewTable(b.rows, &b.class, tags)
	t.Size = len(states) * kernel.RowSize
	t.entries = make([][machine.Places]kernel.State, len(b.starts))
	for start, nodes := range b.entries {
		for place, i := range nodes {
			t.entries[start][place] = states[i]
		}
	}
	if len(t.Meanings) > kernel.CodeMask+1 {
		t.codes = make([]uint16, len(states))
		for i, state := range states {
			t.codes[state.Row()] = codes[i]
		}
	}
	return t
}

// Expect tells t that it is about to scan so many bytes.
func (t *Table) Expect(bytes int64) { t.moves.Expect(bytes) }

// Covers reports whether t has the rules of a start state.
func (t *Table) Covers(start int) bool { return slices.Contains(t.starts, start) }

// assignCodes fills in t.Meanings, and returns the code of each of b's nodes.
func (t *Table) assignCodes(b *builder) []uint16 {
	shared := Meaning{Turn: Turn{From: -1}}
	if len(b.starts) == 1 {
		shared.From = b.starts[0]
	}
	t.Meanings = slices.Repeat([]Meaning{shared}, firstLarge+len(b.starts))
	known := map[[2]int]uint16{} // by rule and start state
	add := func(m Meaning) {
		known[[2]int{m.Rule, m.From}] = uint16(len(t.Meanings))
		t.Meanings = append(t.Meanings, m)
	}
	for _, turn := range b.turns {
		switches := len(b.m.Rules[turn.Rule].Switches) > 0
		add(Meaning{Turn: turn, Switches: switches, Cue: !switches})
	}
	t.ordinary = uint16(len(t.Meanings))

	codes := make([]uint16, len(b.nodes))
	for i, n := range b.nodes { // in order of their distance from the entry
		outcome, start := b.m.Outcome(n.state), b.starts[n.start]
		switch code, ok := known[[2]int{outcome.Rule(), start}]; {
		case outcome == 0:
			codes[i] = kernel.NoMatch
		case ok:
			codes[i], t.Meanings[code].Dropped = code, outcome&machine.Dropped != 0
		case outcome&machine.Special != 0:
			codes[i] = kernel.Special
		case outcome&machine.Dropped != 0:
			codes[i] = kernel.Dropped
		default:
			codes[i] = uint16(len(t.Meanings))
			add(Meaning{Turn: Turn{outcome.Rule(), start, start}})
		}
	}
	return codes
}
