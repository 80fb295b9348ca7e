package spec

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"reflect"
	"slices"

	"github.com/lexer/lexer/dfa"
	"github.com/lexer/lexer/internal/alphabet"
	"github.com/lexer/lexer/internal/limit"
	"github.com/lexer/lexer/internal/machine"
	"github.com/lexer/lexer/nfa"
	"github.com/lexer/lexer/regex"
)

// A Grammar is a List with its patterns parsed and its names resolved.
//
// A clause is one place of a rule in the order of priority. A rule has one for
// where it is written, and one for each Include that splices it in elsewhere.
// The automata are built from clauses.
type Grammar struct {
	machine.Machine // but for its tables
	Bytes           bool
	HasLayout       bool
	Indents         bool  // the rules have Indentation
	Entered         []int // start states that the parser or an action is said to enter
	Faults          []Fault

	// By rule.
	Patterns []regex.Pattern // without a Head for EOF, and after a fault
	Implicit []bool          // it is for unmatched text, or nobody wrote it
	Enters   [][]int         // start states that its action may switch to
	Numbers  []int           // see Rule.Number
	Label    func(rule int) Label
	Rejects  func(rule int) bool
	Plain    func(rule int) *Plain
	Kind     func(rule int) reflect.Value

	Declared []Call // by start state: the first In that names it

	// Foreign returns a Fault, which is only a warning, for each class in a
	// definition or a rule that seems written for another dialect.
	Foreign func() []Fault

	// Openings returns, by rule, the ways to cut a pattern that could be written with Then.
	Openings func() [][]regex.Opening

	Clauses  []int     // by clause: the rule
	Owners   []int     // likewise, by rule of the NFA: after the clauses come their sequels
	Members  [][]int32 // by start state: the clauses, in order
	Includes [][]int   // by start state: those whose rules it has through Include

	// Set by Narrow.
	Partition *alphabet.Partition // nil if the automata are built over bytes
	Symbolic  []regex.Pattern     // Patterns, over its symbols
}

// Narrow chooses the symbols that the automata are built over.
func (g *Grammar) Narrow(budget *limit.Budget) {
	g.Symbolic = g.Patterns
	if !g.Bytes {
		g.Symbolic, g.Partition = alphabet.Narrow(g.Patterns, budget)
	}
}

// ByClause returns patterns, which are given by rule, by clause.
func (g *Grammar) ByClause(patterns []regex.Pattern) []regex.Pattern {
	list := make([]regex.Pattern, len(g.Clauses))
	for c, rule := range g.Clauses {
		list[c] = patterns[rule]
	}
	return list
}

// NFA builds the automaton of every clause, and adds a fault for each rule that
// turns out to match nothing.
func (g *Grammar) NFA(budget *limit.Budget) *nfa.NFA {
	n, err := nfa.Build(g.ByClause(g.Symbolic), g.Bytes || g.Partition != nil, budget)
	if err != nil {
		g.Blame(err, g.Owners)
		return nil
	}
	g.commit(n)
	reported := map[int]bool{}
	for c, rule := range g.Owners {
		if r := n.Rules[c]; r.Void && !reported[rule] {
			reported[rule] = true
			why := "matches nothing"
			if r.Sequel {
				why = "the pattern of Then matches nothing"
			} else if r.Nullable {
				why = "matches only the empty string, and a token is never empty"
			}
			g.Faults = append(g.Faults, Fault{g.Label(rule), -1, errors.New(why)})
		}
	}
	return n
}

// commit sets the clauses that each one excludes. The words of Keywords are one rule to
// their writer, so they still compete with each other.
func (g *Grammar) commit(n *nfa.NFA) {
	next := len(g.Clauses)
	for c, rule := range slices.Backward(g.Clauses) {
		if c+1 < len(g.Clauses) && g.Numbers[g.Clauses[c+1]] != g.Numbers[rule] {
			next = c + 1
		}
		if g.Rules[rule].Commits {
			n.Rules[c].Excludes = int32(next)
		}
	}
}

// Entries returns the clauses of each entry of the DFA: for each start state,
// one for each regex.Place.
func (g *Grammar) Entries() [][]int32 {
	var entries [][]int32
	for _, members := range g.Members {
		for place := range regex.Place(machine.Places) {
			entries = append(entries, slices.DeleteFunc(slices.Clone(members), func(c int32) bool {
				return g.Patterns[g.Clauses[c]].Place > place
			}))
		}
	}
	return entries
}

// allEntries is Entries, and then a sequel of each rule with Then, by itself.
func (g *Grammar) allEntries() [][]int32 {
	sequels := map[int]int32{}
	for i := len(g.Clauses); i < len(g.Owners); i++ {
		sequels[g.Owners[i]] = int32(i)
	}
	entries := g.Entries()
	for _, rule := range slices.Sorted(maps.Keys(sequels)) {
		entries = append(entries, []int32{sequels[rule]})
	}
	return entries
}

// DFA determinizes n, the result of NFA. Its states accept rules, not clauses. The
// opener of rule r is accepted as len(g.Rules) + r.
func (g *Grammar) DFA(n *nfa.NFA, budget *limit.Budget) *dfa.DFA {
	d, err := dfa.Build(n, g.allEntries(), budget)
	if err != nil {
		g.Blame(err, g.Owners)
		return nil
	}
	for s, c := range d.Accept {
		if c < 0 {
			continue
		}
		d.Accept[s] = int32(g.Owners[c])
		if n.Rules[c].Then != 0 {
			d.Accept[s] += int32(len(g.Rules))
		}
	}
	return d
}

// Spell lays out d, the result of DFA, as a table over bytes.
func (g *Grammar) Spell(d *dfa.DFA, budget *limit.Budget) (machine.Table, error) {
	t, err := machine.NewTable(d, g.Partition, g.Bytes, budget)
	t.MarkOpened(len(g.Rules))
	return t, err
}

// BlameTable adds the fault for err, an error of Spell. Only the subset construction
// can tell which rule makes the most states, so it runs again until half is spent.
func (g *Grammar) BlameTable(err error, n *nfa.NFA, half *limit.Budget) {
	_, again := dfa.Build(n, g.allEntries(), half)
	if blame, ok := errors.AsType[*limit.Blame](again); ok {
		err = &limit.Blame{Rule: blame.Rule, Err: err}
	}
	g.Blame(err, g.Owners)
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
