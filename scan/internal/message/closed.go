package message

import (
	"fmt"

	"github.com/lexer/lexer/internal/fault"
)

// A notClosed is the cause of an error in a token whose Then cannot go on. A scan may
// recover from many, so it is put in words only when asked.
type notClosed struct {
	text         string // up to where it was stuck
	opener       int    // its length
	next         string // the character there
	line, column int    // of that
}

// NotClosed returns one for a token that starts with an opener of so many bytes.
func NotClosed(text string, opener int, next string, line, column int) error {
	return &notClosed{text, opener, next, line, column}
}

func (n *notClosed) Unwrap() error { return fault.ErrUnmatched }

func (n *notClosed) Error() string {
	return fmt.Sprintf("%s is not closed: unexpected %s at %d:%d", show(n.text[:n.opener]), n.found(), n.line, n.column)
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
	return Quote(n.next)
}
