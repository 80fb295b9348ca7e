package scan

import (
	"github.com/lexer/lexer/internal/alphabet"
	"github.com/lexer/lexer/internal/fault"
	"github.com/lexer/lexer/internal/machine"
	"github.com/lexer/lexer/internal/setting"
	"github.com/lexer/lexer/scan/internal/message"
	"github.com/lexer/lexer/scan/internal/replay"
)

// An Action is what a function given to Rules.Do works through: one match, and
// the means to change what comes of it. It is valid until the function returns.
// Once it has failed, its methods change nothing.
type Action[K comparable] struct{ c *core[K] }

// actor returns the actor that runs a's function. If that function has returned, it ends the
// scan, and returns an actor that belongs to no scan.
func (a *Action[K]) actor() *actor[K] {
	return inline(func() *actor[K] {
		if c := a.c; c != nil && c.queue != nil && c.queue.producer.actor.running {
			return &c.queue.producer.actor
		}
		a.expired()
		return new(actor[K])
	})
}

// running returns the scan's producer if a's function is still running. If not, it
// ends the scan and returns nil.
func (a *Action[K]) running() *producer[K] {
	return inline(func() *producer[K] {
		if c := a.c; c != nil && c.queue != nil && c.queue.producer.actor.running && !c.queue.producer.halted {
			return &c.queue.producer
		}
		a.expired()
		return nil
	})
}

func (a *Action[K]) expired() {
	if a.c != nil {
		a.c.wake().misuse("an Action was used after its function had returned")
	}
}

// live returns the scan's producer if a's function is still running and has not failed, or
// else nil.
func (a *Action[K]) live() *producer[K] {
	return inline(func() *producer[K] {
		if p := a.running(); p != nil && !p.actor.Failed {
			return p
		}
		return nil
	})
}

// Text returns the token's text so far.
func (a *Action[K]) Text() string { return a.actor().Text }

// Pos returns the position of the token's first character.
func (a *Action[K]) Pos() Position {
	p := a.running()
	if p == nil {
		return Position{}
	}
	a.c.usedPos = true
	return startOf(p.actionExtent())
}

// Kind returns the token's kind so far.
func (a *Action[K]) Kind() K { return a.actor().Kind }

// SetKind delivers the token with the given kind, even from a Skip rule.
func (a *Action[K]) SetKind(kind K) {
	actor := a.actor()
	actor.Kind, actor.KindSet, actor.Skip, actor.touched = kind, true, false, true
}

// Skip drops the token.
func (a *Action[K]) Skip() {
	actor := a.actor()
	actor.Skip, actor.touched = true, true
}

// SetText gives the token another text, such as a string without its quotes. Its
// positions stay those of the match. It does not go with More, and must come after
// any Less, ReadThrough, ReadLine or ReadBytes.
func (a *Action[K]) SetText(text string) {
	switch p := a.live(); {
	case p == nil:
	case p.actor.More:
		p.refuse("action cannot call both More and SetText: the next match decides the text")
	case len(text) > setting.LargestTokenSize:
		p.refuse("action cannot set a text of %d bytes", len(text))
	default:
		p.actor.Text, p.actor.TextSet, p.actor.touched = text, true, true
	}
}

// Group is like [Scanner.Group], for the action's match.
func (a *Action[K]) Group(name string) (Token[K], bool) {
	p := a.running()
	if p == nil {
		return Token[K]{}, false
	}
	return group(p.program.groups(p.actionMatch()), p.actor.Kind, name)
}

// Emit delivers an extra token, of the given kind and with Text as it is now,
// ahead of whatever else comes of the match, unless the action then fails. A state
// that the caller sets between such tokens applies after the last of them.
func (a *Action[K]) Emit(kind K) {
	p := a.live()
	if p == nil {
		return
	}
	c := p.actor.add(replay.Emit)
	c.Kind, c.Text, c.TextSet = kind, p.actor.Text, p.actor.TextSet
	if p.actor.tooManyKinds() {
		p.refuse("action cannot emit tokens of more than %d kinds", mostEmittedKinds)
	}
}

// mostEmittedKinds leaves room in an item's code for the kinds that are emitted before
// tooManyKinds begins to count.
const mostEmittedKinds = 5000

// tooManyKinds reports whether the running action has emitted too many kinds. It counts
// them once the action has made so many calls that their codes could run out.
func (a *actor[K]) tooManyKinds() bool {
	if len(a.Calls) < machine.MaxQueued {
		a.emitted = nil
		return false
	}
	uncounted := a.Calls[len(a.Calls)-1:]
	if a.emitted == nil {
		a.emitted, uncounted = map[K]bool{}, a.Calls
	}
	for _, c := range uncounted {
		a.emitted[c.Kind] = true
	}
	return len(a.emitted) > mostEmittedKinds
}

// resizing returns what live does, for the named method, which changes how far the token goes.
// It refuses such a method after SetText.
func (a *Action[K]) resizing(method string) *producer[K] {
	p := a.live()
	if p != nil && p.actor.TextSet {
		p.refuse("action cannot call %s after SetText", method)
		return nil
	}
	return p
}

// More joins the token to the front of the next match, like lex's yymore. The
// next match's rule decides what becomes of the whole.
func (a *Action[K]) More() {
	if p := a.resizing("More"); p != nil {
		p.actor.More, p.actor.touched = true, true
	}
}

// Less keeps the first n bytes of Text, and gives the rest back to be scanned
// again, like lex's yyless. Keeping nothing makes no token, unless the action
// also calls SetKind.
func (a *Action[K]) Less(n int) {
	p := a.resizing("Less")
	if p == nil {
		return
	}
	switch actor := &p.actor; {
	case n < 0 || n > len(actor.Text):
		p.refuse("action cannot keep %d bytes of %s", n, message.Quote(actor.Text))
	case !p.program.m.Bytes && insideCharacter(actor.Text, n):
		p.refuse("action cannot keep %d bytes of %s: that splits a character", n, message.Quote(actor.Text))
	default:
		actor.Length, actor.Text, actor.touched = n, actor.Text[:n], true
	}
}

func insideCharacter(text string, at int) bool {
	start, _ := alphabet.CharacterAt(text, at)
	return start < at
}

// State returns the start state that the scan will go on in.
func (a *Action[K]) State() string {
	if p := a.running(); p != nil {
		return p.actionState()
	}
	return ""
}

// Begin is like [Scanner.Begin].
func (a *Action[K]) Begin(state string) { a.switchTo(machine.Begin, state) }

// Push is like [Scanner.Push].
func (a *Action[K]) Push(state string) { a.switchTo(machine.Push, state) }

// Pop is like [Scanner.Pop].
func (a *Action[K]) Pop() { a.switchTo(machine.Pop, "") }

func (a *Action[K]) switchTo(op machine.Op, state string) {
	p := a.live()
	if p == nil {
		return
	}
	if sw, err := lookUp(p.program.m, op, state); err != nil {
		p.actor.abort(errorAt(p.actionExtent(), err))
	} else {
		p.actor.add(replay.Switch).Switch = sw
	}
}

// Fail makes an [*Error] at the token, whose cause is err. That ends the scan, or
// with the option RecoverAll drops the token. A nil err does nothing.
//
// Text that Less has given back is then scanned again. But if the action has kept
// nothing, and the state is as it was before the match, that would fail for ever.
// So the whole match is dropped, and the error covers it.
//
// If err is itself an *Error, as from the Errorf of a Group, it keeps its own position.
func (a *Action[K]) Fail(err error) {
	if err == nil {
		return
	}
	if p := a.live(); p != nil {
		p.actor.add(replay.Fail).Err = err
	}
}

// Report is for a token that is wrong, but of use to the parser, such as a number
// out of range. With the option RecoverAll it reports an [*Error] at the token, whose
// cause is err. The action goes on, and the token is delivered after the report.
// Without that option it is Fail. A nil err does nothing.
func (a *Action[K]) Report(err error) {
	if err == nil {
		return
	}
	if p := a.live(); p != nil {
		p.addReport(0, p.actor.Length, err)
	}
}

// ReportAt is Report, with the error at the bytes of the match from start up to end, such as
// a bad escape in a string. They count as in Text before any SetText or Less. An offset inside
// a character stands for all of it.
func (a *Action[K]) ReportAt(start, end int, err error) {
	if err == nil {
		return
	}
	p := a.live()
	if p == nil {
		return
	}
	text := p.actionText()
	if start < 0 || end < start || end > len(text) {
		p.refuse("action cannot report bytes %d up to %d of %s", start, end, message.Quote(text))
		return
	}
	if !p.program.m.Raw {
		start, _ = alphabet.CharacterAt(text, start)
		_, end = alphabet.CharacterAt(text, end)
	}
	p.addReport(start, end, err)
}

// addReport records an error at some bytes of the running action's token.
func (p *producer[K]) addReport(start, end int, err error) {
	op := replay.Fail
	if p.options.RecoverAll {
		op = replay.Report
	}
	c := p.actor.add(op)
	c.Start, c.Length, c.Err = int32(start), int32(end), err
}

// refuse ends the scan for a mistake of the running action's own.
func (p *producer[K]) refuse(format string, args ...any) {
	p.actor.abort(errorAt(p.actionExtent(), fault.Misuse(format, args...)))
}

// Data implements lexer.Data.
func Data[T any, K comparable](a *Action[K]) *T {
	if a == nil || !a.actor().running {
		return new(T)
	}
	options := &a.c.queue.producer.options
	a.c.usedData = true
	p := setting.Find[T](options.Data)
	if p == nil {
		p = new(T)
		options.Data = setting.With(options.Data, p)
	}
	return p
}
