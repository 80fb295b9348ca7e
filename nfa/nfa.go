// Package nfa builds a nondeterministic automaton over bytes from syntax
// trees, by Thompson's construction.
//
// It is the second stage of lexer.Compile, between packages regex and dfa. Where it can,
// Compile first replaces each class of characters that the rules tell apart with one
// byte, and spells the classes in UTF-8 only after the DFA is minimized.
package nfa

import (
	"slices"

	"github.com/lexer/lexer/internal/alphabet"
	"github.com/lexer/lexer/internal/limit"
	"github.com/lexer/lexer/regex"
)

// An NFA holds one automaton for each rule, side by side.
type NFA struct {
	States []State        // the states of one rule are adjacent, and rules are in order
	Sets   []alphabet.Set // the labels of the edges, with no label twice
	Rules  []Rule         // a rule for each pattern, and then a Sequel for each pattern with a Then
}

// A State has edges, or has ε-moves, or accepts.
type State struct {
	Edges   []Edge
	Epsilon []int32 // in order of preference
	Rule    int32   // the rule that the state belongs to
	NoCR    bool    // the state cannot be entered right after a CR
}

// An Edge moves to state To on any symbol in Sets[Set].
type Edge struct{ Set, To int32 }

// A Rule is the automaton of one pattern.
type Rule struct {
	Start, Accept int32
	Lazy          bool // the order of preference decides how much the rule matches
	Void          bool // the rule matches nothing, or only the empty string
	Nullable      bool // as written, its head also matches the empty string
	Lookahead     bool // the last symbol that the rule reads does not count towards the length of its match

	// Where this rule matches, no rule with an index of Excludes or more can win.
	// Zero excludes no rule.
	Excludes int32

	// Where this rule wins, the rule with the index Then goes on with the token; zero means
	// that there is no such rule. The rule that goes on is a Sequel: it competes with no
	// other rule, and may match the empty string.
	Then   int32
	Sequel bool
}

// The bytes that a state and an edge cost the budget, with room for the slices' growth.
const (
	stateCost = 384
	edgeCost  = 8
)

type builder struct {
	NFA
	bytes   bool
	budget  *limit.Budget
	err     error // once set, the automaton is abandoned
	sets    map[alphabet.Set]int32
	classes map[string]fragment // the fragment of each class so far, by its encoded ranges
	lazy    bool                // the current rule has a lazy quantifier
}

// Build returns the automata of patterns. No automaton lets its pattern's head match the
// empty string. With bytes set, a pattern's characters are bytes; otherwise they are
// encoded in UTF-8. A nil budget is the default of lexer.Compile. The only error
// is that the budget ran out, and wraps a *lexer.LimitError.
func Build(patterns []regex.Pattern, bytes bool, budget *limit.Budget) (*NFA, error) {
	b := &builder{bytes: bytes, budget: limit.OrDefault(budget), sets: map[alphabet.Set]int32{}, classes: map[string]fragment{}}
	b.Rules = make([]Rule, 0, len(patterns))
	largest, largestSize := 0, 0
	var sequels []*regex.Node
	for i := 0; i < len(patterns)+len(sequels); i++ {
		before := len(b.States)
		if i < len(patterns) {
			b.rule(patterns[i])
		} else {
			b.sequel(sequels[i-len(patterns)])
		}
		if size := len(b.States) - before; size > largestSize {
			largest, largestSize = i, size
		}
		if b.err != nil {
			return nil, &limit.Blame{Rule: largest, Err: b.err}
		}
		if i < len(patterns) && patterns[i].Then != nil {
			b.Rules[i].Excludes = int32(i + 1)
			b.Rules[i].Then = int32(len(patterns) + len(sequels))
			sequels = append(sequels, patterns[i].Then)
		}
	}
	return &b.NFA, nil
}

func (b *builder) rule(p regex.Pattern) {
	if p.Head == nil {
		p.Head = &regex.Node{Op: regex.Class} // which matches nothing
	}
	b.lazy = false
	r := Rule{Accept: b.add(State{}), Nullable: nullable(p.Head), Lookahead: p.Lookahead}
	headEnd := r.Accept
	if p.Context != nil {
		headEnd = b.compile(p.Context, r.Accept)
	}
	r.Start = b.compile(p.Head, headEnd)
	r.Lazy = b.lazy
	if b.err != nil {
		return
	}
	if r.Nullable {
		// A lazy rule that prefers the empty string drops the paths that it prefers less.
		r.Start = b.add(State{Epsilon: b.firstSteps(r.Start, headEnd, r.Lazy && p.Context == nil)})
	}
	r.Void = !b.reaches(r.Start, r.Accept)
	b.Rules = append(b.Rules, r)
}

func (b *builder) sequel(n *regex.Node) {
	b.lazy = false
	r := Rule{Accept: b.add(State{}), Sequel: true}
	r.Start = b.compile(n, r.Accept)
	r.Lazy = b.lazy
	r.Void = b.err == nil && !b.reaches(r.Start, r.Accept)
	b.Rules = append(b.Rules, r)
}

func (b *builder) add(s State) int32 {
	if b.err == nil {
		b.err = b.budget.Spend(stateCost+len(s.Edges)*edgeCost, 16+len(s.Edges))
	}
	s.Rule = int32(len(b.Rules))
	if len(b.States) == cap(b.States) {
		b.States = slices.Grow(b.States, max(len(b.States), 4*cap(b.Rules))) // append would copy them more often
	}
	b.States = append(b.States, s)
	return int32(len(b.States) - 1)
}

// compile adds the states that match n and then go on to next, and returns
// the first of them.
func (b *builder) compile(n *regex.Node, next int32) int32 {
	if b.err == nil {
		b.err = b.budget.Spend(0, 1)
	}
	if b.err != nil {
		return next
	}
	switch n.Op {
	case regex.Class:
		return b.class(n.Ranges, next)
	case regex.End:
		return b.step(alphabet.Of(alphabet.End, alphabet.End), next)
	case regex.NoCR:
		return b.add(State{Epsilon: []int32{next}, NoCR: true})
	case regex.Concat:
		for _, sub := range slices.Backward(n.Sub) {
			next = b.compile(sub, next)
		}
		return next
	case regex.Alt:
		starts := make([]int32, len(n.Sub))
		for i, sub := range n.Sub {
			starts[i] = b.compile(sub, next)
		}
		return b.add(State{Epsilon: starts})
	}
	return b.repeat(n, next)
}

// repeat writes x{2,} as xx+ and x{1,3} as x(x(x)?)?. These are the shapes that
// package regexp gives them, so a lazy rule prefers what regexp prefers.
func (b *builder) repeat(n *regex.Node, next int32) int32 {
	b.lazy = b.lazy || n.Lazy
	choice := func(again, leave int32) []int32 {
		if n.Lazy {
			return []int32{leave, again}
		}
		return []int32{again, leave}
	}
	x, start, copies := n.Sub[0], next, n.Min
	if n.Max < 0 {
		loop := b.add(State{})
		start = b.compile(x, loop)
		b.States[loop].Epsilon = choice(start, next)
		switch {
		case n.Min > 0:
			copies--
		case nullable(x):
			start = b.add(State{Epsilon: choice(start, next)})
		default:
			start = loop
		}
	}
	for i := n.Min; i < n.Max && b.err == nil; i++ {
		start = b.add(State{Epsilon: choice(b.compile(x, start), next)})
	}
	for range copies {
		start = b.compile(x, start)
	}
	return start
}

// step adds a state that moves to next on the symbols of set.
func (b *builder) step(set alphabet.Set, next int32) int32 {
	return b.add(State{Edges: []Edge{{b.intern(set), next}}})
}

func (b *builder) intern(set alphabet.Set) int32 {
	i, ok := b.sets[set]
	if !ok {
		i = int32(len(b.Sets))
		b.sets[set] = i
		b.Sets = append(b.Sets, set)
	}
	return i
}

func nullable(n *regex.Node) bool {
	switch n.Op {
	case regex.Concat:
		return !slices.ContainsFunc(n.Sub, func(s *regex.Node) bool { return !nullable(s) })
	case regex.Alt:
		return slices.ContainsFunc(n.Sub, nullable)
	case regex.Repeat:
		return n.Min == 0 || nullable(n.Sub[0])
	}
	return false
}

// firstSteps lists the states with edges that ε-moves lead to from start
// without passing end, in order of preference. With cut, it leaves out the states
// that are less preferred than end.
func (b *builder) firstSteps(start, end int32, cut bool) []int32 {
	var steps []int32
	seen := map[int32]bool{}
	for stack := []int32{start}; len(stack) > 0; {
		s := stack[len(stack)-1]
		stack = stack[:len(stack)-1]
		if s == end && cut {
			break
		}
		if s == end || seen[s] {
			continue
		}
		seen[s] = true
		if len(b.States[s].Edges) > 0 {
			steps = append(steps, s)
		}
		for _, to := range slices.Backward(b.States[s].Epsilon) {
			stack = append(stack, to)
		}
	}
	return steps
}

// reaches reports whether any input leads from start to accept, which is the
// first state of the last rule.
func (b *builder) reaches(start, accept int32) bool {
	seen := make([]bool, len(b.States)-int(accept))
	for stack := []int32{start}; len(stack) > 0 && !seen[0]; {
		s := stack[len(stack)-1]
		stack = stack[:len(stack)-1]
		if seen[s-accept] {
			continue
		}
		seen[s-accept] = true
		stack = append(stack, b.States[s].Epsilon...)
		for _, e := range b.States[s].Edges {
			stack = append(stack, e.To)
		}
	}
	return seen[0]
}
