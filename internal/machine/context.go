package machine

import (
	"github.com/lexer/lexer/internal/alphabet"
)

// Contexts splits the matches of rules with trailing context. The main DFA matches a rule's
// head and its context as one. This second DFA, with an entry for each head and each context,
// finds where they meet.
type Contexts struct {
	Table
	Rules []Context // by rule
}

// A Context holds the states of Contexts that the parts of one rule start from. The tail is
// the trailing context. A tail with $ in it depends on whether the head ended with CR.
type Context struct {
	Head, Tail, TailAfterCR uint32

	// Whole is the ASCII bytes that are the whole context of any match that ends with
	// them, unless a CR comes before.
	Whole alphabet.Set
}

// WholeContext reports whether a match of rule that ends with the byte last has
// just that for its trailing context, given that the byte before is not CR.
func (m *Machine) WholeContext(rule int, last byte) bool {
	return m.Rules[rule].Context && m.Contexts.Rules[rule].Whole.Has(int(last))
}

// A split is a place where the head could end, with the state that the tail
// has reached from there.
type split struct {
	state uint32
	at    int
}

// Head returns the length of the longest head that fits in text, a match of
// rule. If atEnd is set, the match also took in the end of input.
//
// It reads text once, following the head and every tail that could have begun.
// Tails in one state have one future, so only the latest of them is kept.
func (m *Machine) Head(rule int, text string, atEnd bool) int {
	t, c := &m.Contexts.Table, &m.Contexts.Rules[rule]
	if n := len(text) - 1; !atEnd && n > 0 && text[n-1] != '\r' && c.Whole.Has(int(text[n])) {
		return n
	}
	var room [8]split
	splits, head := room[:0], c.Head
	for i := 0; i < len(text); {
		live := splits[:0]
		for _, s := range splits {
			if s.state, _ = t.Step(s.state, text[i:]); s.state != 0 {
				live = keepLatest(live, s)
			}
		}
		var size int
		head, size = t.Step(head, text[i:])
		splits, i = live, i+size
		if t.Outcome(head) != 0 && text[i-1] == '\r' {
			splits = keepLatest(splits, split{c.TailAfterCR, i})
		} else if t.Outcome(head) != 0 {
			splits = keepLatest(splits, split{c.Tail, i})
		}
	}
	longest := 0
	for _, s := range splits {
		if atEnd {
			s.state = t.Move(s.state, alphabet.End)
		}
		if t.Outcome(s.state) != 0 {
			longest = max(longest, s.at)
		}
	}
	return longest
}

// keepLatest adds s to splits. If a split there has the same state, it keeps the later offset.
func keepLatest(splits []split, s split) []split {
	for i, old := range splits {
		if old.state == s.state {
			splits[i].at = max(old.at, s.at)
			return splits
		}
	}
	return append(splits, s)
}
