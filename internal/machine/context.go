package machine

import (
	"errors"
	"unicode"
	"unicode/utf8"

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
	rules []context // by rule
}

// A context holds the states that a rule's parts start from. A tail with $ in it
// depends on whether the head ended with CR.
type context struct {
	head, tail, tailAfterCR uint32

	// The ASCII bytes that are the whole context of any match that ends with
	// them, unless a CR comes before.
	whole alphabet.Set
}

// AddContexts prepares m to split the matches of those patterns, given by
// rule, that have trailing context. They are over the symbols of partition, unless
// that is nil. The error is a *limit.Blame, or else one of NewTable.
func (m *Machine) AddContexts(patterns []regex.Pattern, partition *alphabet.Partition, budget *limit.Budget) error {
	var (
		parts   []regex.Pattern // each once, for the words of Keywords share their context
		owners  []int           // by part: the first rule that has it
		entries [][]int32
		index   = map[regex.Pattern]int{}
	)
	part := func(rule int, p regex.Pattern) int {
		i, ok := index[p]
		if !ok {
			i = len(parts)
			index[p] = i
			parts = append(parts, p)
			owners = append(owners, rule)
			entries = append(entries, []int32{int32(i)})
		}
		return i
	}
	type pair struct{ rule, head, tail int }
	var pairs []pair
	for rule, p := range patterns {
		if !m.Rules[rule].Context {
			continue
		}
		if p.Lookahead {
			p.Context = anyNext // the main DFA has tested it
		}
		if least, most := regex.Lengths(p.Context); least == most || p.Lookahead {
			p.Head = anything // the context alone tells where it begins
		}
		head := part(rule, regex.Pattern{Head: p.Head, Context: nothing})
		tail := part(rule, regex.Pattern{Head: lastByte, Context: p.Context})
		pairs = append(pairs, pair{rule, head, tail})
	}
	if len(pairs) == 0 {
		return nil
	}
	t, err := m.partsTable(parts, entries, partition, budget)
	if blame, ok := errors.AsType[*limit.Blame](err); ok {
		return &limit.Blame{Rule: owners[blame.Rule], Err: blame.Err}
	} else if err != nil {
		return err
	}

	m.contexts = contexts{t, make([]context, len(patterns))}
	tails := map[int]context{}
	for _, p := range pairs {
		c, ok := tails[p.tail]
		if !ok {
			c.tail, c.tailAfterCR = t.Move(t.Entry[p.tail], 0), t.Move(t.Entry[p.tail], '\r')
			c.findWhole(&t)
			tails[p.tail] = c
		}
		c.head = t.Entry[p.head]
		m.contexts.rules[p.rule] = c
	}
	return nil
}

var (
	nothing   = &regex.Node{Op: regex.Concat}                                          // as a context, keeps a lazy head whole
	lastByte  = &regex.Node{Op: regex.Class, Ranges: []regex.Range{{Lo: 0, Hi: '\r'}}} // stands for that of the head
	character = &regex.Node{Op: regex.Class, Ranges: []regex.Range{{Lo: 0, Hi: unicode.MaxRune}}}
	anyNext   = &regex.Node{Op: regex.Alt, Sub: []*regex.Node{character, {Op: regex.End}}}
	anything  = &regex.Node{Op: regex.Repeat, Min: 1, Max: -1, Sub: []*regex.Node{character}}
)

// partsTable compiles heads and tails. The error is a *limit.Blame of one of them, or else
// one of NewTable.
func (m *Machine) partsTable(parts []regex.Pattern, entries [][]int32, partition *alphabet.Partition, budget *limit.Budget) (Table, error) {
	n, err := nfa.Build(parts, m.Bytes || partition != nil, budget)
	if err != nil {
		return Table{}, err
	}
	for i := range n.Rules {
		n.Rules[i].Lazy = false // laziness has chosen the match; any split of it will do
	}
	d, err := dfa.Build(n, entries, budget)
	if err != nil {
		return Table{}, err
	}
	for state, part := range d.Accept {
		d.Accept[state] = min(part, 0) // the entry tells which it is
	}
	minimize.Hopcroft(d)
	return NewTable(d, partition, m.Bytes, budget)
}

func (c *context) findWhole(t *Table) {
	if t.Outcome(c.tail) != 0 || t.Outcome(c.tailAfterCR) != 0 {
		return // the context may be empty
	}
	var longer alphabet.Set // the last bytes of longer contexts
	type visit struct {
		state uint32
		inner bool // it comes after a byte of the context other than CR
	}
	seen := map[visit]bool{}
	for queue := []visit{{c.tail, false}, {c.tailAfterCR, false}}; len(queue) > 0; queue = queue[1:] {
		for b := range alphabet.End {
			next := visit{t.Move(queue[0].state, b), b != '\r'}
			if queue[0].inner && t.Outcome(next.state) != 0 {
				longer.Add(b, b)
			}
			if next.state != 0 && !seen[next] {
				seen[next] = true
				queue = append(queue, next)
			}
		}
		if len(seen) > maxContextStates {
			return
		}
	}
	for b := range utf8.RuneSelf {
		if !longer.Has(b) {
			c.whole.Add(b, b)
		}
	}
}

// maxContextStates keeps findWhole, which is only for speed, from slowing Compile.
const maxContextStates = 64

// WholeContext reports whether a match of rule that ends with the byte last has
// just that for its trailing context, given that the byte before is not CR.
func (m *Machine) WholeContext(rule int, last byte) bool {
	return m.Rules[rule].Context && m.contexts.rules[rule].whole.Has(int(last))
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
	t, c := &m.contexts.Table, &m.contexts.rules[rule]
	if n := len(text) - 1; !atEnd && n > 0 && text[n-1] != '\r' && c.whole.Has(int(text[n])) {
		return n
	}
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
