package scan

import (
	"fmt"
	"unicode/utf8"

	"github.com/lexer/lexer/internal/machine"
	"github.com/lexer/lexer/internal/setting"
	"github.com/lexer/lexer/scan/internal/source"
)

// An Action is what a function given to Rules.Do works through: one match, and
// the means to change what comes of it. It is valid until the function returns.
// Once it has failed, its methods change nothing.
type Action[K comparable] struct {
	verdict[K]
	text    string
	running bool
	sawEnd  bool // it has read to the end of input

	// The match is one of a batch, until the action does more than a batch can take.
	// From then on match is -1: the batch is a single one, and the engine stands
	// before the match.
	match int
	batch *batch[K]
	c     *core[K]

	memory effects[K]
}

// A verdict is what comes of a match.
type verdict[K comparable] struct {
	kind    K
	length  int // of the token, from the start of the text held for it
	kindSet bool
	skip    bool
	more    bool
	effects *effects[K] // nil if it has none
}

// Effects are the parts of a verdict that few actions have.
type effects[K comparable] struct {
	text     *string
	extra    []emitted[K] // to deliver first
	switches []machine.Switch
	err      *Error
	fatal    bool // err is no fault of the input
}

type emitted[K comparable] struct {
	kind   K
	length int
	text   *string
}

// effect returns a's effects, to be added to. They last until the next action's.
func (a *Action[K]) effect() *effects[K] {
	if a.effects == nil {
		a.memory = effects[K]{switches: a.memory.switches[:0]}
		a.effects = &a.memory
	}
	return a.effects
}

func (v *verdict[K]) failed() bool { return v.effects != nil && v.effects.err != nil }

func (v *verdict[K]) emitted() []emitted[K] {
	if v.effects == nil || v.failed() {
		return nil
	}
	return v.effects.extra
}

func (v *verdict[K]) replacement() *string {
	if v.effects == nil {
		return nil
	}
	return v.effects.text
}

// valid reports whether a's function is still running. If not, it ends the scan.
func (a *Action[K]) valid() bool {
	if !a.running && a.c != nil {
		a.c.misuse("an Action was used after its function had returned")
	}
	return a.running && !a.c.broken
}

// alone reports whether the action can go on, and takes its match out of the batch.
func (a *Action[K]) alone() bool {
	if !a.valid() || a.failed() {
		return false
	}
	if a.match >= 0 {
		a.c.detach(a)
	}
	return true
}

// extent returns that of the token so far.
func (a *Action[K]) extent() source.Extent {
	if a.match >= 0 {
		return a.batch.Extent(a.batch.Matches[a.match])
	}
	return a.c.engine.Token(a.length)
}

// Text returns the token's text so far.
func (a *Action[K]) Text() string { return a.text }

// Pos returns the position of the token's first character.
func (a *Action[K]) Pos() Position {
	if !a.valid() {
		return Position{}
	}
	a.c.options.UsedPos = true
	return startOf(a.extent())
}

// Kind returns the token's kind so far.
func (a *Action[K]) Kind() K { return a.kind }

// SetKind delivers the token with the given kind, even from a Skip rule.
func (a *Action[K]) SetKind(kind K) { a.kind, a.kindSet, a.skip = kind, true, false }

// Skip drops the token.
func (a *Action[K]) Skip() { a.skip = true }

// SetText gives the token another text, such as a string without its quotes. Its
// positions stay those of the match. It does not go with More, and must come after
// any Less, ReadThrough or ReadLine.
func (a *Action[K]) SetText(text string) {
	switch {
	case !a.valid() || a.failed():
	case a.more:
		a.refuse("action cannot call both More and SetText: the next match decides the text")
	case len(text) > setting.LargestTokenSize:
		a.refuse("action cannot set a text of %d bytes", len(text))
	default:
		a.text, a.effect().text = text, &text
	}
}

// Group is like [Scanner.Group], for the action's match.
func (a *Action[K]) Group(name string) (Token[K], bool) {
	if !a.valid() {
		return Token[K]{}, false
	}
	if a.match >= 0 {
		return group(a.c.program.groups(a.batch.rule(a.match), a.extent()), a.kind, name)
	}
	return group(a.batch.single.groups, a.kind, name)
}

// Emit delivers an extra token, of the given kind and with Text as it is now,
// ahead of whatever else comes of the match, unless the action then fails. A state
// that the caller sets between such tokens applies after the last of them.
func (a *Action[K]) Emit(kind K) {
	if !a.alone() {
		return
	}
	e := a.effect()
	e.extra = append(e.extra, emitted[K]{kind, a.length, e.text})
	if len(e.extra)%machine.MaxQueued == 0 && distinctKinds(e.extra) > mostEmittedKinds {
		a.refuse("action cannot emit tokens of more than %d kinds", mostEmittedKinds)
	}
}

// mostEmittedKinds leaves room in an item's code for those between two checks.
const mostEmittedKinds = 5000

func distinctKinds[K comparable](tokens []emitted[K]) int {
	kinds := map[K]bool{}
	for _, t := range tokens {
		kinds[t.kind] = true
	}
	return len(kinds)
}

// resizable is alone, for the named method, which changes how far the token goes.
func (a *Action[K]) resizable(method string) bool {
	if a.replacement() != nil {
		a.refuse("action cannot call %s after SetText", method)
	}
	return a.alone()
}

// More joins the token to the front of the next match, like lex's yymore. The
// next match's rule decides what becomes of the whole.
func (a *Action[K]) More() {
	if a.resizable("More") {
		a.more = true
	}
}

// Less keeps the first n bytes of Text, and gives the rest back to be scanned
// again, like lex's yyless. Keeping nothing makes no token, unless the action
// also calls SetKind.
func (a *Action[K]) Less(n int) {
	switch {
	case !a.resizable("Less"):
	case n < 0 || n > len(a.text):
		a.refuse("action cannot keep %d bytes of %s", n, quote(a.text))
	case !a.c.program.m.Bytes && insideCharacter(a.text, n):
		a.refuse("action cannot keep %d bytes of %s: that splits a character", n, quote(a.text))
	default:
		a.length, a.text = n, a.text[:n]
	}
}

func insideCharacter(text string, at int) bool {
	for i := max(at-(utf8.UTFMax-1), 0); i < at; i++ {
		if _, size := utf8.DecodeRuneInString(text[i:]); i+size > at {
			return true
		}
	}
	return false
}

// State returns the start state that the scan will go on in.
func (a *Action[K]) State() string {
	if !a.valid() {
		return ""
	}
	start := a.c.engine.Start()
	if a.match >= 0 {
		start = a.c.startAfter(a.batch, a.match+1)
	}
	return a.c.program.m.Starts[start].Name
}

// Begin is like [Scanner.Begin].
func (a *Action[K]) Begin(state string) { a.switchTo(machine.Begin, state) }

// Push is like [Scanner.Push].
func (a *Action[K]) Push(state string) { a.switchTo(machine.Push, state) }

// Pop is like [Scanner.Pop].
func (a *Action[K]) Pop() { a.switchTo(machine.Pop, "") }

func (a *Action[K]) switchTo(op machine.Op, state string) {
	if !a.valid() || a.failed() {
		return
	}
	sw, err := a.c.lookUp(op, state)
	if err == nil && a.match >= 0 && a.c.switchInBatch(a.batch, a.match, sw) {
		a.effect().switches = append(a.effect().switches, sw)
		return
	}
	a.alone()
	if err != nil {
		a.fail(errorAt(a.extent(), err), true)
		return
	}
	a.effect().switches = append(a.effect().switches, sw)
	if err := a.c.switchFor(a.batch, sw, a.extent()); err != nil {
		a.fail(err, true)
	}
}

// Fail makes an [*Error] at the token, whose cause is err. That ends the scan, or
// with the option RecoverAll drops the token. A nil err does nothing.
func (a *Action[K]) Fail(err error) {
	if err == nil || !a.alone() {
		return
	}
	if held := a.c.engine.Held(); a.c.options.RecoverAll && a.length <= held {
		a.length = held + a.c.actor.matched // or it would fail there for ever
	}
	e := errorAt(a.extent(), err)
	e.incomplete = a.sawEnd
	a.fail(e, false)
}

// refuse ends the scan for a mistake of the action's own.
func (a *Action[K]) refuse(format string, args ...any) {
	if a.alone() {
		a.fail(errorAt(a.extent(), fmt.Errorf(format, args...)), true)
	}
}

func (a *Action[K]) fail(err *Error, fatal bool) {
	e := a.effect()
	e.err, e.fatal = err, fatal
}

// Data implements lexer.Data.
func Data[T any, K comparable](a *Action[K]) *T {
	if a.c == nil {
		return new(T)
	}
	options := &a.c.options
	options.UsedData = true
	p := setting.Find[T](options.Data)
	if p == nil {
		p = new(T)
		options.Data = setting.With(options.Data, p)
	}
	return p
}
