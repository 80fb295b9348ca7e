package lexfile

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/lexer/lexer"
	"github.com/lexer/lexer/internal/gosource"
	"github.com/lexer/lexer/internal/limit"
	"github.com/lexer/lexer/internal/machine"
	"github.com/lexer/lexer/internal/spec"
	"github.com/lexer/lexer/regex"
)

// Convert returns the specification as a Go file of the named package, to be kept
// and edited in its place. The file has a type Kind with a constant for each name
// that the actions return, a function Rules, and a variable Lexer.
//
// Comments, and code that is not run, become comments. A rule whose code may decide
// the tokens gets an action that fails until it is written in Go. Convert goes by
// the text that was read: not by changes to f.Rules, nor by any [Option].
func (f *File) Convert(packageName string) ([]byte, error) {
	if f.source == nil {
		return nil, errors.New("only a File from Load or Parse can be converted")
	}
	if err := gosource.CheckPackage(packageName); err != nil {
		return nil, err
	}
	c := newConverter(f.source)
	c.writeChain()
	if c.fault != nil {
		return nil, c.fault
	}
	return gosource.Format(c.file(packageName))
}

// A converter writes what a reader has read as a chain of calls on Rules.
type converter struct {
	*reader
	kinds    *gosource.Kinds
	patterns gosource.Patterns
	lex      regex.Lex // parses the definitions
	fault    error
	fails    bool // the chain uses the package errors

	remarks []remark // the remarks still to be written
	written int      // the offset in the text up to which the chain has been written
	heading string   // the remarks before the first definition or rule
	chain   strings.Builder
	in      []string          // the states that the chain is in
	named   map[string]bool   // the states that some In has named
	lists   map[string]string // variables for long lists of states

	functions map[string]string // the declarations of the functions that the chain uses, by name
	bodies    map[string]string // the names of the functions made for actions, by their bodies
}

func newConverter(r *reader) *converter {
	c := &converter{reader: r, kinds: gosource.NewKinds("Rules", "Lexer"), lex: r.patterns, in: []string{lexer.Initial}}
	c.named, c.lists = map[string]bool{lexer.Initial: true}, map[string]string{}
	c.functions, c.bodies = map[string]string{}, map[string]string{}
	c.lex.Names, c.lex.Budget = maps.Clone(c.lex.Names), new(limit.Default(len(r.text)))
	c.patterns = gosource.Patterns{Names: c.lex.Names, Defined: map[string]string{}}
	c.collectRemarks()
	return c
}

// lead writes the comments and the call of In that go before a definition, or before
// a rule in the given states.
func (c *converter) lead(place span, states []string) {
	remarks := c.remarksBefore(place.start, true)
	if c.blankLineBefore(place.start) {
		remarks += "\n"
	}
	c.chain.WriteString(remarks)
	c.enter(states)
	c.chain.WriteString(c.remarksBefore(place.end, false))
	c.written = max(c.written, place.end)
}

func (c *converter) call(calls ...string) { c.chain.WriteString(strings.Join(calls, ".") + ".\n") }

func (c *converter) writeChain() {
	c.heading = c.remarksBefore(c.headingEnd(), true)
	c.call("LikeLex()")
	c.writeDefinitions()
	for _, e := range c.entries {
		for _, written := range e.heads {
			c.lead(written.span, written.states)
			for _, h := range c.splitEmpty(written) {
				c.writeRule(h)
			}
		}
	}

	c.chain.WriteString("\n")
	if c.joins || c.pushes() || c.entries == nil && !c.echoes {
		c.chain.WriteString("// As in lex, the input may end anywhere.\n")
		c.enter(c.states)
		c.writeRule(head{rule: specRule{Form: spec.EOF}, states: c.states, action: &action{atEOF: true}})
	}
	c.enter(slices.DeleteFunc(slices.Clone(c.states), func(state string) bool { return c.named[state] }))
	if c.echoes {
		c.call("Unmatched(" + c.kinds.Named(Echo) + ")")
	}
	c.declareKinds(c.mayReturn)
}

func (c *converter) pushes() bool {
	return slices.ContainsFunc(c.entries, func(e entry) bool {
		return slices.ContainsFunc(e.shared().switches, func(sw spec.Switch) bool { return sw.Op == machine.Push })
	})
}

// writeDefinitions writes the definitions that mean the same wherever they are used. The
// rules spell out the others, such as a definition that starts with ^.
func (c *converter) writeDefinitions() {
	trees, last := map[string]*regex.Node{}, map[string]int{}
	for i, d := range c.definitions {
		last[d.name] = i
	}
	for _, d := range c.definitions {
		pattern, _, err := c.lex.Parse("{" + d.name + "}")
		if err == nil && pattern.Context == nil && c.lex.Names[pattern.Head] == d.name && regex.ValidName(d.name) && !c.tooDeep(pattern.Head, d.span) {
			trees[d.name] = pattern.Head
		}
	}
	// A definition may use a later definition, so each is printed after the definitions that it uses.
	var define func(n *regex.Node)
	define = func(n *regex.Node) {
		for _, sub := range n.Sub {
			define(sub)
		}
		name := c.lex.Names[n]
		if tree := trees[name]; tree != nil {
			delete(trees, name)
			define(tree)
			c.patterns.Defined[name] = c.patterns.Definition(tree, name)
		}
	}
	for i, d := range c.definitions {
		if tree := trees[d.name]; tree != nil {
			define(tree)
		}
		c.lead(d.span, nil)
		if text, ok := c.patterns.Defined[d.name]; ok && last[d.name] == i {
			c.call(fmt.Sprintf("Define(%s, %s)", gosource.String(d.name), c.checked(text, d.span)))
		} else {
			c.chain.WriteString(gosource.Comment("Spelled out where it is used: " + strings.TrimSpace(c.text[d.start:d.end])))
		}
	}
}

// enter writes a call of In for the rules that follow, unless states is empty or already in force.
func (c *converter) enter(states []string) {
	sorted := slices.Sorted(slices.Values(states))
	if len(states) == 0 || slices.Equal(sorted, c.in) {
		return
	}
	c.in = sorted
	var names []string
	for _, state := range states {
		c.named[state] = true
		if state == lexer.Initial {
			names = slices.Insert(names, 0, stateName(state))
		} else {
			names = append(names, stateName(state))
		}
	}
	list := strings.Join(names, ", ")
	const few = 2
	variable := ""
	if slices.Equal(states, c.states) {
		variable = "everywhere"
	} else if slices.Equal(states, c.inclusive) {
		variable = "inclusive"
	}
	if variable != "" && len(states) > few {
		c.lists[variable], list = list, variable+"..."
	}
	c.call("In(" + list + ")")
}

func stateName(state string) string {
	if state == lexer.Initial {
		return "lexer.Initial"
	}
	return gosource.String(state)
}

// file returns the whole Go file, once the chain has been written.
func (c *converter) file(packageName string) string {
	var out strings.Builder
	fmt.Fprintf(&out, "package %s\n\nimport (\n", packageName)
	if c.fails {
		out.WriteString("\"errors\"\n")
	}
	out.WriteString("\"fmt\"\n\n\"github.com/lexer/lexer\"\n)\n\n")
	out.WriteString(c.heading + "\n")
	out.WriteString(c.kinds.Declarations("int"))
	out.WriteString("\n// Lexer is the rules, compiled.\nvar Lexer = lexer.MustCompile(Rules())\n")
	out.WriteString("\n// Rules returns the rules, in order of priority.\nfunc Rules() *lexer.Rules[Kind] {\n")
	for _, variable := range slices.Sorted(maps.Keys(c.lists)) {
		fmt.Fprintf(&out, "%s := []string{%s}\n", variable, c.lists[variable])
	}
	// Gofmt would reword a comment that starts its line, as it does documentation.
	chain := strings.ReplaceAll(strings.TrimRight(c.chain.String(), ".\n"), "\n", "\n\t")
	fmt.Fprintf(&out, "return lexer.NewRules[Kind]().\n%s\n}\n", chain)
	for _, name := range slices.Sorted(maps.Keys(c.functions)) {
		out.WriteString("\n" + c.functions[name] + "\n")
	}
	return out.String() + "\n" + c.remarksBefore(len(c.text)+1, true)
}
