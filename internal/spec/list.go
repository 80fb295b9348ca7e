// Package spec records rules as they are written, and resolves them into what
// the stages of the compiler work on.
package spec

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode"

	"github.com/lexer/lexer/internal/machine"
	"github.com/lexer/lexer/regex"
	"github.com/lexer/lexer/scan"
)

// Initial is the name of the first start state.
const Initial = "INITIAL"

// A Box is the underlying type of lexer.Rules. Other packages of this module
// reach the List by converting a pointer, so lexer need not export it.
type Box[K comparable] struct{ list List[K] }

// List returns the contents of b.
func (b *Box[K]) List() *List[K] { return &b.list }

// A List is rules in priority order. Building one never fails: Resolve reports
// what is wrong with it.
type List[K comparable] struct {
	Rules       []Rule[K]
	Definitions []Definition
	Classes     []Class
	States      []string  // as declared, with repeats
	Entered     []Mention // states that the parser or an action switches to
	Layouts     []*machine.Layout[K]
	Faults      []Fault

	// Flex says that the rules match bytes of decoded text, and that only LF
	// starts a line.
	Flex bool

	declared map[string]Call // by state: the first In that names it
	layout   Call            // the first SetLayout
	in       []string        // the states that new rules belong to; nil is Initial
	numbers  int             // handed out so far
	last     int             // how many of Rules, at the end, a modifier applies to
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
	EOF
	Include // no rule itself: Text is a state
)

// A Rule is one entry of a List.
type Rule[K comparable] struct {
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
	Follow    []string // more than one is a fault
	NotFollow []string // likewise
	Then      []string // likewise
	Commit    bool
	Switches  []Switch
	Actions   []func(*scan.Action[K])

	Number   int      // from 1; the words of one Keywords call share one
	States   []string // set by Add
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

// Add appends rules under one number. Modifiers then apply to them all.
func (l *List[K]) Add(rules ...Rule[K]) {
	if l.in == nil {
		l.in = []string{Initial}
	}
	if l.last = len(rules); l.last == 0 {
		l.last = -1 // modifiers are allowed, and have nothing to do
	}
	if len(rules) == 1 && rules[0].Form == Include {
		l.last = 0
	} else {
		l.numbers++
	}
	for _, r := range rules {
		r.Number, r.States = l.numbers, l.in
		l.Rules = append(l.Rules, r)
	}
}

// Modify changes the last rule, on behalf of the named method.
func (l *List[K]) Modify(method string, change func(*Rule[K])) {
	if l.last == 0 {
		l.Fault(method, "no rule comes right before it")
	}
	for i := len(l.Rules) - l.last; i < len(l.Rules); i++ {
		change(&l.Rules[i])
	}
}

// Define adds a definition.
func (l *List[K]) Define(name, pattern string) {
	l.Definitions, l.last = append(l.Definitions, Definition{name, pattern, Caller(1)}), 0
}

// DefineClass adds a class.
func (l *List[K]) DefineClass(name string, tables ...*unicode.RangeTable) {
	l.Classes, l.last = append(l.Classes, Class{name, slices.Clone(tables), Caller(1)}), 0
}

// In declares states, and puts the rules that follow in them.
func (l *List[K]) In(states ...string) {
	if l.last = 0; len(states) == 0 {
		l.Fault("In", "it names no state")
		return
	}
	l.in, l.States = slices.Clone(states), append(l.States, states...)
	if l.declared == nil {
		l.declared = map[string]Call{}
	}
	for _, state := range states {
		if _, again := l.declared[state]; !again {
			l.declared[state] = Caller(1)
		}
	}
}

// Enter records that something other than a rule switches to states.
func (l *List[K]) Enter(states ...string) {
	if len(states) == 0 {
		l.Fault("Entered", "it names no state")
	}
	for _, state := range states {
		l.Entered = append(l.Entered, Mention{state, l.label("Entered", Caller(1))})
	}
}

// SetLayout adds a layout.
func (l *List[K]) SetLayout(method string, layout *machine.Layout[K]) {
	if len(l.Layouts) > 0 {
		l.Fault(method, "the rules have a layout already")
	} else {
		l.layout = findCaller()
	}
	l.Layouts, l.last = append(l.Layouts, layout), 0
}

// Size returns the number of bytes in the patterns.
func (l *List[K]) Size() (size int) {
	for i := range l.Rules {
		size += len(l.Rules[i].Text)
	}
	for _, d := range l.Definitions {
		size += len(d.Pattern)
	}
	return size
}

// Fault records that the named method was misused.
func (l *List[K]) Fault(method, why string) {
	l.Faults = append(l.Faults, Fault{l.label(method, findCaller()), -1, errors.New(why)})
}

// label identifies a call of a method that adds no rule.
func (l *List[K]) label(method string, call Call) Label {
	where := "before the first rule"
	if l.numbers > 0 {
		where = fmt.Sprintf("after rule %d", l.numbers)
	}
	return Label{Name: method + " " + where, Call: call}
}

// A Label identifies a rule, or something else, in a message.
type Label struct {
	Number  int // 0 if it is not a rule
	Name    string
	Pattern string
	Where   string
	Call    Call
	Vague   bool // see Rule
}

// Telling returns l with its pattern for a name, if the name is vague.
func (l Label) Telling() Label {
	if l.Vague {
		const longest = 40
		text, _, cut := strings.Cut(l.Pattern, "\n")
		if cut || len(text) > longest {
			text = text[:min(len(text), longest)] + "..."
		}
		l.Name = "`" + strings.ToValidUTF8(text, "\ufffd") + "`"
	}
	return l
}

// Short returns the number and the name, as in "rule 7 (Number)".
func (l Label) Short() string {
	if l.Number == 0 {
		return l.Name
	}
	return fmt.Sprintf("rule %d (%s)", l.Number, l.Name)
}

// Placed is Short, after the rule's place in its file if it has one.
func (l Label) Placed() string {
	if l.Where == "" {
		return l.Short()
	}
	return l.Where + ": " + l.Short()
}

// A Fault is one reason why rules do not compile. Package lexer turns it into a
// CompileError.
type Fault struct {
	Label
	Offset int // in Pattern, or -1
	Err    error
}
