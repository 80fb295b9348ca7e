package inspect

import (
	"slices"

	"github.com/lexer/lexer/dfa"
	"github.com/lexer/lexer/nfa"
	"github.com/lexer/lexer/regex"
)

// This file holds back the warnings about a lex file that would be wrong in lex itself.

// markRejected sets wins for the rules that REJECT can pass a text on to.
func (in *view) markRejected(wins []bool) {
	rejects := func(clause int32) bool { return in.g.Rejects(in.g.Clauses[clause]) }
	if !slices.ContainsFunc(in.g.Members, func(members []int32) bool { return slices.ContainsFunc(members, rejects) }) {
		return
	}
	// Take away each rule with REJECT that wins anything, and see which rules win then.
	// Repeat until no rule with REJECT wins.
	entries := in.g.Entries()
	budget := in.budget
	for {
		for i := range entries {
			entries[i] = slices.DeleteFunc(entries[i], func(c int32) bool { return rejects(c) && wins[in.g.Clauses[c]] })
		}
		d, err := dfa.Build(in.nfa(), entries, &budget)
		if err != nil { // the DFA is too large, so assume that every rule can match
			for rule := range wins {
				wins[rule] = true
			}
			return
		}
		more := false
		for _, c := range d.Accept {
			if c >= 0 && int(c) < len(in.g.Clauses) {
				more = more || rejects(c)
				wins[in.g.Clauses[c]] = true
			}
		}
		if !more {
			return
		}
	}
}

// hasEmptyHead reports whether lexfile has split rule in two, so that the next rule
// matches its trailing context after an empty head.
func (in *view) hasEmptyHead(rule int) bool {
	next := rule + 1
	return next < len(in.g.Rules) && in.g.Implicit[next] && in.g.Label(next).Number == in.g.Label(rule).Number
}

// emptyMatters reports whether it is likely a mistake that a rule's head can be empty.
// In a lex file the default rule's one byte beats an empty match, so it is a mistake there
// only if the rule's trailing context would win by itself.
func (in *view) emptyMatters(rule, start int) bool {
	pattern := in.g.Symbolic[rule]
	if in.g.Label(rule).Where == "" {
		return true
	}
	if pattern.Context == nil || in.hasEmptyHead(rule) {
		return false
	}
	n, err := nfa.Build([]regex.Pattern{{Head: pattern.Context}}, in.g.Bytes || in.g.Partition != nil, new(in.budget))
	if err != nil || n.Rules[0].Void {
		return false
	}
	alone, err := in.alone(n, []int32{0})
	if err != nil {
		return false
	}
	state := in.m.Starts[start].Entry[pattern.Place]
	symbols := example(alone, alone.Entry[0])
	winner, _ := in.winnerOf(symbols, state)
	for _, c := range []byte(spelled(symbols)) {
		state = in.m.Move(state, int(c))
	}
	return in.m.Outcome(state) == 0 || winner > rule
}
