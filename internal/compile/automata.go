package compile

import (
	"errors"
	"maps"
	"slices"

	"github.com/lexer/lexer/dfa"
	"github.com/lexer/lexer/internal/alphabet"
	"github.com/lexer/lexer/internal/limit"
	"github.com/lexer/lexer/internal/machine"
	"github.com/lexer/lexer/internal/spec"
	"github.com/lexer/lexer/nfa"
	"github.com/lexer/lexer/regex"
)

// Narrow chooses the symbols that the automata are built over.
func (g *Grammar) Narrow(budget *limit.Budget) {
	g.Symbolic = g.Patterns
	if !g.Bytes {
		g.Symbolic, g.Partition = alphabet.Narrow(g.Patterns, budget)
	}
}

// OverBytes returns a copy of g as it would be if Narrow had found no partition.
func (g *Grammar) OverBytes() *Grammar {
	wide := *g
	wide.Symbolic, wide.Partition = g.Patterns, nil
	return &wide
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
			g.Faults = append(g.Faults, spec.Fault{Label: g.Label(rule), Offset: -1, Err: errors.New(why)})
		}
	}
	return n
}

// commit tells n which clauses each clause puts out where it matches. The words of Keywords
// are one rule to their writer, so they still compete with each other. Every rule puts out
// Otherwise.
func (g *Grammar) commit(n *nfa.NFA) {
	next, otherwise := len(g.Clauses), 0
	for c, rule := range slices.Backward(g.Clauses) {
		if c+1 < len(g.Clauses) && g.Numbers[g.Clauses[c+1]] != g.Numbers[rule] {
			next = c + 1
		}
		switch {
		case g.Rules[rule].Otherwise:
			otherwise = c
		case g.Rules[rule].Commits:
			n.Rules[c].Excludes = int32(next)
		default:
			n.Rules[c].Excludes = int32(otherwise)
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

// allEntries returns Entries, and after them an entry for the sequel of each rule with Then:
// the pattern that follows its opener.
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
	t, err := NewTable(d, g.Partition, g.Bytes, budget)
	markOpened(&t, len(g.Rules))
	return t, err
}
