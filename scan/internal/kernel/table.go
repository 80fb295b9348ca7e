package kernel

import "unsafe"

// A Table is a complete DFA over bytes, stored by columns: a move is one load
// to find the byte's column, which no state waits for, and one load from it.
type Table struct {
	columns [256]*uint16
	states  int
}

// NewTable returns the table in which byte c takes state s to
// columns[class[c]][s]. It panics unless every move leads to a state, for the
// kernels check no bounds.
func NewTable(columns [][]uint16, class *[256]uint16) *Table {
	t := &Table{states: len(columns[0])}
	for _, column := range columns {
		for _, to := range column[:t.states] {
			if int(to) >= t.states {
				panic("kernel: a move leads out of the table")
			}
		}
	}
	for c := range t.columns {
		t.columns[c] = &columns[class[c]][0]
	}
	return t
}

// move returns the state after c.
func (t *Table) move(state uint16, c byte) uint16 {
	// Safe: state was checked by Step or Repair or came from the table, and
	// NewTable checked that each column has a cell for each of those.
	return *(*uint16)(unsafe.Add(unsafe.Pointer(t.columns[c]), 2*uintptr(state)))
}

func (t *Table) check(state uint16) {
	if int(state) >= t.states {
		panic("kernel: no such state")
	}
}

// Step runs each lane of a block and stores its states in w.States. The first
// lane starts in the state first, and the others in guess.
func (t *Table) Step(w *Work, block string, first, guess uint16) {
	// Safe: slicing checks the length, and the kernels only read the bytes.
	t.StepBytes(w, (*[BlockSize]byte)(unsafe.Pointer(unsafe.StringData(block[:BlockSize]))), first, guess)
}

// StepBytes is Step for an array.
func (t *Table) StepBytes(w *Work, block *[BlockSize]byte, first, guess uint16) {
	t.check(max(first, guess))
	w.States[0] = first
	step(t, block, (*[BlockSize]uint16)(w.States[1:]), first, guess)
}

func stepGo(t *Table, in *[BlockSize]byte, out *[BlockSize]uint16, first, guess uint16) {
	s0, s1, s2, s3, s4, s5, s6, s7 := first, guess, guess, guess, guess, guess, guess, guess
	for i := range LaneSize {
		s0 = t.move(s0, in[i])
		out[i] = s0
		s1 = t.move(s1, in[i+1*LaneSize])
		out[i+1*LaneSize] = s1
		s2 = t.move(s2, in[i+2*LaneSize])
		out[i+2*LaneSize] = s2
		s3 = t.move(s3, in[i+3*LaneSize])
		out[i+3*LaneSize] = s3
		s4 = t.move(s4, in[i+4*LaneSize])
		out[i+4*LaneSize] = s4
		s5 = t.move(s5, in[i+5*LaneSize])
		out[i+5*LaneSize] = s5
		s6 = t.move(s6, in[i+6*LaneSize])
		out[i+6*LaneSize] = s6
		s7 = t.move(s7, in[i+7*LaneSize])
		out[i+7*LaneSize] = s7
	}
}

// Repair reruns each lane of text from its true first state until it meets the
// states that Step stored, and returns the number of bytes that this took.
func (t *Table) Repair(w *Work, text string) (steps int) {
	out := w.States[1:][:len(text)]
	for lane := LaneSize; lane < len(text); lane += LaneSize {
		state, i := out[lane-1], lane
		t.check(state)
		for end := min(lane+LaneSize, len(text)); i < end; i++ {
			if state = t.move(state, text[i]); state == out[i] {
				break
			}
			out[i] = state
		}
		steps += i - lane
	}
	return steps
}
