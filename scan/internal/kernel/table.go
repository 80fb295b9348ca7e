package kernel

import (
	"cmp"
	"slices"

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
	t := &Table{cells: make([]State, (len(rows)+1)*256), mask: ^State(0xff)}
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
	return t, states
}

// Move returns the state after c.
func (t *Table) Move(s State, c byte) State { return t.cells[s&t.mask+State(c)] }

// Run stores in w the tag of the state after each byte of text, which is at most
// a block, starting from the state first. Lanes after the first start from guess.
// It returns the number of bytes that had to be run again for a wrong guess.
func (t *Table) Run(w *Work, text string, first, guess State) (repaired int) {
	states := [Lanes]State{first, guess, guess, guess, guess, guess, guess, guess}
	tags := (*[BlockSize]byte)(w.tags[lead:])
	w.tags[lead-1] = byte(first)
	if len(text) == BlockSize {
		step(t, block(text), tags, LaneSize, &states)
		return t.repair(tags[:], text, LaneSize, &states, guess)
	}

	// The kernels want the lanes a fixed distance apart. Spread shorter ones out,
	// and close their tags up afterwards.
	size := (len(text) + 8*Lanes - 1) / (8 * Lanes) * 8
	for lane := 0; lane*size < len(text); lane++ {
		copy(w.spread[lane*LaneSize:][:size], text[lane*size:])
	}
	step(t, &w.spread, tags, size, &states)
	for lane := 1; lane < Lanes; lane++ {
		copy(tags[lane*size:], tags[lane*LaneSize:][:size])
	}
	return t.repair(tags[:len(text)], text, size, &states, guess)
}

// stepGo runs each lane over its first n bytes, a multiple of 8.
func stepGo(cells *State, in, out *[BlockSize]byte, n int, states *[Lanes]State) {
	s0, s1, s2, s3, s4, s5, s6, s7 := states[0], states[1], states[2], states[3], states[4], states[5], states[6], states[7]
	move := func(s State, at int) State {
		s = cell(cells, s+State(in[at]))
		out[at] = byte(s)
		return s
	}
	// Stores retire faster when those to one cache line are adjacent, so a lane
	// makes four moves in a row. The processor still overlaps the lanes.
	for i := 0; i < LaneSize-3 && i < n; i += 4 {
		s0 = move(move(move(move(s0, i), i+1), i+2), i+3)
		s1 = move(move(move(move(s1, i+1*LaneSize), i+1*LaneSize+1), i+1*LaneSize+2), i+1*LaneSize+3)
		s2 = move(move(move(move(s2, i+2*LaneSize), i+2*LaneSize+1), i+2*LaneSize+2), i+2*LaneSize+3)
		s3 = move(move(move(move(s3, i+3*LaneSize), i+3*LaneSize+1), i+3*LaneSize+2), i+3*LaneSize+3)
		s4 = move(move(move(move(s4, i+4*LaneSize), i+4*LaneSize+1), i+4*LaneSize+2), i+4*LaneSize+3)
		s5 = move(move(move(move(s5, i+5*LaneSize), i+5*LaneSize+1), i+5*LaneSize+2), i+5*LaneSize+3)
		s6 = move(move(move(move(s6, i+6*LaneSize), i+6*LaneSize+1), i+6*LaneSize+2), i+6*LaneSize+3)
		s7 = move(move(move(move(s7, i+7*LaneSize), i+7*LaneSize+1), i+7*LaneSize+2), i+7*LaneSize+3)
	}
	*states = [Lanes]State{s0, s1, s2, s3, s4, s5, s6, s7}
}

// repair reruns each lane from its true first state, until it is in the state
// that the guess had led to. states are those that the lanes ended in.
func (t *Table) repair(tags []byte, text string, size int, states *[Lanes]State, guess State) (steps int) {
	for lane := 1; lane*size < len(text); lane++ {
		right, wrong, i := states[lane-1], guess, lane*size
		for end := min(i+size, len(text)); i < end && right != wrong; i++ {
			right, wrong = t.Move(right, text[i]), t.Move(wrong, text[i])
			tags[i] = byte(right)
		}
		if steps += i - lane*size; right != wrong {
			states[lane] = right
		}
	}
	return steps
}
