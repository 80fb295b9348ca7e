package scan

import (
	"fmt"

	"github.com/lexer/lexer/internal/fault"
	"github.com/lexer/lexer/scan/internal/match"
)

// broken returns the error for m, a Broken match where the engine stands.
func (p *producer[K]) broken(m match.Match) *Error {
	engine := &p.engine
	token := engine.Ahead(m.Length)
	e := errorAt(token, nil)
	e.Stuck, e.reach = e.End, m.Length
	if m.Ended {
		e.Err = fault.Say(fault.ErrUnclosed, neverClosed(engine.Ahead(m.Opener)))
		return incomplete(e)
	}
	next := p.program.m.Character(token.Rest()[m.Length:])
	e.Err = &notClosed{text: token.Text(), opener: m.Opener, next: next, stuck: e.Stuck}
	e.incomplete = engine.Unfinished() // an earlier rule could still have won
	return e
}

// A notClosed is the cause of an error in a token whose Then cannot go on. A scan may
// recover from many, so it is put in words only when asked.
type notClosed struct {
	text   string // up to stuck
	opener int    // its length
	next   string // the character there
	stuck  Position
}

func (n *notClosed) Unwrap() error { return fault.ErrUnmatched }

func (n *notClosed) Error() string {
	return fmt.Sprintf("%s is not closed: unexpected %s at %d:%d", show(n.text[:n.opener]), n.found(), n.stuck.Line, n.stuck.Column)
}

// Plain implements fault.Explained.
func (n *notClosed) Plain() string {
	if n.endsLine() {
		return "unexpected end of line: " + show(n.text[:n.opener]) + " is not closed"
	}
	return "unexpected " + n.found() + " after " + show(n.text)
}

func (n *notClosed) endsLine() bool { return n.next == "\n" || n.next == "\r" }

func (n *notClosed) found() string {
	if n.endsLine() {
		return "end of line"
	}
	return quote(n.next)
}
