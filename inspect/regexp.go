package inspect

import (
	"errors"
	"fmt"
	"maps"
	"slices"

	"github.com/lexer/lexer/internal/notation"
)

// ErrTooLong reports that a regular expression would pass the length allowed.
var ErrTooLong = errors.New("the regular expression is too long")

// Regexp returns a pattern for the texts that a rule wins in a start state: the texts
// that it matches as a whole and no earlier rule does. Trailing context is part of
// the text. If the rule wins nothing, the pattern matches nothing.
//
// The pattern comes from the minimized DFA by state elimination, and can be
// exponentially longer. Beyond about maxLength bytes, Regexp returns ErrTooLong.
func (inspector *Inspector) Regexp(rule int, state string, maxLength int) (string, error) {
	in := inspector.view()
	start, err := in.start(state)
	if err != nil {
		return "", err
	}
	mine, first := map[int]bool{}, -1 // a Keywords call is several rules
	for i := range in.m.Rules {
		if in.g.Label(i).Number == rule {
			mine[i], first = true, i
		}
	}
	if first < 0 {
		return "", fmt.Errorf("there is no rule %d", rule)
	}
	g, ok := in.expressionGraph(row(&in.m.Table, in.m.Starts[start].Entry[in.g.Patterns[first].Place]), mine, maxLength)
	for ok && len(g.into) > 1 {
		ok = g.eliminate(g.cheapest())
	}
	if !ok {
		return "", ErrTooLong
	}
	if e, ok := g.from[source][sink]; ok {
		return e.Text, nil
	}
	return `[^\s\S]`, nil
}

// An expression is the pattern on an edge. The zero value matches the empty string.
type expression struct {
	notation.Expr
	last string // the class that the pattern ends with, if it does
}

func concat(a, b expression) expression {
	switch {
	case a.Text == "":
		return b
	case b.Text == "":
		return a
	}
	return expression{notation.Concat(a.Expr, b.Expr), b.last}
}

func either(a, b expression) expression {
	if a.Text == "" || b.Text == "" {
		return expression{Expr: notation.Repeat(concat(a, b).Expr, 0, 1)}
	}
	return expression{Expr: notation.Alt(a.Expr, b.Expr)}
}

// An expressionGraph is an automaton with an expression on each edge.
type expressionGraph struct {
	from map[int]map[int]expression
	into map[int]map[int]bool // has every state but source
	room int                  // each edge will end up in the result, so the edges share the result's limit of bytes
}

const source, sink = -1, -2

func (g *expressionGraph) add(from, to int, e expression) bool {
	if g.from[from] == nil {
		g.from[from] = map[int]expression{}
	}
	if g.into[to] == nil {
		g.into[to] = map[int]bool{}
	}
	if old, ok := g.remove(from, to); ok {
		e = either(old, e)
	}
	g.from[from][to], g.into[to][from], g.room = e, true, g.room-len(e.Text)
	return g.room >= 0
}

func (g *expressionGraph) remove(from, to int) (expression, bool) {
	e, ok := g.from[from][to]
	delete(g.from[from], to)
	delete(g.into[to], from)
	g.room += len(e.Text)
	return e, ok
}

// expressionGraph returns the part of the DFA that leads from entry to one of rules.
func (in *view) expressionGraph(entry int, rules map[int]bool, maxLength int) (*expressionGraph, bool) {
	w, useful := tableWalker(&in.m.Table), in.leadingTo(rules)
	g := &expressionGraph{map[int]map[int]expression{}, map[int]map[int]bool{sink: {}}, maxLength}
	if entry < 0 || !useful[entry] {
		return g, true
	}
	// The numbers of the states order the alternatives, so they do not depend on the table's layout.
	number := make([]int, len(useful))
	for i, state := range in.reachable() {
		number[row(&in.m.Table, state)] = i
	}
	var empty expression
	g.add(source, number[entry], empty)
	for queue := []int{entry}; len(queue) > 0 && g.room >= 0; queue = queue[1:] {
		state := queue[0]
		if rules[accepted(&in.m.Table, state)] {
			g.add(number[state], sink, empty)
		}
		for _, e := range w.edges(state) {
			if !useful[e.to] {
				continue
			}
			if g.into[number[e.to]] == nil {
				queue = append(queue, e.to)
			}
			if e.ranges != nil {
				class := w.class(e.ranges, 0)
				g.add(number[state], number[e.to], expression{notation.Expr{Text: class}, class})
			}
			if e.end {
				g.add(number[state], number[e.to], expression{Expr: notation.Expr{Text: `\z`}})
			}
		}
	}
	return g, g.room >= 0
}

// leadingTo returns, by state, whether some text leads from it to one of rules.
func (in *view) leadingTo(rules map[int]bool) []bool {
	useful := make([]bool, in.m.States()-1)
	before := make([][]int, len(useful))
	var queue []int
	for state := range useful {
		for _, to := range in.m.Cells[(state+1)*in.m.Width:][1:in.m.Width] {
			if next := row(&in.m.Table, to); next >= 0 && (before[next] == nil || before[next][len(before[next])-1] != state) {
				before[next] = append(before[next], state)
			}
		}
		if useful[state] = rules[accepted(&in.m.Table, state)]; useful[state] {
			queue = append(queue, state)
		}
	}
	for ; len(queue) > 0; queue = queue[1:] {
		for _, state := range before[queue[0]] {
			if !useful[state] {
				useful[state], queue = true, append(queue, state)
			}
		}
	}
	return useful
}

// cheapest returns the state whose elimination makes the fewest edges.
func (g *expressionGraph) cheapest() int {
	best, least := sink, 0
	for state, into := range g.into {
		in, out := len(into), len(g.from[state])
		if into[state] {
			in, out = in-1, out-1
		}
		if state != sink && (best == sink || in*out < least || in*out == least && state < best) {
			best, least = state, in*out
		}
	}
	return best
}

// eliminate replaces each path through state with one edge.
func (g *expressionGraph) eliminate(state int) bool {
	loop, loops := g.remove(state, state)
	targets := slices.Sorted(maps.Keys(g.from[state]))
	exits := make([]expression, len(targets))
	for i, to := range targets {
		exits[i], _ = g.remove(state, to)
	}
	for _, from := range slices.Sorted(maps.Keys(g.into[state])) {
		path, _ := g.remove(from, state)
		if loops && path.last == loop.Text && loop.Binding == notation.Atom {
			path = expression{Expr: notation.Expr{Text: path.Text + "+", Binding: notation.Concatenation}}
		} else if loops {
			path = concat(path, expression{Expr: notation.Repeat(loop.Expr, 0, -1)})
		}
		for i, to := range targets {
			if !g.add(from, to, concat(path, exits[i])) {
				return false
			}
		}
	}
	delete(g.into, state)
	return true
}
