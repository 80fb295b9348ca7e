package machine

import (
	"slices"
	"unicode/utf8"

	"github.com/lexer/lexer/regex"

	"github.com/lexer/lexer/internal/alphabet"
)

// Reach runs the DFA from state over the bytes from text[at] on. It returns the last state,
// and the index of the byte on which that has no move, or len(text).
func (t *Table) Reach(state uint32, text string, at int) (last uint32, end int) {
	cells := t.unchecked()
	for ; uint(at) < uint(len(text)); at++ {
		next := cells.at(state, t.Column[text[at]])
		if next == 0 {
			break
		}
		state = next
	}
	return state, at
}

// Settles reports whether the DFA, which Reach has left in state at text[end], can go no
// further. It may have a move on the end of input, or on a byte that is invalid UTF-8.
func (t *Table) Settles(state uint32, text string, end int) bool {
	if uint(end) >= uint(len(text)) {
		return t.Move(state, alphabet.End) == 0
	}
	return text[end] < utf8.RuneSelf
}

// Decide returns the outcome and the end of the token, after Reach has gone from entry at
// text[at] to state at text[end]. It makes the move on the end of input, backs up to the last
// match, and gives back trailing context. The outcome is 0 if only a scanner can tell.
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
	if outcome != 0 && outcome&Opened == 0 && m.Rules[outcome.Rule()].Context {
		end = at + m.Head(outcome.Rule(), text[at:end], atEnd)
	}
	return outcome, end
}

// PassBlanks returns the index of the first byte from text[at] on that is not a blank, or
// len(text). A blank is a byte that the start state skips just as it does a space.
func (s *Start) PassBlanks(text string, at int) int {
	for uint(at) < uint(len(text)) && s.blanks[text[at]] {
		at++
	}
	return at
}

// findBlanks returns the set of bytes that lead from a start state to the same DFA state as
// a space does. The set is empty unless dropping such a byte and starting again gives the same
// tokens as going on from that DFA state.
func (m *Machine) findBlanks(s *Start) (blanks [256]bool) {
	entry := s.Entry[regex.Anywhere]
	afterSpace := m.Move(entry, ' ')
	if s.Anchored || m.Outcome(afterSpace) == 0 {
		return blanks
	}

	// What may follow a space must lead where it would without the space.
	for column := range uint32(m.Width - 1) {
		if next := m.Cells[afterSpace+1+column]; next != 0 && next != m.Cells[entry+1+column] {
			return blanks
		}
	}

	// And every match that starts with a space must be passed over.
	const limit = 16 // enough states for the bytes of Unicode's spaces
	states := m.Reachable([]uint32{afterSpace}, limit)
	if len(states) > limit || slices.ContainsFunc(states, func(state uint32) bool {
		return m.Outcome(state) != 0 && m.Outcome(state)&(Unseen|Special|Involved) != Unseen
	}) {
		return blanks
	}

	for b := range blanks {
		blanks[b] = m.Move(entry, b) == afterSpace
	}
	return blanks
}
