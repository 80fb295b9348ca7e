package lexfile

import (
	"slices"

	"github.com/lexer/lexer"
	"github.com/lexer/lexer/internal/gosource"
	"github.com/lexer/lexer/internal/machine"
	"github.com/lexer/lexer/internal/spec"
)

// An action is what the reader understands of a rule's code.
type action struct {
	// What the plain statements do: those are the statements that the reader can run.
	atEOF    bool
	switches []spec.Switch
	steps    []step   // what the statements do with the matched text, in order
	kind     string   // the kind that the statements return, or ""
	byText   bool     // the statements return the first byte of the text instead
	advances bool     // a step that would give back all the text is left out
	expanded bool     // the code uses a macro
	failure  *failure // the fatal error that the code always ends in, or nil

	// The rest of the code, and what it may do.
	notRun    []piece  // in order, and not overlapping
	enters    []string // the states that this code mentions
	mayReturn []string
	maySwitch bool
	rejects   bool
	unknown   bool // the rule's matches get the kind Unknown
}

// A failure is a statement that is a fatal error.
type failure struct {
	span
	message string // the message in the action's code, or ""
}

// A span is a part of reader.text.
type span struct{ start, end int }

// A piece is code that is not run.
type piece struct {
	span
	decides bool
}

type step struct {
	op      stepOp
	n       int  // for keep, how many bytes of the text to keep
	fromEnd bool // for keep, n is how many bytes to give back instead
}

type stepOp uint8

const (
	echo stepOp = iota
	keep
	join
)

func (a *action) begin(op machine.Op, state string) {
	a.switches = append(a.switches, spec.Switch{Op: op, State: state})
}

// passOver notes code that is not run.
func (a *action) passOver(place span, decides bool) {
	a.unknown = a.unknown || decides
	a.addPiece(place, decides)
}

// doubt notes code that may decide the tokens, but often does not. The match keeps the
// token that the plain statements make, as the best guess.
func (a *action) doubt(place span) { a.addPiece(place, true) }

// addPiece adds a piece to a.notRun. Pieces that overlap are merged, and so the
// statements from one use of a macro become one piece.
func (a *action) addPiece(place span, decides bool) {
	first, _ := slices.BinarySearchFunc(a.notRun, place.start+1, func(p piece, at int) int { return p.end - at })
	whole, last := piece{place, decides}, first
	for ; last < len(a.notRun) && a.notRun[last].start < place.end; last++ {
		p := a.notRun[last]
		whole = piece{span{min(whole.start, p.start), max(whole.end, p.end)}, whole.decides || p.decides}
	}
	a.notRun = slices.Replace(a.notRun, first, last, whole)
}

// absorb adds to a the code that b does not run. The two are readings of the same code.
func (a *action) absorb(b *action) {
	for _, p := range b.notRun {
		a.addPiece(p.span, p.decides)
	}
	a.unknown = a.unknown || b.unknown
	a.enters = append(a.enters, b.targets()...)
	a.mayReturn = append(a.mayReturn, b.mayReturn...)
	a.mayReturn = append(a.mayReturn, b.kind)
	a.maySwitch = a.maySwitch || b.maySwitch || !slices.Equal(a.switches, b.switches)
	a.rejects = a.rejects || b.rejects
}

// targets returns all the states that the code may switch to, as far as is known.
func (a *action) targets() []string {
	states := slices.Clone(a.enters)
	for _, sw := range a.switches {
		if sw.Op != machine.Pop {
			states = append(states, sw.State)
		}
	}
	return states
}

// sameAs reports whether the plain statements of two actions do the same.
func (a *action) sameAs(b *action) bool {
	return slices.Equal(a.switches, b.switches) && slices.Equal(a.steps, b.steps) && a.kind == b.kind && a.byText == b.byText
}

func (a *action) doesSomething() bool { return !a.sameAs(new(action)) || a.failure != nil }

// decider returns the first piece of code that may decide the tokens, if any does.
func (a *action) decider() (piece, bool) {
	i := slices.IndexFunc(a.notRun, func(p piece) bool { return p.decides })
	if i < 0 {
		return piece{}, false
	}
	return a.notRun[i], true
}

func (a *action) joins() bool { return slices.Contains(a.steps, step{op: join}) }

func (a *action) onlyEchoes() bool {
	return slices.Equal(a.steps, []step{{op: echo}}) && a.kind == "" && !a.byText && !a.atEOF
}

// fixedKind returns the kind of the token that the plain statements make: "" for
// none, and Unknown if it is not always the same.
func (a *action) fixedKind() string {
	switch {
	case a.byText:
		return Unknown
	case a.onlyEchoes():
		return Echo
	}
	return a.kind
}

// needsCode reports whether it takes more than a rule's kind and switches to do
// what the plain statements do.
func (a *action) needsCode() bool { return a.byText || a.atEOF || a.steps != nil && !a.onlyEchoes() }

// undecided returns the action that stands in for a when code that decides the
// tokens is not run. It always makes a token, unless the code is only in doubt.
func (a action) undecided() *action {
	if !a.unknown {
		return &a
	}
	a.kind, a.byText = Unknown, false
	a.advances = a.switches == nil // or the scan would find the same match for ever
	return &a
}

// run does what the plain statements do, except switch state. Its rule skips unless run sets a kind.
func (a *action) run(match *lexer.Action[string]) {
	for _, s := range a.steps {
		if s.fromEnd {
			s.n = len(match.Text()) - s.n
		}
		switch {
		case s.op == echo && match.Text() != "":
			match.Emit(Echo)
		case s.op == keep && (s.n != 0 || !a.advances):
			match.Less(s.n)
		case s.op == join:
			match.More()
		}
	}
	kind := a.kind
	if text := match.Text(); a.byText && text != "" {
		kind = gosource.CharName(text[0])
	}
	switch {
	case kind == "" && a.atEOF && match.Text() != "" && a.steps == nil:
		match.Emit(Echo) // what yymore was holding
	case kind == "":
	case a.goesOn():
		match.Emit(kind)
	default:
		match.SetKind(kind)
	}
}

// goesOn reports whether the scan has more to do with the match after its token: run
// the new state's <<EOF>> rule, or join the next match for yymore.
func (a *action) goesOn() bool { return a.atEOF && a.switches != nil || !a.atEOF && a.joins() }

// plain describes the action for a generator.
func (a *action) plain() *spec.Plain {
	p := &spec.Plain{Kind: a.fixedKind(), FirstByte: a.byText}
	_, decides := a.decider()
	switch {
	case decides:
		p.Beyond = "code that is not run and may decide the tokens"
	case a.joins():
		p.Beyond = "yymore"
	case a.onlyEchoes(), a.atEOF && !slices.ContainsFunc(a.steps, func(s step) bool { return s.n > 0 }): // an <<EOF>> match has no text
	case a.atEOF:
		p.Beyond = "yyless at the end of input"
	case slices.Contains(a.steps, step{op: echo}):
		p.Beyond = "ECHO with return or yyless"
	case len(a.steps) > 1:
		p.Beyond = "yyless twice in one action"
	case len(a.steps) == 1:
		p.Less, p.N, p.FromEnd = true, a.steps[0].n, a.steps[0].fromEnd
	}
	return p
}
