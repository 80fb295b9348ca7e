package machine

import (
	"math"
	"slices"
	"unicode/utf8"

	"github.com/lexer/lexer/regex"

	"github.com/lexer/lexer/internal/alphabet"
)

// Reach runs the DFA from state over the bytes from text[at] on. It returns the last state,
// and the index of the byte on which that has no move, or len(text).
func (t *Table) Reach(state uint32, text string, at int) (last uint32, end int) {
	cells := t.Unchecked()
	for ; uint(at) < uint(len(text)); at++ {
		next := cells.At(state, t.Column[text[at]])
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

// PassBlanks returns the index of the first byte from text[at] on that is not a blank, or
// len(text). A blank is a byte that a start state skips just as it does a space.
func (t *Table) PassBlanks(s *Start, text string, at int) int {
	cells, entry := t.Unchecked(), s.Entry[regex.Anywhere]
	for uint(at) < uint(len(text)) && cells.At(entry, t.Column[text[at]]) == s.blank {
		at++
	}
	return at
}

// noState is not the index of any cell.
const noState = math.MaxUint32

// findBlank returns the DFA state that a space leads to, if skipping it and starting again is
// the same as going on from that state. Otherwise it returns noState.
func (m *Machine) findBlank(s *Start) uint32 {
	entry := s.Entry[regex.Anywhere]
	blank := m.Move(entry, ' ')
	if s.Anchored || m.Outcome(blank) == 0 {
		return noState
	}
	for column := range uint32(m.Width - 1) {
		if next := m.Cells[blank+1+column]; next != 0 && next != m.Cells[entry+1+column] {
			return noState
		}
	}
	const limit = 16 // enough for the bytes of Unicode's spaces
	states := m.Reachable([]uint32{blank}, limit)
	if len(states) > limit || slices.ContainsFunc(states, func(state uint32) bool {
		return m.Outcome(state) != 0 && m.Outcome(state)&(Unseen|Special|Involved) != Unseen
	}) {
		return noState
	}
	return blank
}
