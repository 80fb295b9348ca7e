package lexfile

import (
	"cmp"
	"slices"

	"github.com/lexer/lexer"
	"github.com/lexer/lexer/internal/machine"
	"github.com/lexer/lexer/internal/spec"
)

// An action is what can be made of the code of a rule.
type action struct {
	atEOF    bool
	switches []spec.Switch
	steps    []step // what it does with the text, in order
	kind     string // what it returns, or ""
	byText   bool   // it returns the first byte of the text instead

	notRun [][2]int // the places of the rest of the code
	enters []string // the states that the rest mentions
}

type step struct {
	op      stepOp
	n       int  // keep: how many bytes
	fromEnd bool // keep: n is how many to give back
}

type stepOp uint8

const (
	echo stepOp = iota
	keep
	join
)

func (a *action) begin(op machine.Op, state string) {
	a.switches = append(a.switches, spec.Switch{Op: op, State: state})
}

// addAll adds rules that share the action from start to r.at.
func (r *reader) addAll(rules []headed, start int, interpret func(*action)) {
	if r.err != nil {
		return
	}
	// The same code means a little more in an <<EOF>> rule, so it is another rule,
	// if there is one, that has the most to report.
	a := &action{atEOF: !slices.ContainsFunc(rules, func(h headed) bool { return h.rule.Form != spec.EOF })}
	interpret(a)
	supplied := r.supplyOrReport(a, start, rules[len(rules)-1].rule.Text)

	for _, h := range rules {
		if atEOF := h.rule.Form == spec.EOF; a.atEOF != atEOF {
			a = &action{atEOF: atEOF}
			interpret(a)
		}
		rule := h.rule
		rule.Skip, rule.Enters = true, a.enters
		switch {
		case supplied != nil:
			rule.Name, rule.Actions = "Go action", append(rule.Actions, supplied)
			for _, sw := range a.switches {
				rule.Enters = append(slices.Clip(rule.Enters), sw.State)
			}
		case a.steps == nil && !a.byText && !a.atEOF:
			rule.Switches, rule.Kind, rule.Skip = a.switches, a.kind, a.kind == ""
		case slices.Equal(a.steps, []step{{op: echo}}) && a.kind == "" && !a.atEOF:
			rule.Switches, rule.Kind, rule.Skip = a.switches, Echo, false
		default:
			rule.Switches, rule.Name, rule.Actions = a.switches, cmp.Or(a.kind, "Skip"), append(rule.Actions, a.run)
		}
		r.add(rule, h.states)
	}
}

// supplyOrReport returns the caller's function for an action with code that cannot
// be run. If there is none, it reports that code.
func (r *reader) supplyOrReport(a *action, start int, pattern string) func(*lexer.Action[string]) {
	if a.notRun != nil && r.supply != nil {
		if supplied := r.supply(r.code(start, r.at, pattern)); supplied != nil {
			return supplied
		}
	}
	for _, place := range a.notRun {
		r.report(place[0], place[1], pattern)
	}
	return nil
}

// run is the action, but for its switches, of a rule that skips by default.
func (a *action) run(match *lexer.Action[string]) {
	joined := false
	for _, s := range a.steps {
		switch {
		case s.op == echo && match.Text() != "":
			match.Emit(Echo)
		case s.op == keep && s.fromEnd:
			match.Less(len(match.Text()) - s.n)
		case s.op == keep:
			match.Less(s.n)
		case s.op == join:
			joined = true
			match.More()
		}
	}
	kind := a.kind
	if text := match.Text(); a.byText && text != "" {
		kind = charName(text[0])
	}
	switch {
	case kind == "" && a.atEOF && match.Text() != "" && a.steps == nil:
		match.Emit(Echo) // what yymore was holding
	case kind == "":
	case a.atEOF && a.switches != nil, !a.atEOF && joined:
		match.Emit(kind) // and go on: to the new state's <<EOF>>, or to the rest of the text
	default:
		match.SetKind(kind)
	}
}
