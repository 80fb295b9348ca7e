package inspect

import (
	"bufio"
	"fmt"
	"io"
	"strconv"
	"strings"
	"unicode"

	"github.com/lexer/lexer/internal/machine"
	"github.com/lexer/lexer/nfa"
)

// A Stage is one of the automata that Compile builds.
type Stage int

const (
	Minimized Stage = iota
	DFA
	NFA
)

// A drawing is what draw needs to know of an NFA or a DFA.
type drawing struct {
	*walker
	entries  [][]int                                 // for each start state, by place: the first states
	accepted func(state int) (rule int, opened bool) // the rule is -1 if there is none
	epsilon  func(state int) []int32                 // nil for a DFA
}

// WriteDOT writes an automaton in the language of Graphviz. Edges are labelled
// with characters, so the states inside a multi-byte character are not drawn.
func (inspector *Inspector) WriteDOT(w io.Writer, stage Stage) error {
	in := inspector.view()
	if in.m == nil {
		return errZeroInspector
	}
	var d drawing
	switch stage {
	case Minimized:
		d = tableDrawing(&in.m.Table)
	case DFA:
		table, err := in.g.Spell(in.dfa(), new(in.budget))
		if err != nil {
			return fmt.Errorf("the DFA is too large to draw: %w", err)
		}
		d = tableDrawing(&table)
	case NFA:
		n, err := nfa.Build(in.g.ByClause(in.g.Patterns), in.g.Bytes, new(in.budget)) // a walker reads bytes
		if err != nil {
			return fmt.Errorf("the NFA is too large to draw: %w", err)
		}
		d = in.nfaDrawing(n)
	default:
		return fmt.Errorf("unknown stage %d", stage)
	}
	out := bufio.NewWriter(w)
	in.draw(out, d, stage)
	return out.Flush()
}

func tableDrawing(t *machine.Table) drawing {
	d := drawing{walker: tableWalker(t)}
	d.accepted = func(state int) (int, bool) {
		if outcome := t.Outcome(uint32((state + 1) * t.Width)); outcome&machine.Opened != 0 {
			return outcome.Rule(), true
		}
		return accepted(t, state), false
	}
	for _, entry := range t.Entry {
		d.entries = append(d.entries, []int{row(t, entry)})
	}
	return d
}

func (in *view) nfaDrawing(n *nfa.NFA) drawing {
	d := drawing{
		walker: newWalker(in.m.Bytes, func(state, symbol int) int {
			for _, e := range n.States[state].Edges {
				if n.Sets[e.Set].Has(symbol) {
					return int(e.To)
				}
			}
			return -1
		}),
		accepted: func(state int) (int, bool) {
			if clause := n.States[state].Rule; int(n.Rules[clause].Accept) == state {
				return in.g.Owners[clause], n.Rules[clause].Then != 0
			}
			return -1, false
		},
		epsilon: func(state int) []int32 {
			if r := n.Rules[n.States[state].Rule]; int(r.Accept) == state && r.Then != 0 {
				return []int32{n.Rules[r.Then].Start}
			}
			return n.States[state].Epsilon
		},
	}
	for _, clauses := range in.g.Entries() {
		var starts []int
		for _, c := range clauses {
			starts = append(starts, int(n.Rules[c].Start))
		}
		d.entries = append(d.entries, starts)
	}
	return d
}

func (in *view) draw(out io.Writer, d drawing, stage Stage) {
	fmt.Fprint(out, "digraph lexer {\n\trankdir=LR;\n\tnode [shape=circle, fontname=Helvetica];\n\tedge [fontname=Courier];\n")
	var order []int // the states, in the order in which arrows reach them
	number := map[int]int{}
	arrow := func(from string, to int, label string) {
		if _, ok := number[to]; !ok {
			number[to], order = len(order), append(order, to)
		}
		fmt.Fprintf(out, "\t%s -> %d [label=%s];\n", from, number[to], dotString(label))
	}

	for i, start := range in.m.Starts {
		name := "start" + strconv.Itoa(i)
		fmt.Fprintf(out, "\t%s [shape=plaintext, label=%s];\n", name, dotString(start.Name))
		drawn := map[int]bool{-1: true}
		for place, label := range [machine.Places]string{"", "^", `\A`} {
			for _, state := range d.entries[i*machine.Places+place] {
				if !drawn[state] {
					drawn[state] = true
					arrow(name, state, label)
				}
			}
		}
	}
	for i := 0; i < len(order); i++ {
		state, name := order[i], strconv.Itoa(i)
		if rule, opened := d.accepted(state); opened {
			label := in.g.Label(rule)
			caption := fmt.Sprintf("%s (opened)\nrule %d", label.Name, label.Number)
			fmt.Fprintf(out, "\t%s [shape=box, style=\"rounded,dashed\", label=%s];\n", name, dotString(caption))
		} else if rule >= 0 {
			fmt.Fprintf(out, "\t%s [shape=box, style=rounded, peripheries=2, label=%s];\n", name, dotString(in.caption(rule, stage)))
		}
		for _, e := range d.edges(state) {
			const most = 6
			var labels []string
			if e.ranges != nil {
				labels = append(labels, d.class(e.ranges, most))
			}
			if e.end {
				labels = append(labels, `\z`)
			}
			arrow(name, e.to, strings.Replace(strings.Join(labels, "|"), " ", "␣", 1))
		}
		if d.epsilon != nil {
			for _, to := range d.epsilon(state) {
				arrow(name, int(to), "ε")
			}
		}
	}
	fmt.Fprintln(out, "}")
}

// caption returns the text in a state that accepts rule.
func (in *view) caption(rule int, stage Stage) string {
	label := in.g.Label(rule)
	switch r := &in.m.Rules[rule]; {
	case r.Fail != nil:
		label.Name += fmt.Sprintf(": %v", r.Fail)
	case r.Hidden:
		label.Name += " (hidden)"
	}
	if r := &in.m.Rules[rule]; r.Commits && !r.Then {
		label.Name += " (commits)"
	}
	if in.g.Patterns[rule].Lookahead && (stage != Minimized || in.m.Rules[rule].Context) { // see DropLookaheads
		label.Name += " (looked ahead)"
	}
	return fmt.Sprintf("%s\nrule %d", label.Name, label.Number)
}

// dotString quotes text so that Graphviz shows it as it is.
func dotString(text string) string {
	var s strings.Builder
	for _, r := range text {
		switch {
		case r == '"' || r == '\\':
			s.WriteString(`\` + string(r))
		case r == '\n':
			s.WriteString(`\n`)
		case r == '&':
			s.WriteString("&amp;")
		case !unicode.IsPrint(r):
			fmt.Fprintf(&s, `\\x{%x}`, r)
		default:
			s.WriteRune(r)
		}
	}
	return `"` + s.String() + `"`
}
