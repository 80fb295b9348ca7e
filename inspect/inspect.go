// Package inspect shows what a list of rules does: how large its automata are and
// what they look like, which rules can never match, what each rule really wins,
// and why a text is scanned as it is.
//
// Get an [Inspector] from lexer.Lexer.Inspect. Rules are known by their numbers,
// from 1, as in compile errors.
package inspect

import (
	"errors"
	"fmt"
	"slices"

	"github.com/lexer/lexer/dfa"
	"github.com/lexer/lexer/internal/compile"
	"github.com/lexer/lexer/internal/limit"
	"github.com/lexer/lexer/internal/machine"
	"github.com/lexer/lexer/nfa"
)

// An Inspector answers questions about one lexer. It builds what it needs when
// it is first asked, and is safe for concurrent use. The zero value has no sizes and
// no warnings, and its other methods return an error.
type Inspector compile.Handle

var errZeroInspector = errors.New("the Inspector is a zero value: get one from a Lexer's Inspect")

// A view is the inside of an Inspector.
type view struct {
	g      *compile.Grammar
	m      *machine.Machine
	budget limit.Budget // unspent
	nfa    func() *nfa.NFA
}

func (inspector *Inspector) view() *view {
	c := (*compile.Handle)(inspector).Compiled()
	return &view{c.Grammar, c.Machine, c.Budget, c.NFA}
}

// dfa returns the DFA as it was before it was minimized.
func (in *view) dfa() *dfa.DFA { return in.g.DFA(in.nfa(), new(in.budget)) }

// alone returns a table with an entry for each of the given rules of n by itself. Of a
// rule with Then, it has only the opener.
func (in *view) alone(n *nfa.NFA, rules []int32) (*machine.Table, error) {
	openers := nfa.NFA{States: n.States, Sets: n.Sets, Rules: slices.Clone(n.Rules)}
	entries := make([][]int32, len(rules))
	for i, rule := range rules {
		entries[i] = rules[i : i+1]
		openers.Rules[rule].Then = 0
	}
	budget := in.budget
	d, err := dfa.Build(&openers, entries, &budget)
	if err != nil {
		return nil, err
	}
	t, err := compile.NewTable(d, in.g.Partition, in.g.Bytes, &budget)
	return &t, err
}

func (in *view) start(state string) (int, error) {
	if in.m == nil {
		return 0, errZeroInspector
	}
	start, ok := in.m.Find(state)
	if !ok {
		return 0, fmt.Errorf("unknown state %q", state)
	}
	return start, nil
}

// Sizes counts the states of each automaton, without the dead state of a DFA.
// The counts include the states inside characters of several bytes.
//
// Compile adds those states last, so some rules compile whose earlier automata would
// be over its limits with them. For such rules, NFA and DFA are only lower bounds.
type Sizes struct {
	NFA, DFA, Minimized int
	Classes             int // of bytes that the DFA treats alike: the width of its table
}

// Sizes returns the sizes of the automata.
func (inspector *Inspector) Sizes() Sizes {
	in := inspector.view()
	if in.m == nil {
		return Sizes{}
	}
	sizes := Sizes{Minimized: in.m.States() - 1, Classes: in.m.Width - 1}
	wide, budget := in.g.OverBytes(), in.budget
	n := wide.NFA(&budget)
	if n == nil {
		n = in.nfa()
	} else if d := wide.DFA(n, &budget); d != nil {
		sizes.NFA, sizes.DFA = len(n.States), len(d.Next)-1
		return sizes
	}
	sizes.NFA, sizes.DFA = len(n.States), len(in.dfa().Next)-1+in.m.Tails
	return sizes
}

// String returns the sizes in one line.
func (s Sizes) String() string {
	return fmt.Sprintf("NFA: %d states; DFA: %d; minimized: %d; byte classes: %d", s.NFA, s.DFA, s.Minimized, s.Classes)
}
