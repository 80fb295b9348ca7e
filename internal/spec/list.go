// Package spec records rules as they are written. Package compile reads them.
//
// K is the type of a token's kind, and A is the type of an action, which is only stored.
package spec

import (
	"errors"
	"fmt"
	"slices"
	"unicode"

	"github.com/lexer/lexer/internal/machine"
	"github.com/lexer/lexer/regex"
)

// Initial is the name of the first start state.
const Initial = "INITIAL"

// A Box is the underlying type of lexer.Rules. Other packages of this module
// reach the List by converting a pointer, so lexer need not export it.
type Box[K comparable, A any] struct{ list List[K, A] }

// List returns the contents of b.
func (b *Box[K, A]) List() *List[K, A] { return &b.list }

// A List is rules in priority order. Building a List never fails: compile.Resolve reports
// what is wrong with it. A copy of a List is a list of its own.
type List[K comparable, A any] struct {
	// Flex says that the rules match bytes of decoded text, and that only LF
	// starts a line.
	Flex bool

	rules       history[[]Rule[K, A]] // the rules of one call are one item
	definitions history[Definition]
	classes     history[Class]
	declared    history[Mention]
	entered     history[Mention]
	faults      history[Fault]
	layout      *machine.Layout[K]
	layoutCall  Call

	in         []string // the states that new rules belong to; nil is Initial
	numbers    int      // how many rule numbers have been handed out
	size       int      // of the patterns, in bytes
	modifiable bool     // the last call added rules
}

// A Definition names a pattern.
type Definition struct {
	Name, Pattern string
	Call          Call
}

// A Class names a set of characters.
type Class struct {
	Name   string
	Tables []*unicode.RangeTable
	Call   Call
}

// A Mention is the name of a state, and what named it.
type Mention struct {
	State string
	By    Label
}

// A Form is a way to write a rule.
type Form uint8

const (
	Pattern   Form = iota // Text is in Go's dialect
	Literal               // Text is plain
	Parsed                // Tree is set, and Text is only for show
	Unmatched             // any one character, after every other rule
	Otherwise             // a run of such characters, in some states
	EOF
	Include // not a rule itself: Text is the state whose rules it stands for
)

// HasPattern reports whether a rule of the form f is written with a pattern.
func (f Form) HasPattern() bool { return f <= Parsed }

// A Rule is one entry of a List.
type Rule[K comparable, A any] struct {
	Form      Form
	Text      string
	Tree      regex.Pattern
	Kind      K
	Skip      bool
	Hidden    bool
	Fails     bool  // a match is an error; Skip is set too
	Cause     error // of that error
	Fold      bool
	FoldASCII bool
	Commit    bool
	Switches  []Switch
	Actions   []A

	// The arguments of these modifiers. Giving one of them twice is a fault.
	Follow    []string
	NotFollow []string
	Then      []string
	OrFail    []error

	Number   int      // from 1; the words of one Keywords call share one
	States   []string // set by Add, if nil
	Call     Call     // for a rule from Go
	Name     string   // for messages, if not the kind
	Where    string   // "file:line:column", for a rule from a file
	Enters   []string // states that its action may switch to, as far as is known
	Implicit bool     // nobody wrote it, so it gets no warning
	Vague    bool     // its name says little, so a warning gives its pattern
	Rejects  bool     // its action may pass the text on to the next best rule
	Plain    *Plain   // for a rule from a file, unless the caller supplied its action
}

// A Switch is a change of state, by name.
type Switch struct {
	Op    machine.Op
	State string
}

// Add appends rules under one number, and takes the slice. Modifiers then apply to them all.
func (l *List[K, A]) Add(rules ...Rule[K, A]) {
	if l.in == nil {
		l.in = []string{Initial}
	}
	l.modifiable = len(rules) != 1 || rules[0].Form != Include
	if l.modifiable {
		l.numbers++
	}
	for i := range rules {
		r := &rules[i]
		r.Number = l.numbers
		if r.States == nil {
			r.States = l.in
		}
		l.size += len(r.Text)
	}
	l.rules.add(rules)
}

// Modify changes the last rule, on behalf of the named method. A copy of l may share that
// rule, so change gets a copy, whose slices have no room to append in place.
func (l *List[K, A]) Modify(method string, change func(*Rule[K, A])) {
	if !l.modifiable {
		l.Fault(method, "no rule comes right before it")
		return
	}
	rules := slices.Clone(l.rules.last.item)
	for i := range rules {
		r := &rules[i]
		r.Follow, r.NotFollow, r.Then = slices.Clip(r.Follow), slices.Clip(r.NotFollow), slices.Clip(r.Then)
		r.OrFail, r.Switches, r.Actions = slices.Clip(r.OrFail), slices.Clip(r.Switches), slices.Clip(r.Actions)
		change(r)
	}
	l.rules.replaceLast(rules)
}

// Define adds a definition.
func (l *List[K, A]) Define(name, pattern string) {
	l.definitions.add(Definition{name, pattern, Caller(1)})
	l.size += len(pattern)
	l.modifiable = false
}

// DefineClass adds a class.
func (l *List[K, A]) DefineClass(name string, tables ...*unicode.RangeTable) {
	l.classes.add(Class{name, slices.Clone(tables), Caller(1)})
	l.modifiable = false
}

// In declares states, and puts the rules that follow in them.
func (l *List[K, A]) In(states ...string) {
	l.modifiable = false
	if len(states) == 0 {
		l.Fault("In", "it names no state")
		return
	}
	l.in = slices.Clone(states)
	by := Label{Call: Caller(1)}
	for _, state := range states {
		l.declared.add(Mention{state, by})
	}
}

// Enter records that something other than a rule switches to states.
func (l *List[K, A]) Enter(states ...string) {
	if len(states) == 0 {
		l.Fault("Entered", "it names no state")
	}
	for _, state := range states {
		l.entered.add(Mention{state, l.label("Entered", Caller(1))})
	}
}

// SetLayout adds a layout.
func (l *List[K, A]) SetLayout(method string, layout *machine.Layout[K]) {
	l.modifiable = false
	if l.layout != nil {
		l.Fault(method, "the rules have a layout already")
		return
	}
	l.layout, l.layoutCall = layout, findCaller()
}

// Contents is what a List has recorded, each part in the order of the calls.
type Contents[K comparable, A any] struct {
	Rules       []Rule[K, A]
	Definitions []Definition
	Classes     []Class
	Declared    []Mention // states that an In names, with repeats
	Entered     []Mention // states that the parser or an action switches to
	Faults      []Fault   // of calls that were misused
	Layout      *machine.Layout[K]
	LayoutCall  Call
}

// Contents returns what l has recorded, in slices that later calls do not change.
func (l *List[K, A]) Contents() Contents[K, A] {
	return Contents[K, A]{
		slices.Concat(l.rules.items()...), l.definitions.items(), l.classes.items(),
		l.declared.items(), l.entered.items(), l.faults.items(), l.layout, l.layoutCall,
	}
}

// Size returns the number of bytes in the patterns.
func (l *List[K, A]) Size() int { return l.size }

// Fault records that the named method was misused.
func (l *List[K, A]) Fault(method, why string) {
	l.faults.add(Fault{l.label(method, findCaller()), -1, errors.New(why)})
}

// label identifies a call of a method that adds no rule.
func (l *List[K, A]) label(method string, call Call) Label {
	where := "before the first rule"
	if l.numbers > 0 {
		where = fmt.Sprintf("after rule %d", l.numbers)
	}
	return Label{Name: method + " " + where, Call: call}
}
