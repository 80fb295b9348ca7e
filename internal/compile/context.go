package compile

import (
	"errors"
	"unicode"
	"unicode/utf8"

	"github.com/lexer/lexer/dfa"
	"github.com/lexer/lexer/internal/alphabet"
	"github.com/lexer/lexer/internal/limit"
	"github.com/lexer/lexer/internal/machine"
	"github.com/lexer/lexer/minimize"
	"github.com/lexer/lexer/nfa"
	"github.com/lexer/lexer/regex"
)

// AddContexts builds m.Contexts for the patterns, given by rule, that have trailing context.
// They are over the symbols of partition, unless that is nil. The error is a *limit.Blame, or
// else an error of NewTable.
func AddContexts(m *machine.Machine, patterns []regex.Pattern, partition *alphabet.Partition, budget *limit.Budget) error {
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
	t, err := partsTable(parts, entries, partition, m.Bytes, budget)
	if blame, ok := errors.AsType[*limit.Blame](err); ok {
		return &limit.Blame{Rule: owners[blame.Rule], Err: blame.Err}
	} else if err != nil {
		return err
	}

	m.Contexts = machine.Contexts{Table: t, Rules: make([]machine.Context, len(patterns))}
	tails := map[int]machine.Context{}
	for _, p := range pairs {
		c, ok := tails[p.tail]
		if !ok {
			c.Tail, c.TailAfterCR = t.Move(t.Entry[p.tail], 0), t.Move(t.Entry[p.tail], '\r')
			findWhole(&c, &t)
			tails[p.tail] = c
		}
		c.Head = t.Entry[p.head]
		m.Contexts.Rules[p.rule] = c
	}
	return nil
}

var (
	nothing   = &regex.Node{Op: regex.Concat}                                          // as a context, keeps a lazy head whole
	lastByte  = &regex.Node{Op: regex.Class, Ranges: []regex.Range{{Lo: 0, Hi: '\r'}}} // stands for the last byte of the head
	character = &regex.Node{Op: regex.Class, Ranges: []regex.Range{{Lo: 0, Hi: unicode.MaxRune}}}
	anyNext   = &regex.Node{Op: regex.Alt, Sub: []*regex.Node{character, {Op: regex.End}}}
	anything  = &regex.Node{Op: regex.Repeat, Min: 1, Max: -1, Sub: []*regex.Node{character}}
)

// partsTable compiles heads and tails. The error is a *limit.Blame of a part, or else an error
// of NewTable.
func partsTable(parts []regex.Pattern, entries [][]int32, partition *alphabet.Partition, bytes bool, budget *limit.Budget) (machine.Table, error) {
	n, err := nfa.Build(parts, bytes || partition != nil, budget)
	if err != nil {
		return machine.Table{}, err
	}
	for i := range n.Rules {
		n.Rules[i].Lazy = false // laziness has chosen the match; any split of it will do
	}
	d, err := dfa.Build(n, entries, budget)
	if err != nil {
		return machine.Table{}, err
	}
	for state, part := range d.Accept {
		d.Accept[state] = min(part, 0) // the entry tells which it is
	}
	minimize.Hopcroft(d)
	return NewTable(d, partition, bytes, budget)
}

// findWhole sets c.Whole, given the table of the contexts.
func findWhole(c *machine.Context, t *machine.Table) {
	if t.Outcome(c.Tail) != 0 || t.Outcome(c.TailAfterCR) != 0 {
		return // the context may be empty
	}
	var longer alphabet.Set // the last bytes of longer contexts
	type visit struct {
		state uint32
		inner bool // it comes after a byte of the context other than CR
	}
	seen := map[visit]bool{}
	for queue := []visit{{c.Tail, false}, {c.TailAfterCR, false}}; len(queue) > 0; queue = queue[1:] {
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
			c.Whole.Add(b, b)
		}
	}
}

// maxContextStates keeps findWhole, which is only for speed, from slowing Compile.
const maxContextStates = 64
