package compile

import (
	"errors"
	"slices"

	"github.com/lexer/lexer/internal/limit"
	"github.com/lexer/lexer/internal/spec"
	"github.com/lexer/lexer/regex"
)

// names holds what patterns can refer to.
type names struct {
	definitions []spec.Definition
	classes     []spec.Class
	index       map[string]int    // into definitions
	patterns    map[string]string // of definitions
	bytes       bool
}

func (n *names) definition(name string) spec.Definition { return n.definitions[n.index[name]] }

var (
	errNameTaken = errors.New("the name is defined already")
	errBadName   = errors.New("a name is a letter or _, then letters, digits, _ and -")
)

// define checks definitions and classes, and makes the parser that knows them.
func (r *resolver[K, A]) define(definitions []spec.Definition, classes []spec.Class) {
	n := &names{definitions, classes, map[string]int{}, map[string]string{}, r.Bytes}
	for i, d := range definitions {
		if _, again := n.index[d.Name]; again {
			r.fault(d.Label(), errNameTaken)
			continue
		}
		n.index[d.Name], n.patterns[d.Name] = i, d.Pattern
		if !regex.ValidName(d.Name) {
			r.fault(d.Label(), errBadName)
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
			r.fault(c.Label(), err)
		}
		defined[c.Name] = true
	}

	for _, d := range definitions {
		// One that is merely too large is blamed on the rule that uses it.
		if err, ok := errors.AsType[*regex.Error](r.parser.Check(d.Name)); ok {
			r.fault(spec.Label{}, err)
		}
	}
}

// newParser returns a parser that knows the names, for a warning to parse patterns again.
func (n *names) newParser() *regex.Parser {
	parser := regex.NewParser(n.patterns, n.bytes, new(limit.Default(0)))
	for _, c := range n.classes {
		_ = parser.DefineClass(c.Name, c.Tables...) // Resolve has reported any fault
	}
	return parser
}

// openings implements Grammar.Openings.
func openings[K comparable, A any](n *names, rules []spec.Rule[K, A]) (byRule [][]regex.Opening) {
	parser := n.newParser()
	for i := range rules {
		switch rule := &rules[i]; {
		case rule.Form == spec.Pattern && len(rule.Then) == 0:
			byRule = append(byRule, parser.Openings(rule.Text))
		case rule.Form != spec.Include:
			byRule = append(byRule, nil)
		}
	}
	return byRule
}

// foreign implements Grammar.Foreign.
func foreign[K comparable, A any](n *names, rules []spec.Rule[K, A]) (warnings []spec.Fault) {
	parser := n.newParser()
	check := func(label spec.Label, pattern string) {
		for _, w := range parser.ForeignClasses(pattern) {
			label.Pattern = pattern
			warnings = append(warnings, spec.Fault{Label: label, Offset: w.Offset, Err: w.Err})
		}
	}
	for _, d := range n.definitions {
		check(d.Label(), d.Pattern)
	}
	for i := range rules {
		rule := &rules[i]
		if rule.Form == spec.Pattern {
			check(rule.Label(), rule.Text)
		}
		sharesCall := i > 0 && rules[i-1].Number == rule.Number // with another word of Keywords
		if sharesCall {
			continue
		}
		for _, pattern := range slices.Concat(rule.Follow, rule.NotFollow, rule.Then) {
			check(rule.Label(), pattern)
		}
	}
	return warnings
}
