// Package lanes is the block engine: it finds the tokens of several kilobytes
// at once, with no branch that depends on the text.
package lanes

import (
	"math"
	"unicode/utf8"

	"github.com/lexer/lexer/internal/machine"
	"github.com/lexer/lexer/regex"
	"github.com/lexer/lexer/scan/internal/kernel"
)

// A Table is one start state's part of the DFA, changed so that it never stops.
//
// Where an accepting state has no move, it moves as the entry would, into a
// twin: a copy of that state whose number says "a token ended here". Where any
// other state has no move, the token needs backing up or does not match. It
// moves into a twin too, and the plain loop will redo that token.
type Table struct {
	*kernel.Table
	kernel.Bands
	Outcomes []machine.Outcome // by state
	Cells    int               // the size of the table

	entry [machine.Places]uint16
}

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

// NewTable returns the table for a start state, or nil if it would have more
// than maxCells cells, or more states than 16 bits can number.
func NewTable(m *machine.Machine, start *machine.Start, maxCells int) *Table {
	b := &builder{m: m, start: start, number: map[node]uint16{}, plain: make([]uint16, len(m.Cells)/m.Width)}
	b.classify()
	b.findHaunts()
	b.add(node{}) // state 0 must not be a twin
	var entry [machine.Places]uint16
	for place, state := range start.Entry {
		entry[place] = b.add(node{state: state})
	}
	var rows [][]uint16
	for i := 0; i < len(b.nodes); i++ {
		if len(b.nodes)+len(b.samples) >= math.MaxUint16 || len(b.nodes)*len(b.samples) > maxCells {
			return nil
		}
		row := make([]uint16, len(b.samples))
		for class, c := range b.samples {
			row[class] = b.add(b.move(b.nodes[i], c))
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

func (b *builder) move(from node, c byte) node {
	to := node{state: b.m.Move(from.state, int(c)), last: b.remember(c)}
	accepts := b.m.Outcome(from.state) != 0
	if to.state != 0 || accepts && c >= utf8.RuneSelf && b.m.TakesInvalid(from.state) {
		return to
	}
	to.twin = true
	to.state = b.m.Move(b.start.Entry[b.m.Between(from.last, c)], int(c))
	if to.state == 0 && !accepts {
		to.state = b.haunts[b.class[c]]
	}
	return to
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

// band returns n's band, in the order of kernel.Bands.
func (b *builder) band(n node) int {
	band := 1
	switch outcome := b.m.Outcome(n.state); {
	case outcome == 0 || outcome&machine.Special != 0:
		band = 0
	case outcome&machine.Dropped != 0:
		band = 2
	}
	if n.twin {
		return 5 - band
	}
	return band
}

// finish numbers the states by band, and turns the rows into columns.
func (b *builder) finish(rows [][]uint16, entry [machine.Places]uint16) *Table {
	var first [7]uint16 // by band
	for _, n := range b.nodes {
		first[b.band(n)+1]++
	}
	for band := range 6 {
		first[band+1] += first[band]
	}
	t := &Table{
		Bands:    kernel.Bands{Kept: first[1], Dropped: first[2], Twin: first[3], DroppedEnd: first[4], KeptEnd: first[5]},
		Outcomes: make([]machine.Outcome, len(rows)),
		Cells:    len(rows) * len(b.samples),
	}
	number := make([]uint16, len(rows))
	for i, n := range b.nodes {
		number[i] = first[b.band(n)]
		first[b.band(n)]++
		t.Outcomes[number[i]] = b.m.Outcome(n.state)
	}
	cells, columns := make([]uint16, t.Cells), make([][]uint16, len(b.samples))
	for class := range columns {
		columns[class] = cells[class*len(rows):][:len(rows)]
	}
	for i, row := range rows {
		for class, to := range row {
			columns[class][number[i]] = number[to]
		}
	}
	for place, i := range entry {
		t.entry[regex.Place(place)] = number[i]
	}
	t.Table = kernel.NewTable(columns, &b.class)
	return t
}
