package compile

import (
	"errors"
	"fmt"
	"slices"

	"github.com/lexer/lexer/internal/spec"
)

// order sets the clauses, and each start state's members and EOF rule.
func (r *resolver[K, A]) order() {
	r.Members, r.Includes = make([][]int32, len(r.Starts)), make([][]int, len(r.Starts))
	own := make([][]int, len(r.Starts)) // by state: its entries of r.list
	for i := range r.list {
		for _, name := range r.list[i].States {
			own[r.states[name]] = append(own[r.states[name]], i)
		}
	}

	fallback, otherwise := -1, r.ownOtherwise()
	for i := 0; i < len(r.list) && !r.spent; i++ {
		switch entry := &r.list[i]; {
		case entry.Form == spec.Include:
			for _, included := range r.splice(i, own) {
				r.rank(included, entry.States)
			}
		case entry.Form == spec.Otherwise:
		case entry.Form == spec.Unmatched && fallback >= 0:
			r.fault(entry.Label(), errors.New("an earlier Unmatched applies in every state"))
		case entry.Form == spec.Unmatched:
			fallback = i
		default:
			r.rank(i, entry.States)
		}
	}
	r.rankOtherwise(otherwise)
	if fallback >= 0 {
		all := make([]string, len(r.Starts))
		for i, start := range r.Starts {
			all[i] = start.Name
		}
		r.rank(fallback, all)
	}
	r.Owners = slices.Clip(r.Clauses)
	for _, rule := range r.Clauses {
		if r.Patterns[rule].Then != nil {
			r.Owners = append(r.Owners, rule)
		}
	}
}

// rank gives an entry of r.list the next priority in each of states.
func (r *resolver[K, A]) rank(entry int, states []string) {
	const memberCost = 32
	if r.spent {
		return
	}
	if err := r.budget.Spend(len(states)*memberCost, len(states)); err != nil {
		r.fault(r.list[entry].Label(), err)
		return
	}
	rule, clause := r.index[entry], int32(len(r.Clauses))
	if r.Patterns[rule].Head != nil {
		r.Clauses = append(r.Clauses, rule)
	}
	for _, name := range states {
		state := r.states[name]
		switch members := r.Members[state]; {
		case r.list[entry].Form == spec.EOF && r.Starts[state].EOF < 0:
			r.Starts[state].EOF = rule
		case r.Patterns[rule].Head != nil && (len(members) == 0 || members[len(members)-1] != clause):
			r.Members[state] = append(members, clause)
		}
	}
}

// splice returns the entries that an Include stands for, in order.
func (r *resolver[K, A]) splice(include int, own [][]int) (entries []int) {
	seen := map[int]bool{}
	var visit func(i int)
	visit = func(i int) {
		entry := &r.list[i]
		if seen[i] || r.spent || entry.Form == spec.Unmatched || entry.Form == spec.Otherwise {
			return
		}
		seen[i] = true
		if err := r.budget.Spend(16*len(r.list[include].States), 8); err != nil {
			r.fault(entry.Label(), err)
		}
		state, known := r.states[entry.Text]
		switch {
		case entry.Form != spec.Include:
			entries = append(entries, i)
		case !known:
			r.fault(entry.Label(), unknownState(entry.Text))
		case slices.Contains(r.list[include].States, entry.Text):
			r.fault(r.list[include].Label(), fmt.Errorf("state %q includes itself", entry.Text))
		default:
			for _, name := range r.list[include].States {
				r.Includes[r.states[name]] = append(r.Includes[r.states[name]], state)
			}
			for _, j := range own[state] {
				visit(j)
			}
		}
	}
	visit(include)
	return entries
}
