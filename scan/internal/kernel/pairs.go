package kernel

import (
	"encoding/binary"
	"slices"
)

// A pairs is a Moves that moves over two bytes at a time. It has a column for
// each class of pairs, so only a small DFA can have one.
//
// A cell holds the tags after the first and the second byte, and in its upper
// half the index of the next row's first cell.
type pairs struct {
	columns *[1 << 16]uint16 // by the two bytes, little-endian
	cells   []uint32
	width   uint32   // of a row
	rows    []uint32 // by State.Row; states with the same moves share one
	states  []State  // by row: one of those
}

const (
	maxPairCells = 1 << 16          // so that an index fits in half a cell
	maxPairTrial = 4 * maxPairCells // cells before equal columns are merged
	pairsDemand  = 1 << 20          // bytes that make pairs worth the building
)

// PairsSize is the most memory that Expect adds to a Moves, in bytes.
const PairsSize = 4*maxPairCells + 2<<16

// Expect tells t that it is about to run over so many bytes. Once they add up to
// enough, it builds a faster form of itself, if it can.
func (t *Moves) Expect(bytes int64) {
	if t.demand.Load() >= pairsDemand {
		return
	}
	if total := t.demand.Add(bytes); total >= pairsDemand && total-bytes < pairsDemand {
		t.pairs.Store(newPairs(t))
	}
}

// newPairs returns nil if there would be too many cells.
func newPairs(t *Moves) *pairs {
	samples := make([]byte, slices.Max(t.class[:])+1) // a byte of each class
	for c, class := range t.class {
		samples[class] = byte(c)
	}
	n := len(samples)

	p := &pairs{rows: make([]uint32, len(t.states))}
	rows := numbering{}
	for _, s := range t.states {
		row, isNew := rows.of(n, func(class int) uint32 { return uint32(t.Move(s, samples[class])) })
		p.rows[s.Row()] = row
		if isNew {
			p.states = append(p.states, s)
		}
		if len(p.states)*n*n > maxPairTrial {
			return nil
		}
	}

	// cell returns a cell with the number of the next row in place of its index.
	cell := func(row, pair int) uint32 {
		first := t.Move(p.states[row], samples[pair%n])
		second := t.Move(first, samples[pair/n])
		return p.rows[second.Row()]<<16 | uint32(byte(second))<<8 | uint32(byte(first))
	}
	var firsts []int // by column: a pair of classes that has it
	columns, byPair := numbering{}, make([]uint16, n*n)
	for pair := range byPair {
		column, isNew := columns.of(len(p.states), func(row int) uint32 { return cell(row, pair) })
		byPair[pair] = uint16(column)
		if isNew {
			firsts = append(firsts, pair)
		}
	}
	if len(p.states)*len(firsts) > maxPairCells {
		return nil
	}

	p.width, p.cells = uint32(len(firsts)), make([]uint32, 0, len(p.states)*len(firsts))
	for row := range p.states {
		for _, pair := range firsts {
			c := cell(row, pair)
			p.cells = append(p.cells, ((c>>16)*p.width)<<16|c&0xffff)
		}
	}
	p.columns = new([1 << 16]uint16)
	for i := range p.columns {
		p.columns[i] = byPair[int(t.class[i&0xff])+n*int(t.class[i>>8])]
	}
	return p
}

// A numbering gives equal lists the same number.
type numbering map[string]uint32

// of returns the number of the list of n items.
func (known numbering) of(n int, item func(int) uint32) (number uint32, isNew bool) {
	key := make([]byte, 0, 1024)
	for i := range n {
		key = binary.LittleEndian.AppendUint32(key, item(i))
	}
	number, ok := known[string(key)]
	if !ok {
		number = uint32(len(known))
		known[string(key)] = number
	}
	return number, !ok
}

// step is Moves.step. Each lane ends in a state with the moves of the true one.
func (p *pairs) step(in, out *[BlockSize]byte, from, n int, states *[Lanes]State) {
	var at [Lanes]uint32
	for lane, s := range states {
		at[lane] = p.rows[s.Row()] * p.width
	}
	stepPairs(p.cells, p.columns, in, out, from, n, &at)
	for lane := range states {
		states[lane] = p.states[at[lane]/p.width]
	}
}
