package kernel

import (
	"encoding/binary"
	"slices"
)

// A pairs is a form of a Moves that moves over two bytes at a time. It has a column for each class
// of byte pairs, so it is built only for a small DFA.
//
// A cell holds the tags after the first and the second byte, and in its upper
// half the index of the next row's first cell.
type pairs struct {
	columns *[1 << 16]uint16 // by the two bytes, little-endian
	cells   []uint32
	width   uint32   // of a row
	rows    []uint32 // by State.Row; states with the same moves share one
	states  []State  // by row: one of the states that share it
}

const (
	maxPairCells = 1 << 16          // so that an index fits in half a cell
	maxPairTrial = 4 * maxPairCells // cells before equal columns are merged
	pairsDemand  = 1 << 20          // bytes that make pairs worth the building
)

// PairsSize is the most memory that Expect adds to a Moves, in bytes.
const PairsSize = 4*maxPairCells + 2<<16

// Expect tells m how many bytes it is about to run over. Once they add up to pairsDemand, m builds
// its pairs, unless those would be too large.
func (m *Moves) Expect(bytes int64) {
	if m.demand.Load() >= pairsDemand {
		return
	}
	if total := m.demand.Add(bytes); total >= pairsDemand && total-bytes < pairsDemand {
		m.pairs.Store(newPairs(m))
	}
}

// newPairs returns the pairs for m, or nil if they would have too many cells.
func newPairs(m *Moves) *pairs {
	samples := make([]byte, slices.Max(m.class[:])+1) // a byte of each class
	for c, class := range m.class {
		samples[class] = byte(c)
	}
	n := len(samples)

	p := &pairs{rows: make([]uint32, len(m.states))}
	rows := numbering{}
	for _, s := range m.states {
		row, isNew := rows.of(n, func(class int) uint32 { return uint32(m.Move(s, samples[class])) })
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
		first := m.Move(p.states[row], samples[pair%n])
		second := m.Move(first, samples[pair/n])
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
		p.columns[i] = byPair[int(m.class[i&0xff])+n*int(m.class[i>>8])]
	}
	return p
}

// A numbering gives equal lists the same number.
type numbering map[string]uint32

// of returns the number of the list item(0), ..., item(n-1), and whether the list is new.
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

// step is Moves.step, two bytes at a time. A lane may end in another state than its true state, but
// then the two have the same moves.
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
