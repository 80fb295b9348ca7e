package kernel

import "sync/atomic"

// A State is a row number times 256, plus the state's tag. So one load makes a
// move, and the low byte of its result is all that a lane needs to store.
// A state is valid only with the Moves that it came from.
type State uint32

// Row returns the state's row, which is less than the number of states.
func (s State) Row() int { return int(s >> 8) }

// A Moves is the transition function of a grid (see package lanes), with a cell for each state and byte.
//
// The index of the cell is the state XOR the byte, so the tag need not be masked
// off: it only shuffles the row.
//
// Invariant: len(cells) is 256*len(states), and every cell holds one of states. So any byte from
// any state indexes a cell, which the loops rely on to do without bounds checks. Only demand and
// pairs change after NewMoves, and a Moves is safe for concurrent use.
type Moves struct {
	cells  []State
	states []State
	class  [256]uint16 // bytes of one class have the same moves

	demand atomic.Int64 // see Expect
	pairs  atomic.Pointer[pairs]
}

// RowSize is the memory that each state takes in a Moves, in bytes.
const RowSize = 256 * 4

// NewMoves returns the moves in which byte c takes state number i to state number
// rows[i][class[c]], and state i has the tag tags[i]. It also returns the State for each number.
func NewMoves(rows [][]uint16, class *[256]uint16, tags []byte) (*Moves, []State) {
	m := &Moves{cells: make([]State, len(rows)*256), states: make([]State, len(rows)), class: *class}
	for i := range m.states {
		m.states[i] = State(i)<<8 | State(tags[i])
	}
	for i, row := range rows {
		cells := (*[256]State)(m.cells[i*256:])
		for c := range 256 {
			cells[byte(c)^tags[i]] = m.states[row[class[c]]]
		}
	}
	return m, m.states
}

// Move returns the state after c.
func (m *Moves) Move(s State, c byte) State { return m.cells[s^State(c)] }

// step runs each lane of in over its bytes from index from up to n, both multiples of stride. It
// stores each tag at the same index of out, and updates the lanes' states.
func (m *Moves) step(in, out *[BlockSize]byte, from, n int, states *[Lanes]State) {
	if p := m.pairs.Load(); p != nil {
		p.step(in, out, from, n, states)
	} else {
		stepBytes(m.cells, in, out, from, n, states)
	}
}
