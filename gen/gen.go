// Package gen writes a lexer as a direct-coded scanner: Go source with a label for
// each state of the minimized DFA. It is for a program that can have neither a
// dependency nor a cost at start-up.
//
//	source, err := gen.Source(lex, "scanner")
//
// The source needs only the standard library. It has a type Kind, and
// NewScanner(text string), whose result has the methods Next, Kind, Text, Offset
// and Err. docs/gen.md says what it covers.
package gen

import (
	_ "embed"
	"errors"
	"fmt"
	"reflect"
	"strings"
	"text/template"

	"github.com/lexer/lexer"
	"github.com/lexer/lexer/internal/compile"
	"github.com/lexer/lexer/internal/gosource"
	"github.com/lexer/lexer/internal/machine"
)

//go:embed scanner.tmpl
var skeleton string

// Source returns a Go file of the named package that scans as lex does. Integer
// kinds keep their values.
//
// If the rules use what a generated scanner cannot do, such as an action or a
// layout, the error names each such thing, and is [errors.ErrUnsupported].
func Source[K lexer.Kind](lex *lexer.Lexer[K], packageName string) ([]byte, error) {
	if err := gosource.CheckPackage(packageName); err != nil {
		return nil, err
	}
	in, err := lex.Inspect()
	if err != nil {
		return nil, err
	}
	g := &generator{kinds: gosource.NewKinds("Scanner", "NewScanner"), uses: map[string]bool{}}
	compiled := (*compile.Handle)(in).Compiled()
	g.grammar, g.m = compiled.Grammar, compiled.Machine
	if err := g.check(); err != nil {
		return nil, err
	}
	underlying := "int"
	if k := reflect.TypeFor[K]().Kind(); k != reflect.String {
		underlying = k.String()
	}
	return g.file(packageName, underlying)
}

// A generator writes one scanner.
type generator struct {
	grammar *compile.Grammar
	m       *machine.Machine
	kinds   *gosource.Kinds
	uses    map[string]bool // the optional parts of the skeleton that the code needs
	sets    []byteSet       // the sets that the generated code looks up: see test
}

// An unsupported is a reason to refuse the rules.
type unsupported struct{ where, what string }

func (e unsupported) Error() string {
	return fmt.Sprintf("%s: a generated scanner cannot have %s", e.where, e.what)
}

func (unsupported) Unwrap() error { return errors.ErrUnsupported }

// check returns an error for each thing that cannot be generated.
func (g *generator) check() error {
	var errs []error
	if g.grammar.Indents {
		errs = append(errs, unsupported{"Indentation", "a layout"})
	} else if g.grammar.HasLayout {
		errs = append(errs, unsupported{"Semicolons", "a layout"})
	}
	said := 0 // the words of Keywords share a number
	for rule := range g.m.Rules {
		label := g.grammar.Label(rule)
		if what := g.beyond(rule); what != "" && label.Number != said {
			errs, said = append(errs, unsupported{label.Telling().Located(), what}), label.Number
		}
	}
	return errors.Join(errs...)
}

// beyond names what a rule has that cannot be generated, or returns "".
func (g *generator) beyond(rule int) string {
	r, plain := &g.m.Rules[rule], g.grammar.Plain(rule)
	_, splits := splitOf(g.grammar.Patterns[rule])
	switch {
	case plain != nil && plain.Beyond != "":
		return plain.Beyond
	case r.Acts && plain == nil:
		return "a Go action"
	case r.Otherwise:
		return "Otherwise"
	case r.Hidden:
		return "Hidden tokens"
	case !splits:
		return "trailing context where neither it nor the head has a fixed length"
	}
	return ""
}

func (g *generator) file(packageName, underlying string) ([]byte, error) {
	for rule := range g.m.Rules {
		g.kind(rule) // in order, and even if it can never match
	}
	parts := struct {
		Package, Entries, States, Ends, Sets, Kinds string
		Text                                        machine.Text
		Bytes                                       bool
		Uses                                        map[string]bool
	}{Package: packageName, Text: g.m.Text, Bytes: g.m.Bytes, Uses: g.uses}
	parts.Entries, parts.States = g.automaton()
	parts.Ends = g.ends()
	parts.Sets = g.tables()
	parts.Kinds = g.kinds.Declarations(underlying)

	var out strings.Builder
	if err := template.Must(template.New("").Parse(skeleton)).Execute(&out, parts); err != nil {
		return nil, err
	}
	return gosource.Format(out.String())
}
