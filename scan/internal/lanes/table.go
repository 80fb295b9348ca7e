// Package lanes is the block engine: it finds the tokens of several kilobytes
// at once, with no branch that depends on the text.
package lanes

import (
	"slices"
	"unicode/utf8"

	"github.com/lexer/lexer/internal/machine"
	"github.com/lexer/lexer/scan/internal/kernel"
)

// A Table is one start state's part of the DFA, changed so that it never stops.
//
// Where an accepting state has no move, it moves as the entry would, into a
// twin: a copy of that state whose tag says "a token ended here". Where any
// other state has no move, the token needs backing up or does not match. It
// moves into a twin too, and the token is mended later (see backUp), or redone
// by the plain loop.
type Table struct {
	Rules []int // by code: the rule that matched, for codes from firstRule on
	Size  int   // in bytes

	text  machine.Text
	moves *kernel.Table
	entry [machine.Places]kernel.State
	codes []uint16 // by row, if some codes are too large for a tag
}

// A tag has room for 124 rules. Those with the shortest matches get them, for
// they are the most frequent. The others share the code large, and their tokens
// are run again to tell them apart.
const (
	large     = kernel.FirstCode
	firstRule = large + 1
)

// maxStates is about where a table outgrows the caches so far that the plain
// loop, whose rows are shorter, is faster.
const maxStates = 1 << 13

// A node is a state of a Table while it is being built.
type node struct {
	state uint32 // of the DFA; the dead state is a trap that the next byte leaves
	last  byte   // the last byte, if it was CR or LF and a rule has ^
	twin  bool
}

type builder struct {
	m       *machine.Machine
	start   *machine.Start
	samples []byte      // a byte of each class
	class   [256]uint16 // by byte
	haunts  []uint32    // by class: see findHaunts
	nodes   []node
	number  map[node]uint16
	plain   []uint16 // by DFA row: 1 + the number of node{state: row}
}

// NewTable returns the table for a start state, or nil if it would take more
// than maxSize bytes, or have too many states.
func NewTable(m *machine.Machine, start *machine.Start, maxSize int) *Table {
	b := &builder{m: m, start: start, number: map[node]uint16{}, plain: make([]uint16, m.States())}
	b.classify()
	b.findHaunts()
	var entry [machine.Places]uint16
	for place, state := range start.Entry {
		entry[place] = b.add(node{state: state})
	}
	var rows [][]uint16
	restarts := map[node][]uint16{} // the rows of states with no moves of their own
	for i := 0; i < len(b.nodes); i++ {
		if len(b.nodes) > min(maxStates, maxSize/kernel.RowSize) {
			return nil
		}
		from := b.nodes[i]
		accepts := m.Outcome(from.state) != 0
		key := node{last: from.last, twin: accepts}
		if restarts[key] == nil {
			restarts[key] = b.restart(from.last, accepts)
		}
		row := slices.Clone(restarts[key])

		// If an invalid byte would extend this match, a byte beyond ASCII with no
		// move may be one. It leads to the trap, for the careful loop to decide.
		unsure := accepts && m.TakesInvalid(from.state)
		for class, c := range b.samples {
			if to := m.Move(from.state, int(c)); to != 0 || unsure && c >= utf8.RuneSelf {
				row[class] = b.add(node{state: to, last: b.remember(c)})
			}
		}
		rows = append(rows, row)
	}
	return b.finish(rows, entry)
}

// classify groups the bytes as the DFA does, but for those that move treats
// specially.
func (b *builder) classify() {
	type key struct {
		column uint16
		last   byte
		lead   bool
	}
	classes := map[key]uint16{}
	for c := range 256 {
		k := key{b.m.Column[c], b.remember(byte(c)), c >= utf8.RuneSelf}
		if _, ok := classes[k]; !ok {
			classes[k] = uint16(len(b.samples))
			b.samples = append(b.samples, byte(c))
		}
		b.class[c] = classes[k]
	}
}

func (b *builder) remember(c byte) byte {
	if b.start.Anchored && (c == '\n' || c == '\r') {
		return c
	}
	return 0
}

// findHaunts finds, for each class, the state that loops on it and on the most
// other bytes: the inside of a string or a comment. A byte that can neither
// continue nor begin a token most likely means that the lane began inside such
// a token without knowing it, so that is where the lane goes on.
func (b *builder) findHaunts() {
	b.haunts = make([]uint32, len(b.samples))
	best := make([]int, len(b.samples))
	size := make([]int, len(b.samples))
	for _, class := range b.class {
		size[class]++
	}
	seen := make([]bool, len(b.plain))
	for queue := b.start.Entry[:len(b.start.Entry):len(b.start.Entry)]; len(queue) > 0; queue = queue[1:] {
		state, loops := queue[0], 0
		for class, c := range b.samples {
			to := b.m.Move(state, int(c))
			if row := to / uint32(b.m.Width); to == state {
				loops += size[class]
			} else if to != 0 && !seen[row] {
				seen[row], queue = true, append(queue, to)
			}
		}
		for class := 0; loops > 0 && class < len(b.samples); class++ {
			if to := b.m.Move(state, int(b.samples[class])); to != 0 && loops > best[class] {
				b.haunts[class], best[class] = to, loops
			}
		}
	}
}

// restart returns the moves that begin a new token after the byte last, given
// whether the token before was a match.
func (b *builder) restart(last byte, matched bool) []uint16 {
	row := make([]uint16, len(b.samples))
	for class, c := range b.samples {
		to := b.m.Move(b.start.Entry[b.m.Between(last, c)], int(c))
		if to == 0 && !matched {
			to = b.haunts[class]
		}
		row[class] = b.add(node{to, b.remember(c), true})
	}
	return row
}

func (b *builder) add(n node) uint16 {
	if !n.twin && n.last == 0 { // nearly all: spare them the map
		known := &b.plain[n.state/uint32(b.m.Width)]
		if *known == 0 {
			b.nodes = append(b.nodes, n)
			*known = uint16(len(b.nodes))
		}
		return *known - 1
	}
	i, ok := b.number[n]
	if !ok {
		i = uint16(len(b.nodes))
		b.number[n], b.nodes = i, append(b.nodes, n)
	}
	return i
}

// finish gives each state its code and its tag.
func (b *builder) finish(rows [][]uint16, entry [machine.Places]uint16) *Table {
	t := &Table{Rules: make([]int, firstRule), Size: len(rows) * kernel.RowSize}
	codes, tags := make([]uint16, len(rows)), make([]byte, len(rows))
	byRule := make([]uint16, len(b.m.Rules))
	for i, n := range b.nodes { // in order of their distance from the entry
		switch outcome := b.m.Outcome(n.state); {
		case outcome == 0:
			codes[i] = kernel.NoMatch
		case outcome&machine.Special != 0:
			codes[i] = kernel.Special
		case outcome&machine.Dropped != 0:
			codes[i] = kernel.Dropped
		default:
			if byRule[outcome.Rule()] == 0 {
				byRule[outcome.Rule()] = uint16(len(t.Rules))
				t.Rules = append(t.Rules, outcome.Rule())
			}
			codes[i] = byRule[outcome.Rule()]
		}
		if tags[i] = byte(codes[i]); codes[i] > kernel.CodeMask {
			tags[i] = large
		}
		if n.twin {
			tags[i] |= kernel.Twin
		}
	}

	var states []kernel.State
	t.moves, states = kernel.NewTable(rows, &b.class, tags)
	for place, i := range entry {
		t.entry[place] = states[i]
	}
	if len(t.Rules) > kernel.CodeMask+1 {
		t.codes = make([]uint16, len(rows))
		for i, state := range states {
			t.codes[state.Row()] = codes[i]
		}
	}
	t.text = b.m.Text
	return t
}
