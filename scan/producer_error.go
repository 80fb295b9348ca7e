package scan

import (
	"fmt"
	"strings"
	"unicode/utf8"

	"github.com/lexer/lexer/internal/fault"
	"github.com/lexer/lexer/internal/limit"
	"github.com/lexer/lexer/scan/internal/layout"
	"github.com/lexer/lexer/scan/internal/match"
	"github.com/lexer/lexer/scan/internal/message"
	"github.com/lexer/lexer/scan/internal/source"
)

// failure returns the error of a Fail rule or of an action. It is at x, unless the cause is an
// Error with a position of its own.
func (p *producer[K]) failure(x source.Extent, cause error) *Error {
	e := errorAt(x, cause)
	if given, ok := cause.(*Error); ok && given != nil {
		if given.Pos.Line > 0 {
			*e = *given
		}
		e.Err, e.given = given.Err, given
	}
	e.incomplete = p.engine.Unfinished()
	return e
}

// undone returns the error for a match that contradicts the log of actions.
func (p *producer[K]) undone() *Error {
	text := fmt.Sprintf(
		"in state %q the text is scanned another way, but the action for %v has already run: switch state before looking that far ahead",
		p.stateName(), startOf(p.actor.log.Next()))
	return errorAt(p.engine.Ahead(0), fault.Explain(fault.ErrActionUndone, text, "the parser cannot go back over this text"))
}

// switchError puts in words why a switch failed.
func (p *producer[K]) switchError(cause error, token source.Extent) error {
	switch cause {
	case match.ErrEmptyStack:
		plain := "nothing is open here"
		if token.Text() != "" {
			plain = "unexpected " + message.Quote(token.Text()) + ": there is nothing for it to close"
		}
		return fault.Explain(fault.ErrEmptyStack, fmt.Sprintf("nothing to pop in state %q", p.stateName()), plain)
	case match.ErrTooDeep:
		over := &limit.Error{Option: "MaxStackDepth", Limit: int64(p.options.MaxStackDepth)}
		return fault.Explain(over, "states nest too deep: "+over.Error(), "this is nested too deeply")
	}
	return cause
}

// stateName returns the start state where the engine stands.
func (p *producer[K]) stateName() string { return p.program.m.Starts[p.engine.Start()].Name }

// inputError returns the error for match.ErrTooLong, or else for an error of the reader, which
// stands where the input broke off.
func (p *producer[K]) inputError(err error) *Error {
	if err != match.ErrTooLong {
		in := p.engine.Input()
		e := errorAt(in.Chunk.Extent(len(in.Text), len(in.Text)), err)
		e.incomplete = err == source.ErrTruncated
		return e
	}
	const tooLong = "the token that starts here is too long"
	over := &limit.Error{Option: "MaxTokenSize", Limit: int64(p.options.MaxTokenSize)}
	return errorAt(p.engine.Token(0), fault.Explain(over, tooLong+": "+over.Error(), tooLong))
}

// unclosed returns the error for the end of input inside a pushed state.
func (p *producer[K]) unclosed() *Error {
	opener := p.engine.Stack().Token
	text := fmt.Sprintf("unexpected end of input in state %q, entered at %v", p.stateName(), startOf(opener))
	plain := "unexpected end of input"
	if opener.Text() != "" {
		plain = message.NeverClosed(opener)
	}
	return incomplete(errorAt(p.engine.Ahead(0), fault.Explain(fault.ErrUnclosed, text, plain)))
}

// unfinished returns the error for the end of input after an action's More.
func (p *producer[K]) unfinished() *Error {
	cause := fault.Say(fault.ErrUnclosed, "unexpected end of input in the token that starts here")
	return incomplete(errorAt(p.engine.Token(p.engine.Held()), cause))
}

// layoutError returns the error for a layout's fault at the last match.
func (p *producer[K]) layoutError(f layout.Fault) *Error {
	if f.Err == layout.ErrUnclosed {
		return incomplete(errorAt(f.Extent, fault.Say(fault.ErrUnclosed, message.NeverClosed(f.Extent))))
	}
	e := errorAt(f.Extent, fault.Say(fault.ErrIndentation, f.Err.Error()))
	onlyBlanks := strings.TrimLeft(f.Rest(), " \t\f") == "" // as a token, they count towards the depth
	e.incomplete = p.engine.CouldBecome(func(rule int) bool { return onlyBlanks || p.program.mayNotBeCode(rule) })
	return e
}

// invalidError returns the error for x, a run of invalid UTF-8.
func invalidError(x source.Extent) *Error {
	e := errorAt(x, source.ErrInvalid)
	e.incomplete = !utf8.FullRuneInString(x.Rest())
	return e
}

// incomplete marks e as an error that more input could have cured, and returns it.
func incomplete(e *Error) *Error {
	e.incomplete = true
	return e
}

// unmatched returns the error for the character where the engine stands. The rules got through
// reach bytes before they all failed.
func (p *producer[K]) unmatched(reach int) *Error {
	in, m := p.engine.Input(), p.program.m
	x := p.engine.Ahead(len(m.Character(p.engine.Ahead(0).Rest())))
	e := errorAt(x, message.Unmatched(m, in, int(x.Start), reach, p.engine.Start()))
	if reach > 0 {
		e.reach, e.Stuck = reach, startOf(x.Sub(reach, reach))
	}
	e.incomplete = p.engine.Unfinished()
	return e
}

// broken returns the error for m, a Broken match where the engine stands.
func (p *producer[K]) broken(m match.Match) *Error {
	engine := &p.engine
	token := engine.Ahead(m.Length)
	e := errorAt(token, nil)
	e.Stuck, e.reach = e.End, m.Length
	if m.Ended {
		e.Err = fault.Say(fault.ErrUnclosed, message.NeverClosed(engine.Ahead(m.Opener)))
	} else {
		next := p.program.m.Character(token.Rest()[m.Length:])
		e.Err = message.NotClosed(token.Text(), m.Opener, next, e.Stuck.Line, e.Stuck.Column)
	}
	if own := p.program.m.Rules[m.Rule].OrFail; own != nil {
		e.Err = fault.Reword(e.Err, own)
	}
	e.incomplete = m.Ended || engine.Unfinished() // an earlier rule could still have won
	return e
}
