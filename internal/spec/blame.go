package spec

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/lexer/lexer/dfa"
	"github.com/lexer/lexer/internal/limit"
	"github.com/lexer/lexer/internal/machine"
	"github.com/lexer/lexer/nfa"
)

// BlameTable adds the fault for err, an error of Spell. The states that spelling adds belong
// to no rule, so it builds the automata over bytes, until half of the limits tells which it is.
func (g *Grammar) BlameTable(err error, limits limit.Budget) {
	half := limits.Half()
	n, again := nfa.Build(g.ByClause(g.Patterns), g.Bytes, half)
	if again == nil {
		g.commit(n)
		_, again = dfa.Build(n, g.allEntries(), half)
	}
	if blame, ok := errors.AsType[*limit.Blame](again); ok {
		err = &limit.Blame{Rule: blame.Rule, Err: err}
	}
	g.Blame(err, g.Owners)
}

// BlameContexts is BlameTable for an error of m.AddContexts.
func (g *Grammar) BlameContexts(err error, m *machine.Machine, limits limit.Budget) {
	if _, ok := errors.AsType[*limit.Blame](err); ok {
		g.Blame(err, nil)
		return
	}
	blame, ok := errors.AsType[*limit.Blame](m.AddContexts(g.Patterns, nil, limits.Half()))
	if !ok {
		g.BlameTable(err, limits) // the main table has left too little
		return
	}
	g.Blame(&limit.Blame{Rule: blame.Rule, Err: err}, nil)
}

// Blame adds the fault for a *limit.Blame. If rules is not nil, it translates
// the index of the blame.
func (g *Grammar) Blame(err error, rules []int) {
	label := Label{Name: "rules"}
	if blame, ok := errors.AsType[*limit.Blame](err); ok && blame.Rule >= 0 {
		rule := blame.Rule
		if rules != nil {
			rule = rules[rule]
		}
		label, err = g.Label(rule), blame.Err
	}
	g.Faults = append(g.Faults, Fault{label, -1, tooLarge(err)})
}

func tooLarge(err error) error { return fmt.Errorf("the automaton is too large: %w", err) }

// SortedFaults returns the faults in the order of the rules.
func (g *Grammar) SortedFaults() []Fault {
	return slices.SortedStableFunc(slices.Values(g.Faults), func(a, b Fault) int { return cmp.Compare(a.Number, b.Number) })
}
