package kernel

import "sync/atomic"

// A State is a row number times 256, plus the state's tag. So one load makes a
// move, and the low byte of its result is all that a lane needs to store.
// A state is valid only with the Moves that it came from.
type State uint32

// Row returns the state's row, which is less than the number of states.
func (s State) Row() int { return int(s >> 8) }

// A Moves is a complete DFA, with a cell for each state and byte.
//
// The index of the cell is the state XOR the byte, so the tag need not be masked
// off: it only shuffles the row.
type Moves struct {
	cells  []State
	states []State
	class  [256]uint16 // bytes of one class have the same moves

	demand atomic.Int64 // see Expect
	pairs  atomic.Pointer[pairs]
}

// RowSize is the memory that each state takes in a Moves, in bytes.
const RowSize = 256 * 4

// NewMoves returns the table in which byte c takes the i'th state to the
// rows[i][class[c]]'th, and what each of those states is called in it.
func NewMoves(rows [][]uint16, class *[256]uint16, tags []byte) (*Moves, []State) {
	t := &Moves{cells: make([]State, len(rows)*256), states: make([]State, len(rows)), class: *class}
	for i := range t.states {
		t.states[i] = State(i)<<8 | State(tags[i])
	}
	for i, row := range rows {
		cells := (*[256]State)(t.cells[i*256:])
		for c := range 256 {
			cells[byte(c)^tags[i]] = t.states[row[class[c]]]
		}
	}
	return t, t.states
}

// Move returns the state after c.
func (t *Moves) Move(s State, c byte) State { return t.cells[s^State(c)] }

// step runs each lane over its bytes from from up to n, multiples of stride, and puts the
// tags in the same places of out.
func (t *Moves) step(in, out *[BlockSize]byte, from, n int, states *[Lanes]State) {
	if p := t.pairs.Load(); p != nil {
		p.step(in, out, from, n, states)
	} else {
		stepBytes(t.cells, in, out, from, n, states)
	}
}
