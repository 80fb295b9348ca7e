package inspect

import (
	"fmt"
	"slices"
	"strings"

	"github.com/lexer/lexer/dfa"
	"github.com/lexer/lexer/internal/alphabet"
	"github.com/lexer/lexer/internal/compile"
	"github.com/lexer/lexer/internal/limit"
	"github.com/lexer/lexer/internal/machine"
	"github.com/lexer/lexer/nfa"
	"github.com/lexer/lexer/regex"
)

// A lazy head with trailing context reads as "up to the first place where the context
// matches". It fails to mean that in two ways:
//   - It swallows a delimiter. A token is never empty, so at a delimiter the rule runs on to
//     the next, and beats the delimiter's own rule by length.
//   - It stops late. Laziness chooses the end of the context, and the token is then the
//     longest that fits, with as much of the context as it can take.

// A lazyRule is a rule with a lazy head and trailing context, taken apart.
type lazyRule struct {
	*view
	rule          int
	parts         machine.Table
	head, context uint32   // the entries of parts, which match all that each can, however lazy
	ordered       *nfa.NFA // the head over bytes, with its order of preference
	symbols       []int
	work          *limit.Budget
}

// maxLazyNodes keeps the search for one rule from using up the budget of all.
const maxLazyNodes = 5000

// overrunning returns the Overruns warnings for the rules that win anything.
func (in *view) overrunning(wins []bool) (warnings []Warning) {
	work := searchBudget()
	lazy := map[int]*lazyRule{} // by rule; nil once there is no more to ask of it
	for start, members := range in.g.Members {
		for _, c := range members {
			rule := in.g.Clauses[c]
			if !wins[rule] || in.g.Patterns[rule].Context == nil || !in.nfa().Rules[c].Lazy {
				continue
			}
			if _, ok := lazy[rule]; !ok {
				lazy[rule] = in.newLazyRule(rule, work)
			}
			if lazy[rule] == nil {
				continue
			}
			if w, ok := lazy[rule].overruns(start); ok {
				warnings = append(warnings, w)
				lazy[rule] = nil
			}
		}
	}
	return warnings
}

// newLazyRule returns nil if the head of rule is not lazy, or if the budget runs out.
func (in *view) newLazyRule(rule int, work *limit.Budget) *lazyRule {
	empty := &regex.Node{Op: regex.Concat} // as a context, it keeps all the matches of a lazy head
	ordered, err := nfa.Build([]regex.Pattern{{Head: in.g.Patterns[rule].Head, Context: empty}}, in.g.Bytes, work)
	if err != nil || !ordered.Rules[0].Lazy {
		return nil
	}
	// A NUL comes before the context, since that may be empty and a head may not.
	nul, p := &regex.Node{Op: regex.Class, Ranges: []regex.Range{{}}}, in.g.Symbolic[rule]
	n, err := nfa.Build([]regex.Pattern{{Head: p.Head, Context: empty}, {Head: nul, Context: p.Context}}, in.g.Bytes || in.g.Partition != nil, work)
	if err != nil {
		return nil
	}
	n.Rules[0].Lazy, n.Rules[1].Lazy = false, false
	d, err := dfa.Build(n, [][]int32{{0}, {1}}, work)
	if err != nil {
		return nil
	}
	parts, err := compile.NewTable(d, in.g.Partition, in.g.Bytes, work)
	if err != nil {
		return nil
	}
	return &lazyRule{in, rule, parts, parts.Entry[0], parts.Move(parts.Entry[1], 0), ordered, distinct(&in.m.Table, &parts), work}
}

// overruns returns the warning, if the rule deserves one in a start state.
func (l *lazyRule) overruns(start int) (Warning, bool) {
	cure := fmt.Sprintf("write Otherwise(%s) in its place", l.g.Label(l.rule).Name)
	input, other := l.swallowed(start, start)
	// Text that spans lines may leave its delimiter to the state that it switches to.
	if next := l.after(l.rule, start); other < 0 && next >= 0 && next != start && l.parts.Move(l.head, '\n') != 0 {
		input, other = l.swallowed(start, next)
		cure += ", and move the switch to a rule for the delimiter beside it"
	}
	// Otherwise would end the text at every blank that has a rule, so then prefer another cure.
	if other < 0 || strings.TrimSpace(input[:1]) == "" && l.m.Rules[other].Skip {
		if late, expected := l.stopsLate(start); late != "" {
			_, end := l.token(start, late, 0)
			message := fmt.Sprintf(" takes %q of %q%s, and not %q, for a token is the longest that fits before its context: %s",
				late[:end], late, l.inState(start), late[:expected], lateCure(late[expected:end], late[end:]))
			return l.showing(Overruns, l.rule, start, late, message), true
		}
	}
	if other < 0 {
		return Warning{}, false
	}
	_, end := l.token(start, input, 0)
	taken := fmt.Sprintf("%q", input)
	if end < len(input) {
		taken = fmt.Sprintf("%q of %q", input[:end], input)
	}
	message := fmt.Sprintf(" takes %s%s from %s, for lazy text does not stop at a context that it starts with: %s", taken, l.inState(start), l.short(other), cure)
	return l.showing(Overruns, l.rule, start, input, message), true
}

// lateCure says how to keep surplus out of a token, given the rest of the context.
func lateCure(surplus, rest string) string {
	const words = "match words and the blanks between them, with no context, as in "
	switch marker := strings.TrimSpace(rest); {
	case strings.Trim(surplus, " \t") != "":
		return "end the pattern with a character that the context cannot start with"
	case marker == "":
		return words + literal(`\S+([ \t]+\S+)*`)
	case len(marker) == 1 && !strings.Contains(`\]^-`, marker):
		return words + literal(`[^\s`+marker+`]\S*([ \t]+[^\s`+marker+`]\S*)*`)
	}
	return "end the pattern with a character that the context cannot start with, as in " + literal(`\S(.*?\S)??`)
}

// wins reports whether a state of the lexer's DFA accepts the rule.
func (l *lazyRule) wins(state uint32) bool {
	return l.m.Outcome(state) != 0 && l.m.Outcome(state).Rule() == l.rule
}

// swallowed returns an input that the rule wins in a start state although it starts with a
// match of the context, and the other rule that matches there in the start state rivals. The
// other rule is -1 if there is none.
func (l *lazyRule) swallowed(start, rivals int) (input string, other int) {
	// A head that can only start as its context does has an opener, and is not plain text.
	if !slices.ContainsFunc(l.symbols, func(c int) bool { return l.parts.Move(l.head, c) != 0 && l.parts.Move(l.context, c) == 0 }) {
		return "", -1
	}
	type node struct {
		lexer, rival uint32 // the lexer's DFA, from start and from rivals
		head         uint32
		context      uint32 // 0 once the context has matched
		other        int    // the first other rule that has matched since then, or -1
	}
	nodes := 0
	from := node{l.m.Starts[start].Entry[regex.InputStart], l.m.Starts[rivals].Entry[regex.InputStart], l.head, l.context, -1}
	for p := range search(from, l.symbols, l.work, func(n node, c int, add func(node)) {
		n.lexer, n.rival = l.m.Move(n.lexer, c), l.m.Move(n.rival, c)
		if n.context != 0 {
			n.head, n.context = l.parts.Move(n.head, c), l.parts.Move(n.context, c)
			if n.head == 0 || n.context == 0 {
				return
			}
		}
		if l.parts.Outcome(n.context) != 0 {
			n.head, n.context = 0, 0
		}
		if outcome := l.m.Outcome(n.rival); outcome != 0 && n.context == 0 && n.other < 0 {
			if rule := outcome.Rule(); rule != l.rule && !l.g.Implicit[rule] && l.m.Rules[rule].Fail == nil {
				n.other = rule
			}
		}
		if n.lexer != 0 {
			add(n)
		}
	}) {
		if nodes++; nodes > maxLazyNodes {
			break
		}
		if p.node.other < 0 || !l.wins(p.node.lexer) {
			continue
		}
		for _, input := range []string{p.text() + "a", p.text()} { // a letter makes a plainer example
			if winner, _ := l.token(start, input, 0); winner == l.rule {
				return input, p.node.other
			}
		}
	}
	return "", -1
}

// stopsLate returns an input of which the rule takes more, in a start state, than the head's
// laziness asks for, and the length that it asks for. The input is "" if there is none.
func (l *lazyRule) stopsLate(start int) (input string, expected int) {
	// Look for a match that can be split into head and context in two places.
	type node struct {
		lexer, head uint32
		early, late uint32 // the context's state from each split, or 0 before it
	}
	nodes := 0
	for p := range search(node{lexer: l.m.Starts[start].Entry[regex.InputStart], head: l.head}, l.symbols, l.work, func(n node, c int, add func(node)) {
		to := node{l.m.Move(n.lexer, c), l.parts.Move(n.head, c), l.parts.Move(n.early, c), l.parts.Move(n.late, c)}
		if to.lexer == 0 || to.head == 0 && to.late == 0 || n.early != 0 && to.early == 0 {
			return
		}
		add(to)
		switch {
		case l.parts.Outcome(to.head) == 0:
		case to.early == 0:
			add(node{to.lexer, to.head, l.context, 0})
		default:
			add(node{to.lexer, 0, to.early, l.context})
		}
	}) {
		if nodes++; nodes > maxLazyNodes {
			break
		}
		if n := p.node; !l.wins(n.lexer) || l.parts.Outcome(n.early) == 0 || l.parts.Outcome(n.late) == 0 {
			continue
		}
		input = p.text()
		winner, end := l.token(start, input, 0)
		if expected = l.preferred(input); winner == l.rule && 0 < expected && expected < end {
			return input, expected
		}
	}
	return "", 0
}

// preferred returns the length of the match of the head that package regexp would prefer,
// of those in input that the context follows. It returns 0 if there is none.
func (l *lazyRule) preferred(input string) int {
	type thread struct {
		state int32
		at    int
	}
	head, seen := l.ordered.Rules[0], map[thread]bool{}
	for stack := []thread{{head.Start, 0}}; len(stack) > 0 && l.work.Spend(0, 16) == nil; {
		t := stack[len(stack)-1]
		stack = stack[:len(stack)-1]
		if seen[t] {
			continue
		}
		seen[t] = true
		if t.state == head.Accept && l.follows(input[t.at:]) {
			return t.at
		}
		for _, to := range slices.Backward(l.ordered.States[t.state].Epsilon) {
			stack = append(stack, thread{to, t.at})
		}
		for _, e := range l.ordered.States[t.state].Edges {
			if t.at < len(input) && l.ordered.Sets[e.Set].Has(int(input[t.at])) {
				stack = append(stack, thread{e.To, t.at + 1})
			}
		}
	}
	return 0
}

// follows reports whether the context matches at the start of rest, which ends the input.
func (l *lazyRule) follows(rest string) bool {
	state := l.context
	for i := 0; i < len(rest) && state != 0 && l.parts.Outcome(state) == 0; i++ {
		state = l.parts.Move(state, int(rest[i]))
	}
	return l.parts.Outcome(state) != 0 || l.parts.Outcome(l.parts.Move(state, alphabet.End)) != 0
}
