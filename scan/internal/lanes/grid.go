// Package lanes is the block engine: it finds the matches of several kilobytes
// at once, with no branch that depends on the text.
package lanes

import (
	"github.com/lexer/lexer/internal/alphabet"
	"github.com/lexer/lexer/internal/machine"
	"github.com/lexer/lexer/scan/internal/kernel"
)

// A Grid is a part of the DFA, changed so that it never stops.
//
// Where an accepting state has no move, it moves as the entry would, into a
// twin: a copy of that state whose tag says "a token ended here". Where any
// other state has no move, the token needs backing up or does not match. It
// moves into a twin too, and the token is mended later (see backUp), or redone
// by the plain loop.
//
// A grid may cover several start states. After a match it then goes on from the
// entry of the one that the rule switches to, or that it guesses will come next.
type Grid struct {
	Meanings []Meaning // by code
	Guesses  []Guess
	Size     int // in bytes

	// Direct says that the grid has one start state and no switches. Its blocks
	// then have the codes of a batch, and not those of Meanings.
	Direct bool

	// For the others.
	Firsts   [][256]uint32 // see findFirsts
	Trusting []Meaning     // Meanings, for a caller who will make the switches that are guessed

	m       *machine.Machine
	moves   *kernel.Moves
	starts  []int                          // the first is the one that a lane begins in
	entries [][machine.Places]kernel.State // of each of starts
	codes   []uint16                       // by row, if some codes are too large for a tag
	finals  []uint16                       // by row: the item's code, if the input ends there and that settles the match

	resolver  *resolver
	peeks     bool // some state has trailing context of one byte
	failing   bool // some such state does not accept
	renumbers bool // Direct, but its tags are not the codes of a batch
}

// FirstRule is the code of rule 0 in a batch. The other rules follow it.
const FirstRule = 4

// large stands in a tag for any code that does not fit. The rules with the
// shortest matches get the small codes, for they are the most frequent. Tokens of
// the others are run again to tell them apart.
const large = kernel.FirstCode

// A Meaning is what a code says of a match. Start states are -1 if not given.
type Meaning struct {
	Code     uint16 // in a batch; less than FirstRule if the plain loop must see to it
	peek     uint16 // see newResolver; 0 if the next byte makes no difference
	After    int16  // the start state that the grid went on in
	Target   int16  // the one that the rule switches to, but for a Pop
	Saved    int16  // the one that it stacks, if not the current one
	Depth    int8   // what it adds to the depth of the stack
	Halts    bool   // the caller is expected to switch state after it
	Expects  uint8  // 1 if Target is that switch
	expected int16  // the start state that the caller is expected to switch to
}

// maxStates is about where a grid outgrows the caches so far that the plain
// loop, whose rows are shorter, is faster.
const maxStates = 1 << 13

// NewGrid returns a grid for a start state, and if they fit for those that it
// leads to. It returns nil if the grid would take more than maxSize bytes, or
// have too many states.
func NewGrid(m *machine.Machine, start int, guesses []Guess, maxSize int) *Grid {
	limit := min(maxStates, (maxSize-kernel.PairsSize)/kernel.RowSize)
	plan := newPlan(m, start, guesses)
	b := newBuilder(plan)
	if !b.explore(limit) {
		if len(plan.starts) == 1 || guesses != nil {
			return nil
		}
		plan.starts = plan.starts[:1]
		b = newBuilder(plan)
		if !b.explore(limit) {
			return nil
		}
	}

	t := &Grid{m: m, starts: plan.starts, Guesses: guesses}
	codes := t.assignCodes(b)
	if !t.Direct && len(m.Starts) > mostStarts {
		return nil
	}
	if !t.Direct {
		t.Firsts = findFirsts(m, t.starts)
	}
	tags := make([]byte, len(codes))
	t.finals = make([]uint16, len(codes))
	for i, n := range b.nodes {
		if m.Move(n.state, alphabet.End) == 0 {
			t.finals[i] = codes[i]
		}
		if t.Direct || t.Meanings[t.finals[i]].Code < FirstRule {
			t.finals[i] = t.Meanings[t.finals[i]].Code
		}
		tags[i] = byte(codes[i])
		if codes[i] > kernel.CodeMask {
			tags[i] = large
		}
		if n.twin {
			tags[i] |= kernel.Twin
		}
	}

	var states []kernel.State
	t.moves, states = kernel.NewMoves(b.rows, &b.class, tags)
	t.Size = len(states)*kernel.RowSize + kernel.PairsSize
	t.entries = make([][machine.Places]kernel.State, len(t.starts))
	for start, nodes := range b.entries {
		for place, i := range nodes {
			t.entries[start][place] = states[i]
		}
	}
	if len(t.Meanings) > kernel.CodeMask+1 {
		t.codes = codes
	}
	return t
}

// Expect tells t that it is about to scan so many bytes.
func (t *Grid) Expect(bytes int64) { t.moves.Expect(bytes) }

// Covers reports whether t has the rules of a start state.
func (t *Grid) Covers(start int) bool {
	return start == t.starts[0] || like(t.m, t.starts, start) >= 0
}

// entry returns the entries of a start state that t covers.
func (t *Grid) entry(start int) *[machine.Places]kernel.State {
	if start == t.starts[0] {
		return &t.entries[0]
	}
	return &t.entries[like(t.m, t.starts, start)]
}

// after returns the start state that t goes on in after a token with the given
// code, or -1 if the code does not tell.
func (t *Grid) after(code uint16) int {
	if len(t.starts) == 1 {
		return t.starts[0]
	}
	return int(t.Meanings[code].After)
}
