// Package lanes is the block engine: it finds the matches of several kilobytes
// at once, with no branch that depends on the text.
package lanes

import (
	"github.com/lexer/lexer/internal/alphabet"
	"github.com/lexer/lexer/internal/machine"
	"github.com/lexer/lexer/scan/internal/kernel"
)

// A Grid is the block engine's automaton: a part of the machine's DFA, changed so that it never stops.
//
// Where an accepting state has no move, the grid moves as the entry (a token's first state) would,
// but into a twin: a copy of the target whose tag says "a token ended before this byte". Where any
// other state has no move, the token needs backing up or does not match. The grid moves into a twin
// there too, and the token is mended later (see backUp), or redone by the plain loop.
//
// A grid may cover several start states. After a match it then goes on from the entry of the start
// state that the rule switches to, or that the grid guesses will come next.
//
// Invariants: every state has a move for every byte, and every code in a tag indexes Meanings. A
// Grid does not change after NewGrid, but for what Expect adds to its moves, so scans can share it.
type Grid struct {
	Meanings []Meaning // by code
	Guesses  []Guess   // as given to NewGrid
	Size     int       // in bytes

	// Direct says that the grid has one start state and no switches. Its blocks
	// then have the codes of a batch, and not indices of Meanings.
	Direct bool

	// These are set only if the grid is not Direct.
	Firsts   [][256]uint32 // see findFirsts
	Trusting []Meaning     // Meanings, for a caller who will make the switches that are guessed

	m       *machine.Machine
	moves   *kernel.Moves
	starts  []int                          // the start states covered; lanes begin in the first
	entries [][machine.Places]kernel.State // of each of starts
	codes   []uint16                       // by row, if some codes are too large for a tag
	finals  []uint16                       // by row: the item's code, if the input ends there and that settles the match

	resolver  *resolver
	peeks     bool // some state has trailing context of one byte
	failing   bool // some state with such context does not accept
	renumbers bool // Direct, but its tags are not the codes of a batch
}

// FirstRule is the code of rule 0 in a batch. The other rules follow it.
const FirstRule = 4

// large stands in a tag for any code that does not fit. The rules with the shortest matches get the
// small codes, for they are the most frequent. A token with the code large is run again to find its
// true code: see resolveLarge.
const large = kernel.FirstCode

// A Meaning is what a code says of a match. A field for a start state is -1 if it names none.
type Meaning struct {
	Code     uint16 // the code in a batch; less than FirstRule if the plain loop must redo the match
	peek     uint16 // see newResolver; 0 if the next byte makes no difference
	After    int16  // the start state that the grid went on in
	Target   int16  // the start state that the rule switches to; -1 for a Pop
	Saved    int16  // the start state that the rule pushes, if not the current start state
	Depth    int8   // what the rule adds to the depth of the stack
	Halts    bool   // the caller is expected to switch state after the match
	Expects  uint8  // 1 if Target is the caller's expected switch; only in Grid.Trusting
	expected int16  // the start state that the caller is expected to switch to
}

// maxStates is about where a grid outgrows the caches so far that the plain
// loop, whose rows are shorter, is faster.
const maxStates = 1 << 13

// NewGrid returns a grid that covers the start state start and, if they fit, the start states that
// its rules and the guesses lead to. It returns nil if the grid would take more than maxSize bytes,
// or have too many states.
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

	g := &Grid{m: m, starts: plan.starts, Guesses: guesses}
	codes := g.assignCodes(b)
	if !g.Direct && len(m.Starts) > mostStarts {
		return nil
	}
	if !g.Direct {
		g.Firsts = findFirsts(m, g.starts)
	}
	tags := make([]byte, len(codes))
	g.finals = make([]uint16, len(codes))
	for i, n := range b.nodes {
		if m.Move(n.state, alphabet.End) == 0 {
			g.finals[i] = codes[i]
		}
		if g.Direct || g.Meanings[g.finals[i]].Code < FirstRule {
			g.finals[i] = g.Meanings[g.finals[i]].Code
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
	g.moves, states = kernel.NewMoves(b.rows, &b.class, tags)
	g.Size = len(states)*kernel.RowSize + kernel.PairsSize
	g.entries = make([][machine.Places]kernel.State, len(g.starts))
	for start, nodes := range b.entries {
		for place, i := range nodes {
			g.entries[start][place] = states[i]
		}
	}
	if len(g.Meanings) > kernel.CodeMask+1 {
		g.codes = codes
	}
	return g
}

// Expect tells g how many bytes it is about to scan. See kernel.Moves.Expect.
func (g *Grid) Expect(bytes int64) { g.moves.Expect(bytes) }

// Covers reports whether g has the rules of a start state.
func (g *Grid) Covers(start int) bool {
	return start == g.starts[0] || like(g.m, g.starts, start) >= 0
}

// entry returns the entries of a start state that g covers.
func (g *Grid) entry(start int) *[machine.Places]kernel.State {
	if start == g.starts[0] {
		return &g.entries[0]
	}
	return &g.entries[like(g.m, g.starts, start)]
}

// after returns the start state that g goes on in after a token with the given
// code, or -1 if the code does not tell.
func (g *Grid) after(code uint16) int {
	if len(g.starts) == 1 {
		return g.starts[0]
	}
	return int(g.Meanings[code].After)
}
