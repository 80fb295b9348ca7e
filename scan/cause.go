package scan

import (
	"fmt"

	"github.com/lexer/lexer/internal/fault"
	"github.com/lexer/lexer/internal/limit"
	"github.com/lexer/lexer/scan/internal/layout"
	"github.com/lexer/lexer/scan/internal/match"
	"github.com/lexer/lexer/scan/internal/source"
)

// tokenExtent returns that of the current token, or if there is none, the place
// where the engine stands.
func (c *core[K]) tokenExtent() source.Extent {
	t := c.token(0)
	if x := t.extent(); x.Chunk != nil {
		return x
	}
	return c.engine.Ahead(0)
}

func (c *core[K]) errorAtToken(cause error) *Error {
	if t := c.token(0); t.chunk != nil {
		return t.fail(cause)
	}
	return errorAt(c.engine.Ahead(0), cause)
}

// inputError returns the error for match.ErrTooLong, or else for a reader's, at the
// place where the input broke off.
func (c *core[K]) inputError(err error) *Error {
	if err != match.ErrTooLong {
		in := c.engine.Input()
		return errorAt(in.Chunk.Extent(len(in.Text), len(in.Text)), err)
	}
	const tooLong = "the token that starts here is too long"
	over := &limit.Error{Option: "MaxTokenSize", Limit: int64(c.options.MaxTokenSize)}
	return errorAt(c.engine.Token(0), fault.Explain(over, tooLong+": "+over.Error(), tooLong))
}

// unclosed returns the error for the end of input inside a pushed state.
func (c *core[K]) unclosed() *Error {
	opener := c.engine.Stack().Token
	message := fmt.Sprintf("unexpected end of input in state %q, entered at %v", c.stateName(), startOf(opener))
	plain := "unexpected end of input"
	if opener.Text() != "" {
		plain = neverClosed(opener)
	}
	return incomplete(errorAt(c.engine.Ahead(0), fault.Explain(fault.ErrUnclosed, message, plain)))
}

// unfinished returns the error for the end of input after an action's More.
func (c *core[K]) unfinished() *Error {
	cause := fault.Say(fault.ErrUnclosed, "unexpected end of input in the token that starts here")
	return incomplete(errorAt(c.engine.Token(c.engine.Held()), cause))
}

func layoutError(f layout.Fault) *Error {
	if f.Err == layout.ErrUnclosed {
		return incomplete(errorAt(f.Extent, fault.Say(fault.ErrUnclosed, neverClosed(f.Extent))))
	}
	return errorAt(f.Extent, fault.Say(fault.ErrIndentation, f.Err.Error()))
}

func neverClosed(opener source.Extent) string {
	return "unexpected end of input: " + quote(opener.Text()) + " is never closed"
}

func incomplete(e *Error) *Error {
	e.incomplete = true
	return e
}
