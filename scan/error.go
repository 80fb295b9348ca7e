package scan

import (
	"fmt"

	"github.com/lexer/lexer/internal/fault"
	"github.com/lexer/lexer/scan/internal/message"
	"github.com/lexer/lexer/scan/internal/source"
)

// An Error is a fault at a place in the input.
type Error struct {
	Pos, End Position
	Stuck    Position // for unmatched text or a broken Then, the first character that could not be taken; otherwise Pos
	Text     string   // the input at fault; of a run of unmatched text, at most the first 256 bytes
	Err      error    // the cause

	at         source.Extent
	reach      int // bytes from Pos to Stuck
	incomplete bool
	given      *Error // the Error that an action gave to Fail or Report, if this one stands for it
}

func errorAt(x source.Extent, cause error) *Error {
	e := &Error{Pos: startOf(x), End: endOf(x), Text: x.Text(), Err: cause, at: x}
	e.Stuck = e.Pos
	return e
}

// offset is Pos.Offset, but does not wrap around on a 32-bit system.
func (e *Error) offset() int64 {
	if e.at.Chunk == nil {
		return int64(e.Pos.Offset)
	}
	return e.at.Offset()
}

// Error returns the position and the cause.
func (e *Error) Error() string { return fmt.Sprintf("%v: %v", e.Pos, e.Err) }

// Message returns the fault in words for whoever wrote the input: with no
// position, and no word of states or options. It is about the place Stuck.
func (e *Error) Message() string {
	switch cause := e.Err.(type) {
	case fault.Explained:
		return cause.Plain()
	case *Error:
		return cause.Message()
	}
	return fmt.Sprint(e.Err)
}

// Unwrap returns the cause.
func (e *Error) Unwrap() error { return e.Err }

// Is lets [errors.Is] find lexer.ErrIncomplete, if more input could have cured e. It also
// finds the Error that an action gave to Fail or Report, if e stands for that.
func (e *Error) Is(target error) bool {
	return e.incomplete && target == fault.ErrIncomplete || e.given != nil && (target == e.given || e.given.Is(target))
}

// Excerpt returns two lines, without a final newline: the line of input where
// the error is, and a caret under the place. A long line is cut short on both
// sides, and a reader's line goes only as far as has been read.
//
// If Stuck is further on, tildes lead to a second caret there. If it is too far
// for that, two more lines show it.
func (e *Error) Excerpt() string {
	if e.at.Chunk == nil {
		return ""
	}
	return message.Excerpt(e.at, e.reach)
}
