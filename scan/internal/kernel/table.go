package kernel

import (
	"cmp"
	"slices"
	"sync/atomic"

	"github.com/lexer/lexer/internal/cpu"
)

// A State is a row number times 256, plus the state's tag. So one load makes a
// move, and the low byte of its result is all that a lane needs to store.
// A state is valid only with the Table that it came from.
type State uint32

// Row returns the state's row, which is less than the number of states.
func (s State) Row() int { return int(s >> 8) }

// A Table is a complete DFA, with a cell for each state and byte.
//
// Assembly overwrites a state's tag with the next byte, in one instruction, and
// has the index of the cell. Go has no such operation, and adds the byte instead.
// For Go each row is therefore shifted along by its tag. Rows are in the order
// of their tags, so none runs into the next.
type Table struct {
	moves
	states []State
	class  [256]uint16 // bytes of one class have the same moves

	demand atomic.Int64 // see Expect
	pairs  atomic.Pointer[pairs]
}

type moves struct {
	cells []State
	mask  State // the bits of a state that index cells
}

// RowSize is the memory that each state takes in a Table, in bytes.
const RowSize = 256 * 4

// NewTable returns the table in which byte c takes the i'th state to the
// rows[i][class[c]]'th, and what each of those states is called in it.
func NewTable(rows [][]uint16, class *[256]uint16, tags []byte) (*Table, []State) {
	return newTable(rows, class, tags, !cpu.AVX2)
}

func newTable(rows [][]uint16, class *[256]uint16, tags []byte, shifted bool) (*Table, []State) {
	t := &Table{moves: moves{make([]State, (len(rows)+1)*256), ^State(0xff)}, class: *class}
	if shifted {
		t.mask = ^State(0)
	}
	order, states := make([]int, len(rows)), make([]State, len(rows))
	for i := range order {
		order[i] = i
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(tags[a], tags[b]) })
	for row, i := range order {
		states[i] = State(row)<<8 | State(tags[i])
	}
	for i, row := range rows {
		cells := t.cells[states[i]&t.mask:][:256]
		for c := range cells {
			cells[c] = states[row[class[c]]]
		}
	}
	t.states = states
	return t, states
}

// Move returns the state after c.
func (m *moves) Move(s State, c byte) State { return m.cells[s&m.mask+State(c)] }

// step runs each lane over its first n bytes, a multiple of stride, and puts the
// tags in the same places of out, which may be in.
func (t *Table) step(in, out *[BlockSize]byte, n int, states *[Lanes]State) {
	if p := t.pairs.Load(); p != nil {
		p.step(in, out, n, states)
	} else {
		stepBytes(&t.moves, in, out, n, states)
	}
}
