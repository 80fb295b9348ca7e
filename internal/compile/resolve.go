package compile

import (
	"errors"
	"fmt"
	"reflect"
	"slices"

	"github.com/lexer/lexer/internal/limit"
	"github.com/lexer/lexer/internal/machine"
	"github.com/lexer/lexer/internal/spec"
	"github.com/lexer/lexer/regex"
)

// A Resolved is a Grammar with the parts that depend on the type of its kinds.
// It shares nothing with the List that the List's methods could change.
type Resolved[K comparable, A any] struct {
	Grammar
	Kinds   []K   // by rule
	Actions [][]A // by rule
	Layout  *machine.Layout[K]
}

// A resolver holds what Resolve needs only while it works.
type resolver[K comparable, A any] struct {
	*Resolved[K, A]
	list    []spec.Rule[K, A]
	index   []int // by entry of list: the rule, or -1 for an Include
	states  map[string]int
	names   *names
	parser  *regex.Parser
	budget  *limit.Budget
	spent   bool            // the budget has run out
	faulted map[string]bool // faults already reported
}

// Resolve checks rules and parses their patterns. With raw set, they match bytes.
func Resolve[K comparable, A any](rules *spec.List[K, A], raw bool, budget *limit.Budget) *Resolved[K, A] {
	l := rules.Contents()
	r := &resolver[K, A]{Resolved: new(Resolved[K, A]), list: l.Rules, budget: budget, faulted: map[string]bool{}}
	r.Text, r.Bytes, r.Faults = machine.Text{Raw: raw, OnlyLF: rules.Flex}, raw || rules.Flex, l.Faults
	if l.Layout != nil {
		r.Layout, r.HasLayout, r.Indents = l.Layout, true, l.Layout.Indents
	}
	if len(r.list) == 0 {
		r.fault(spec.Label{Name: "rules"}, errors.New("there are none"))
	}
	if r.Indents && !slices.ContainsFunc(r.list, func(rule spec.Rule[K, A]) bool {
		return rule.Actions != nil || !rule.Skip && !rule.Hidden && rule.Form != spec.Include && rule.Kind == r.Layout.Newline
	}) {
		r.fault(spec.Label{Name: "Indentation", Call: l.LayoutCall}, fmt.Errorf("no rule makes a token of the kind %v, for a line break", r.Layout.Newline))
	}
	r.declare(l.Declared)
	r.enter(l.Entered)
	r.define(l.Definitions, l.Classes)

	var entries []int // by rule
	list := r.list
	r.reserve(len(list))
	r.Label = func(rule int) spec.Label { return list[entries[rule]].Label() }
	r.Rejects = func(rule int) bool { return list[entries[rule]].Rejects }
	r.Plain = func(rule int) *spec.Plain { return list[entries[rule]].Plain }
	r.Kind = func(rule int) reflect.Value { return reflect.ValueOf(list[entries[rule]].Kind) }
	names := r.names
	r.Foreign = func() []spec.Fault { return foreign(names, list) }
	r.Openings = func() [][]regex.Opening { return openings(names, list) }
	for i := range list {
		if r.index = append(r.index, -1); list[i].Form != spec.Include {
			r.index[i], entries = len(entries), append(entries, i)
			r.add(&list[i])
		}
	}
	r.order()
	return r.Resolved
}

// reserve makes room for the given number of rules.
func (r *resolver[K, A]) reserve(rules int) {
	r.Rules, r.Patterns = make([]machine.Rule, 0, rules), make([]regex.Pattern, 0, rules)
}

// fault adds a fault, unless an earlier fault says the same.
func (r *resolver[K, A]) fault(label spec.Label, err error) {
	offset := -1
	if e, ok := errors.AsType[*regex.Error](err); ok {
		label.Pattern, offset, err = e.Pattern, e.Offset, e.Err
		if e.Definition != "" {
			label = r.names.definition(e.Definition).Label()
		}
	} else if _, ok := errors.AsType[*limit.Error](err); ok {
		r.spent, err = true, tooLarge(err)
	}
	key := fmt.Sprint(label.Located(), label.Pattern, offset, err)
	if label.Number > 0 && offset < 0 {
		key = fmt.Sprint(label.Number, err) // once for all the words of Keywords
	}
	if !r.faulted[key] {
		r.faulted[key] = true
		r.Faults = append(r.Faults, spec.Fault{Label: label, Offset: offset, Err: err})
	}
}

// declare numbers the start states, in the order that they are first named.
func (r *resolver[K, A]) declare(mentions []spec.Mention) {
	r.states = map[string]int{spec.Initial: 0}
	r.Starts, r.Declared = []machine.Start{{Name: spec.Initial, EOF: -1}}, []spec.Call{{}}
	for _, m := range mentions {
		start, known := r.states[m.State]
		if !known {
			r.states[m.State] = len(r.Starts)
			r.Starts = append(r.Starts, machine.Start{Name: m.State, EOF: -1})
			r.Declared = append(r.Declared, m.By.Call)
		} else if r.Declared[start] == (spec.Call{}) {
			r.Declared[start] = m.By.Call
		}
	}
}

func unknownState(name string) error { return fmt.Errorf("unknown state %q: no In names it", name) }

// enter records the states that Entered names.
func (r *resolver[K, A]) enter(mentions []spec.Mention) {
	for _, m := range mentions {
		start, ok := r.states[m.State]
		if !ok {
			r.fault(m.By, unknownState(m.State))
		}
		r.Entered = append(r.Entered, start)
	}
}

// add resolves a rule, and appends it to each list that is by rule.
func (r *resolver[K, A]) add(rule *spec.Rule[K, A]) {
	if err := conflict(rule); err != nil {
		r.fault(rule.Label(), err)
	}
	out := machine.Rule{Skip: rule.Skip, Hidden: rule.Hidden, Fail: rule.Cause, Acts: len(rule.Actions) > 0}
	out.Then, out.Otherwise = len(rule.Then) > 0, rule.Form == spec.Otherwise
	if len(rule.OrFail) > 0 {
		out.OrFail = rule.OrFail[0]
	}
	out.Commits = rule.Commit || out.Then
	if rule.Form == spec.Literal && !out.Then {
		out.Literal = rule.Text
	}
	for _, sw := range rule.Switches {
		start, ok := r.states[sw.State]
		if !ok && sw.Op != machine.Pop {
			r.fault(rule.Label(), unknownState(sw.State))
		}
		out.Switches = append(out.Switches, machine.Switch{Op: sw.Op, Start: start})
	}
	var enters []int
	for _, state := range rule.Enters {
		enters = append(enters, r.states[state])
	}
	r.Enters = append(r.Enters, enters)
	r.Numbers = append(r.Numbers, rule.Number)

	var pattern regex.Pattern
	if !r.spent {
		var err error
		if pattern, err = r.parse(rule); err != nil {
			r.fault(rule.Label(), err)
			pattern = regex.Pattern{}
		}
	}
	out.Context = pattern.Context != nil
	if groups := pattern.Groups(); groups != nil {
		out.Group = groups.Find
	}
	r.Rules, r.Patterns, r.Implicit = append(r.Rules, out), append(r.Patterns, pattern), append(r.Implicit, rule.Form == spec.Unmatched || out.Otherwise || rule.Implicit)
	r.Kinds, r.Actions = append(r.Kinds, rule.Kind), append(r.Actions, slices.Clone(rule.Actions))
}

// parse returns the pattern of a rule, with its trailing context or its Then.
func (r *resolver[K, A]) parse(rule *spec.Rule[K, A]) (p regex.Pattern, err error) {
	switch {
	case len(rule.Follow) > 1:
		return p, errors.New("FollowedBy is given twice")
	case len(rule.NotFollow) > 1:
		return p, errors.New("NotFollowedBy is given twice")
	case len(rule.Then) > 1:
		//lint:ignore ST1005 it starts with the name of a method
		return p, errors.New("Then is given twice")
	case !rule.Form.HasPattern() && (rule.Commit || len(rule.NotFollow)+len(rule.Then) > 0):
		//lint:ignore ST1005 it starts with the name of a method
		return p, errors.New("Commit, NotFollowedBy and Then need a rule with a pattern")
	case !rule.Form.HasPattern() && (rule.Fold || len(rule.Follow) > 0):
		return p, errors.New("IgnoreCase and FollowedBy need a rule with a pattern")
	case rule.Form == spec.Parsed && rule.Fold:
		return p, errors.New("IgnoreCase does not apply to a rule from a file")
	}
	parser, fold := r.parser, rule.Fold
	if rule.FoldASCII {
		parser, fold = parser.ASCIICase(), true
	}
	switch rule.Form {
	case spec.Pattern:
		p, err = parser.Parse(rule.Text, fold)
	case spec.Literal:
		p, err = parser.Literal(rule.Text, fold)
	case spec.Parsed:
		p = rule.Tree
	case spec.Unmatched, spec.Otherwise: // see rankOtherwise
		p, err = parser.Parse(`(?s:.)`, false)
	}
	if err == nil && len(rule.Follow) > 0 {
		p, err = parser.Follow(p, rule.Follow[0], fold)
	}
	if err == nil && len(rule.NotFollow) > 0 {
		p, err = parser.NotFollow(p, rule.NotFollow[0], fold)
	}
	if err == nil && len(rule.Then) > 0 {
		p, err = parser.Then(p, rule.Then[0], fold)
	}
	return p, err
}

// conflict returns the fault in a rule whose parts do not go together.
func conflict[K comparable, A any](r *spec.Rule[K, A]) error {
	switch {
	case r.Fails && r.Cause == nil:
		return errors.New("the error is nil")
	case r.Fails && len(r.Actions) > 0:
		return errors.New("a Fail rule runs no action: use Token, with an action that calls Fail")
	case r.Fails && r.Hidden:
		return errors.New("a Fail rule makes no token for Hidden to hide")
	case r.Skip && r.Hidden:
		return errors.New("a Skip rule makes no token for Hidden to hide: use Token")
	case r.Form == spec.EOF && r.Hidden:
		return errors.New("the token of an EOF rule cannot be Hidden")
	case len(r.OrFail) > 1:
		return errors.New("OrFail is given twice")
	case len(r.OrFail) > 0 && r.OrFail[0] == nil:
		return errors.New("the error of OrFail is nil")
	case len(r.OrFail) > 0 && len(r.Then) == 0:
		return errors.New("OrFail needs a rule with Then: write the rule as an opener, and Then the rest")
	case r.FoldASCII && r.Fold:
		return errors.New("it has both IgnoreCase and IgnoreASCIICase")
	case r.FoldASCII && !r.Form.HasPattern():
		return errors.New("IgnoreASCIICase needs a rule with a pattern")
	case r.FoldASCII && r.Form == spec.Parsed:
		return errors.New("IgnoreASCIICase does not apply to a rule from a file")
	}
	return nil
}
