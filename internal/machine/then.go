package machine

import "github.com/lexer/lexer/internal/alphabet"

// A rule with Then is in the one DFA like any other. The state in which its opener has
// won is Opened, and a match of the whole token, being longer, takes over from that.
// So a match that ends as Opened is a token that is not closed.

// Then runs the pattern of a rule's Then by itself on text, the rest of the input after the
// opener. It returns the length of the pattern's match, or if it has no match, how far the
// pattern got.
func (m *Machine) Then(rule int, text string) (length int, closed bool) {
	state, reach := m.Rules[rule].then, 0
	for {
		if m.Outcome(state) != 0 || reach == len(text) && m.Outcome(m.Move(state, alphabet.End)) != 0 {
			length, closed = reach, true
		}
		if reach == len(text) {
			break
		}
		var size int
		if state, size = m.Step(state, text[reach:]); state == 0 {
			break
		}
		reach += size
	}
	if !closed {
		return reach, false
	}
	return length, true
}
