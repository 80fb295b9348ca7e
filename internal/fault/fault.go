// Package fault holds the causes of scan errors. Package lexer exports and
// documents them.
package fault

import "errors"

var (
	ErrUnmatched    = errors.New("no rule matches")
	ErrUnexpected   = errors.New("unexpected token")
	ErrInvalidUTF8  = errors.New("invalid UTF-8")
	ErrUnclosed     = errors.New("unexpected end of input")
	ErrEmptyStack   = errors.New("nothing to pop")
	ErrUnknownState = errors.New("unknown state")
	ErrIndentation  = errors.New("bad indentation")
	ErrActionLoop   = errors.New("actions consume no input")
	ErrActionUndone = errors.New("cannot undo an action")
)

// Say returns an error that reads as message and wraps cause.
func Say(cause error, message string) error { return &said{cause, message} }

type said struct {
	cause   error
	message string
}

func (e *said) Error() string { return e.message }
func (e *said) Unwrap() error { return e.cause }
