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
	size := (len(text) + 16*Lanes - 1) / (16 * Lanes) * 16
	for lane := 0; lane*size < len(text); lane++ {
		copy(w.spread[lane*LaneSize:][:size], text[lane*size:])
	}
	step(t, &w.spread, tags, size, &states)
	for lane := 1; lane < Lanes; lane++ {
		copy(tags[lane*size:], tags[lane*LaneSize:][:size])
	}
	return t.repair(tags[:len(text)], text, size, &states, guess)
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
