package machine

import (
	"errors"

	"github.com/lexer/lexer/dfa"
	"github.com/lexer/lexer/internal/alphabet"
	"github.com/lexer/lexer/internal/limit"
	"github.com/lexer/lexer/minimize"
	"github.com/lexer/lexer/nfa"
	"github.com/lexer/lexer/regex"
)

// The main DFA matches a rule's head and its trailing context as one. A second
// DFA, with an entry for each head and each context, finds where they meet.
type contexts struct {
	Table
	rules map[int]context
}

// A context holds the states that a rule's parts start from. A tail with $ in it
// depends on whether the head ended with CR.
type context struct{ head, tail, tailAfterCR uint32 }

// AddContexts prepares m to split the matches of those patterns, given by
// rule, that have trailing context. The error is a *limit.Blame.
func (m *Machine) AddContexts(patterns []regex.Pattern, budget *limit.Budget) error {
	var (
		parts   []regex.Pattern // a head and a tail for each of rules
		rules   []int
		entries [][]int32
		nothing = &regex.Node{Op: regex.Concat}                                          // as a context, keeps a lazy head whole
		before  = &regex.Node{Op: regex.Class, Ranges: []regex.Range{{Lo: 0, Hi: '\r'}}} // stands for the head's last byte
	)
	for rule, p := range patterns {
		if p.Context != nil {
			entries = append(entries, []int32{int32(len(parts))}, []int32{int32(len(parts) + 1)})
			parts = append(parts, regex.Pattern{Head: p.Head, Context: nothing}, regex.Pattern{Head: before, Context: p.Context})
			rules = append(rules, rule)
		}
	}
	if len(rules) == 0 {
		return nil
	}
	var d *dfa.DFA
	n, err := nfa.Build(parts, m.Bytes, budget)
	if err == nil {
		for i := range n.Rules {
			n.Rules[i].Lazy = false // laziness has chosen the match; any split of it will do
		}
		d, err = dfa.Build(n, entries, budget)
	}
	if blame, ok := errors.AsType[*limit.Blame](err); ok {
		return &limit.Blame{Rule: rules[blame.Rule/2], Err: blame.Err}
	}
	minimize.Hopcroft(d)

	table, entry := newTable(d, m.Bytes, func(int) Outcome { return 0 })
	m.contexts = contexts{table, map[int]context{}}
	for i, rule := range rules {
		m.contexts.rules[rule] = context{entry[2*i], table.Move(entry[2*i+1], 0), table.Move(entry[2*i+1], '\r')}
	}
	return nil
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
	t, c := &m.contexts.Table, m.contexts.rules[rule]
	var room [8]split
	splits, head := room[:0], c.head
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
			splits = keepLatest(splits, split{c.tailAfterCR, i})
		} else if t.Outcome(head) != 0 {
			splits = keepLatest(splits, split{c.tail, i})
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

func keepLatest(splits []split, s split) []split {
	for i, old := range splits {
		if old.state == s.state {
			splits[i].at = max(old.at, s.at)
			return splits
		}
	}
	return append(splits, s)
}
