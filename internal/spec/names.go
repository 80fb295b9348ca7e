package spec

import (
	"errors"
	"slices"
	"strconv"

	"github.com/lexer/lexer/internal/limit"
	"github.com/lexer/lexer/regex"
)

// names holds what patterns can refer to.
type names struct {
	definitions []Definition
	classes     []Class
	index       map[string]int    // into definitions
	patterns    map[string]string // of definitions
	bytes       bool
}

func (n *names) definition(name string) Definition { return n.definitions[n.index[name]] }

func (d Definition) label() Label {
	return Label{Name: "definition " + strconv.Quote(d.Name), Pattern: d.Pattern, Call: d.Call}
}

func (c Class) label() Label { return Label{Name: "class " + strconv.Quote(c.Name), Call: c.Call} }

var (
	errNameTaken = errors.New("the name is defined already")
	errBadName   = errors.New("a name is a letter or _, then letters, digits, _ and -")
)

// define checks definitions and classes, and makes the parser that knows them.
func (r *resolver[K]) define(definitions []Definition, classes []Class) {
	n := &names{definitions, classes, map[string]int{}, map[string]string{}, r.Bytes}
	for i, d := range definitions {
		if _, again := n.index[d.Name]; again {
			r.fault(d.label(), errNameTaken)
			continue
		}
		n.index[d.Name], n.patterns[d.Name] = i, d.Pattern
		if !regex.ValidName(d.Name) {
			r.fault(d.label(), errBadName)
		}
	}
	r.names, r.parser = n, regex.NewParser(n.patterns, n.bytes, r.budget)

	defined := map[string]bool{}
	for _, c := range classes {
		var err error
		switch {
		case defined[c.Name]:
			err = errNameTaken
		case !regex.ValidName(c.Name):
			err = errBadName
		case !r.spent:
			err = r.parser.DefineClass(c.Name, c.Tables...)
		}
		if err != nil {
			r.fault(c.label(), err)
		}
		defined[c.Name] = true
	}

	for _, d := range definitions {
		// One that is merely too large is blamed on the rule that uses it.
		if err, ok := errors.AsType[*regex.Error](r.parser.Check(d.Name)); ok {
			r.fault(Label{}, err)
		}
	}
}

// newParser returns a parser for one question about rules that have compiled.
func (n *names) newParser() *regex.Parser {
	parser := regex.NewParser(n.patterns, n.bytes, new(limit.Default(0)))
	for _, c := range n.classes {
		_ = parser.DefineClass(c.Name, c.Tables...) // Resolve has reported any fault
	}
	return parser
}

// openings implements Grammar.Openings.
func openings[K comparable](n *names, rules []Rule[K]) (byRule [][]regex.Opening) {
	parser := n.newParser()
	for i := range rules {
		switch rule := &rules[i]; {
		case rule.Form == Pattern && len(rule.Then) == 0:
			byRule = append(byRule, parser.Openings(rule.Text))
		case rule.Form != Include:
			byRule = append(byRule, nil)
		}
	}
	return byRule
}

// foreign implements Grammar.Foreign.
func foreign[K comparable](n *names, rules []Rule[K]) (warnings []Fault) {
	parser := n.newParser()
	check := func(label Label, pattern string) {
		for _, w := range parser.ForeignClasses(pattern) {
			label.Pattern = pattern
			warnings = append(warnings, Fault{label, w.Offset, w.Err})
		}
	}
	for _, d := range n.definitions {
		check(d.label(), d.Pattern)
	}
	for i := range rules {
		rule := &rules[i]
		if rule.Form == Pattern {
			check(rule.label(), rule.Text)
		}
		sharesCall := i > 0 && rules[i-1].Number == rule.Number // with another word of Keywords
		if sharesCall {
			continue
		}
		for _, pattern := range slices.Concat(rule.Follow, rule.NotFollow, rule.Then) {
			check(rule.label(), pattern)
		}
	}
	return warnings
}
