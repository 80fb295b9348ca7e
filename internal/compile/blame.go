package compile

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/lexer/lexer/dfa"
	"github.com/lexer/lexer/internal/limit"
	"github.com/lexer/lexer/internal/machine"
	"github.com/lexer/lexer/internal/spec"
	"github.com/lexer/lexer/nfa"
)

// BlameTable adds the fault for err, an error of Spell. The states that spelling adds belong
// to no rule. So it builds the automata again over bytes, with half of the limits, and blames
// the rule that exceeds those.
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

// BlameContexts adds the fault for err, an error of AddContexts, in the way of BlameTable.
func (g *Grammar) BlameContexts(err error, m *machine.Machine, limits limit.Budget) {
	if _, ok := errors.AsType[*limit.Blame](err); ok {
		g.Blame(err, nil)
		return
	}
	blame, ok := errors.AsType[*limit.Blame](AddContexts(m, g.Patterns, nil, limits.Half()))
	if !ok {
		g.BlameTable(err, limits) // the main table has left too little
		return
	}
	g.Blame(&limit.Blame{Rule: blame.Rule, Err: err}, nil)
}

// Blame adds the fault for an error at a limit. If err is a *limit.Blame, the fault names its
// rule, which is rules[blame.Rule] unless rules is nil.
func (g *Grammar) Blame(err error, rules []int) {
	label := spec.Label{Name: "rules"}
	if blame, ok := errors.AsType[*limit.Blame](err); ok && blame.Rule >= 0 {
		rule := blame.Rule
		if rules != nil {
			rule = rules[rule]
		}
		label, err = g.Label(rule), blame.Err
	}
	g.Faults = append(g.Faults, spec.Fault{Label: label, Offset: -1, Err: tooLarge(err)})
}

func tooLarge(err error) error { return fmt.Errorf("the automaton is too large: %w", err) }

// SortedFaults returns the faults in the order of the rules.
func (g *Grammar) SortedFaults() []spec.Fault {
	return slices.SortedStableFunc(slices.Values(g.Faults), func(a, b spec.Fault) int { return cmp.Compare(a.Number, b.Number) })
}
