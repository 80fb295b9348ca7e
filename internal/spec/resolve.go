package spec

import (
	"errors"
	"fmt"
	"reflect"
	"slices"

	"github.com/lexer/lexer/internal/limit"
	"github.com/lexer/lexer/internal/machine"
	"github.com/lexer/lexer/regex"
	"github.com/lexer/lexer/scan"
)

// A Resolved is a Grammar with the parts that depend on the type of its kinds.
// It shares nothing with the List that the List's methods could change.
type Resolved[K comparable] struct {
	Grammar
	Kinds   []K                       // by rule
	Actions [][]func(*scan.Action[K]) // by rule
	Layout  *machine.Layout[K]
}

type resolver[K comparable] struct {
	*Resolved[K]
	list    []Rule[K]
	index   []int // by entry of list: the rule, or -1 for an Include
	states  map[string]int
	names   *names
	parser  *regex.Parser
	budget  *limit.Budget
	spent   bool            // the budget has run out
	faulted map[string]bool // faults already reported
}

// Resolve checks l and parses its patterns. With raw set, they match bytes.
func Resolve[K comparable](l *List[K], raw bool, budget *limit.Budget) *Resolved[K] {
	r := &resolver[K]{Resolved: new(Resolved[K]), list: slices.Concat(l.rules.items()...), budget: budget, faulted: map[string]bool{}}
	r.Text, r.Bytes, r.Faults = machine.Text{Raw: raw, OnlyLF: l.Flex}, raw || l.Flex, l.faults.items()
	if l.layout != nil {
		r.Layout, r.HasLayout, r.Indents = l.layout, true, l.layout.Indents
	}
	if len(r.list) == 0 {
		r.fault(Label{Name: "rules"}, errors.New("there are none"))
	}
	if r.Indents && !slices.ContainsFunc(r.list, func(rule Rule[K]) bool {
		return rule.Actions != nil || !rule.Skip && !rule.Hidden && rule.Form != Include && rule.Kind == r.Layout.Newline
	}) {
		r.fault(Label{Name: "Indentation", Call: l.layoutCall}, fmt.Errorf("no rule makes a token of the kind %v, for a line break", r.Layout.Newline))
	}
	r.declare(l.declared.items())
	r.enter(l.entered.items())
	r.define(l.definitions.items(), l.classes.items())

	var entries []int // by rule
	list := r.list
	r.reserve(len(list))
	r.Label = func(rule int) Label { return list[entries[rule]].label() }
	r.Rejects = func(rule int) bool { return list[entries[rule]].Rejects }
	r.Plain = func(rule int) *Plain { return list[entries[rule]].Plain }
	r.Kind = func(rule int) reflect.Value { return reflect.ValueOf(list[entries[rule]].Kind) }
	names := r.names
	r.Foreign = func() []Fault { return foreign(names, list) }
	r.Openings = func() [][]regex.Opening { return openings(names, list) }
	for i := range list {
		if r.index = append(r.index, -1); list[i].Form != Include {
			r.index[i], entries = len(entries), append(entries, i)
			r.add(&list[i])
		}
	}
	r.order()
	return r.Resolved
}

// reserve makes room for so many rules.
func (r *resolver[K]) reserve(rules int) {
	r.Rules, r.Patterns = make([]machine.Rule, 0, rules), make([]regex.Pattern, 0, rules)
}

func (r *Rule[K]) label() Label {
	l := Label{r.Number, r.Name, r.Text, r.Where, r.Call, r.Vague}
	switch {
	case r.Form == Include:
		return Label{Name: fmt.Sprintf("Include(%q)", r.Text), Call: r.Call}
	case l.Name != "":
	case r.Skip:
		l.Name = "Skip"
	default:
		l.Name = fmt.Sprint(r.Kind)
	}
	return l
}

// fault adds a fault, unless it says what another has said.
func (r *resolver[K]) fault(label Label, err error) {
	offset := -1
	if e, ok := errors.AsType[*regex.Error](err); ok {
		label.Pattern, offset, err = e.Pattern, e.Offset, e.Err
		if e.Definition != "" {
			label = r.names.definition(e.Definition).label()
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
		r.Faults = append(r.Faults, Fault{label, offset, err})
	}
}

// declare numbers the start states, in the order that they are first named.
func (r *resolver[K]) declare(mentions []Mention) {
	r.states = map[string]int{Initial: 0}
	r.Starts, r.Declared = []machine.Start{{Name: Initial, EOF: -1}}, []Call{{}}
	for _, m := range mentions {
		start, known := r.states[m.State]
		if !known {
			r.states[m.State] = len(r.Starts)
			r.Starts = append(r.Starts, machine.Start{Name: m.State, EOF: -1})
			r.Declared = append(r.Declared, m.By.Call)
		} else if r.Declared[start] == (Call{}) {
			r.Declared[start] = m.By.Call
		}
	}
}

func unknownState(name string) error { return fmt.Errorf("unknown state %q: no In names it", name) }

func (r *resolver[K]) enter(mentions []Mention) {
	for _, m := range mentions {
		start, ok := r.states[m.State]
		if !ok {
			r.fault(m.By, unknownState(m.State))
		}
		r.Entered = append(r.Entered, start)
	}
}

func (r *resolver[K]) add(rule *Rule[K]) {
	if err := rule.conflict(); err != nil {
		r.fault(rule.label(), err)
	}
	out := machine.Rule{Skip: rule.Skip, Hidden: rule.Hidden, Fail: rule.Cause, Acts: len(rule.Actions) > 0}
	out.Then, out.Otherwise = len(rule.Then) > 0, rule.Form == Otherwise
	if len(rule.OrFail) > 0 {
		out.OrFail = rule.OrFail[0]
	}
	out.Commits = rule.Commit || out.Then
	if rule.Form == Literal && !out.Then {
		out.Literal = rule.Text
	}
	for _, sw := range rule.Switches {
		start, ok := r.states[sw.State]
		if !ok && sw.Op != machine.Pop {
			r.fault(rule.label(), unknownState(sw.State))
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
			r.fault(rule.label(), err)
			pattern = regex.Pattern{}
		}
	}
	out.Context = pattern.Context != nil
	if groups := pattern.Groups(); groups != nil {
		out.Group = groups.Find
	}
	r.Rules, r.Patterns, r.Implicit = append(r.Rules, out), append(r.Patterns, pattern), append(r.Implicit, rule.Form == Unmatched || out.Otherwise || rule.Implicit)
	r.Kinds, r.Actions = append(r.Kinds, rule.Kind), append(r.Actions, slices.Clone(rule.Actions))
}

// conflict returns the fault in a rule whose parts do not go together.
func (r *Rule[K]) conflict() error {
	switch {
	case r.Fails && r.Cause == nil:
		return errors.New("the error is nil")
	case r.Fails && len(r.Actions) > 0:
		return errors.New("a Fail rule runs no action: use Token, with an action that calls Fail")
	case r.Fails && r.Hidden:
		return errors.New("a Fail rule makes no token for Hidden to hide")
	case r.Skip && r.Hidden:
		return errors.New("a Skip rule makes no token for Hidden to hide: use Token")
	case r.Form == EOF && r.Hidden:
		return errors.New("the token of an EOF rule cannot be Hidden")
	case len(r.OrFail) > 1:
		return errors.New("OrFail is given twice")
	case len(r.OrFail) > 0 && r.OrFail[0] == nil:
		return errors.New("the error of OrFail is nil")
	case len(r.OrFail) > 0 && len(r.Then) == 0:
		return errors.New("OrFail needs a rule with Then: write the rule as an opener, and Then the rest")
	case r.FoldASCII && r.Fold:
		return errors.New("it has both IgnoreCase and IgnoreASCIICase")
	case r.FoldASCII && !r.Form.hasPattern():
		return errors.New("IgnoreASCIICase needs a rule with a pattern")
	case r.FoldASCII && r.Form == Parsed:
		return errors.New("IgnoreASCIICase does not apply to a rule from a file")
	}
	return nil
}

func (r *resolver[K]) parse(rule *Rule[K]) (p regex.Pattern, err error) {
	switch {
	case len(rule.Follow) > 1:
		return p, errors.New("FollowedBy is given twice")
	case len(rule.NotFollow) > 1:
		return p, errors.New("NotFollowedBy is given twice")
	case len(rule.Then) > 1:
		//lint:ignore ST1005 it starts with the name of a method
		return p, errors.New("Then is given twice")
	case !rule.Form.hasPattern() && (rule.Commit || len(rule.NotFollow)+len(rule.Then) > 0):
		//lint:ignore ST1005 it starts with the name of a method
		return p, errors.New("Commit, NotFollowedBy and Then need a rule with a pattern")
	case !rule.Form.hasPattern() && (rule.Fold || len(rule.Follow) > 0):
		return p, errors.New("IgnoreCase and FollowedBy need a rule with a pattern")
	case rule.Form == Parsed && rule.Fold:
		return p, errors.New("IgnoreCase does not apply to a rule from a file")
	}
	parser, fold := r.parser, rule.Fold
	if rule.FoldASCII {
		parser, fold = parser.ASCIICase(), true
	}
	switch rule.Form {
	case Pattern:
		p, err = parser.Parse(rule.Text, fold)
	case Literal:
		p, err = parser.Literal(rule.Text, fold)
	case Parsed:
		p = rule.Tree
	case Unmatched, Otherwise: // see rankOtherwise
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
