// Package inspect shows what a list of rules does: how large its automata are and
// what they look like, which rules can never match, what each rule really wins,
// and why a text is scanned as it is.
//
// Get an [Inspector] from lexer.Lexer.Inspect. Rules are known by their numbers,
// from 1, as in compile errors.
package inspect

import (
	"fmt"
	"sync"

	"github.com/lexer/lexer/dfa"
	"github.com/lexer/lexer/internal/limit"
	"github.com/lexer/lexer/internal/machine"
	"github.com/lexer/lexer/internal/spec"
	"github.com/lexer/lexer/nfa"
)

// An Inspector answers questions about one lexer. It builds what it needs when
// it is first asked, and is safe for concurrent use.
type Inspector struct {
	g      *spec.Grammar
	m      *machine.Machine
	budget limit.Budget // unspent
	nfa    func() *nfa.NFA
}

// New implements lexer.Lexer.Inspect. The grammar has compiled within the budget,
// so its automata can be built again.
func New(g *spec.Grammar, m *machine.Machine, budget limit.Budget) *Inspector {
	return &Inspector{g, m, budget, sync.OnceValue(func() *nfa.NFA { return g.NFA(new(budget)) })}
}

// Parts implements package gen. It returns what the lexer was compiled to.
func Parts(in *Inspector) (*spec.Grammar, *machine.Machine) { return in.g, in.m }

func (in *Inspector) dfa() *dfa.DFA { return in.g.DFA(in.nfa(), new(in.budget)) }

// alone returns a DFA with an entry for each of clauses by itself.
func (in *Inspector) alone(clauses []int32) (*dfa.DFA, error) {
	entries := make([][]int32, len(clauses))
	for i := range clauses {
		entries[i] = clauses[i : i+1]
	}
	return dfa.Build(in.nfa(), entries, new(in.budget))
}

func (in *Inspector) start(state string) (int, error) {
	start, ok := in.m.Find(state)
	if !ok {
		return 0, fmt.Errorf("unknown state %q", state)
	}
	return start, nil
}

// Sizes counts the states of each automaton, without the dead state of a DFA.
// The automata read bytes, so a class beyond ASCII takes several states.
type Sizes struct {
	NFA, DFA, Minimized int
	Classes             int // of bytes that the DFA treats alike: the width of its table
}

// Sizes returns the sizes of the automata.
func (in *Inspector) Sizes() Sizes {
	d := in.dfa()
	return Sizes{len(in.nfa().States), len(d.Next) - 1, in.m.States() - 1, d.Classes}
}

// String returns the sizes in one line.
func (s Sizes) String() string {
	return fmt.Sprintf("NFA: %d states; DFA: %d; minimized: %d; byte classes: %d", s.NFA, s.DFA, s.Minimized, s.Classes)
}
