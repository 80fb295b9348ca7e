package message

import (
	"fmt"

	"github.com/lexer/lexer/internal/fault"
)

// A notClosed is the cause of an error in a token whose Then cannot go on. A scan may
// recover from many such errors, so the message is made only when it is asked for.
type notClosed struct {
	text         string // the token, up to where its Then was stuck
	opener       int    // the length of the opener, with which text starts
	next         string // the character after text
	line, column int    // of next
}

// NotClosed returns the cause of an error in a token whose Then was stuck after text. The first
// opener bytes of text are the opener. Next is the character after text, at line and column.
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
