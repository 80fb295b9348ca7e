package machine

import (
	"unicode/utf8"
	"unsafe"

	"github.com/lexer/lexer/internal/alphabet"
	"github.com/lexer/lexer/internal/checked"
)

// Cells is Table.Cells without bounds checks, for the plain loop.
type Cells struct{ all []uint32 }

// Unchecked returns t's cells.
func (t *Table) Unchecked() Cells { return Cells{t.Cells} }

// Reach runs the DFA from state over the bytes from text[at] on. It returns the last state,
// and the index of the byte on which that has no move, or len(text).
func (t *Table) Reach(state uint32, text string, at int) (last uint32, end int) {
	for ; uint(at) < uint(len(text)); at++ {
		next := t.Cells[state+uint32(t.Column[text[at]])]
		if next == 0 {
			break
		}
		state = next
	}
	return state, at
}

func (t *Table) Settles(state uint32, text string, end int) bool {
	if uint(end) >= uint(len(text)) {
		return t.Move(state, alphabet.End) == 0
	}
	return text[end] < utf8.RuneSelf
}

func (m *Machine) Decide(entry, state uint32, text string, at, end int) (Outcome, int) {
	outcome, atEnd := m.Outcome(state), false
	switch {
	case end == len(text) && m.Outcome(m.Move(state, alphabet.End)) != 0:
		outcome, atEnd = m.Outcome(m.Move(state, alphabet.End)), true
	case end < len(text) && text[end] >= utf8.RuneSelf && m.TakesInvalid(state):
		return 0, 0
	case outcome == 0:
		outcome, end = m.BackUp(entry, text[at:end])
		end += at
	}
	if outcome&Opened == 0 && m.Rules[outcome.Rule()].Context && outcome != 0 {
		end = at + m.Head(outcome.Rule(), text[at:end], atEnd)
	}
	return outcome, end
}

// At is t.Cells[state+column].
func (c Cells) At(state uint32, column uint16) uint32 {
	if checked.On {
		return c.all[state+uint32(column)]
	}
	// Safe: a state is the start of a row, and a column is less than its width.
	return *(*uint32)(unsafe.Add(unsafe.Pointer(unsafe.SliceData(c.all)), 4*uintptr(state+uint32(column))))
}
