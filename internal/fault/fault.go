// Package fault holds the causes of scan errors. Package lexer exports and
// documents them.
package fault

import "errors"

var (
	Unmatched    = errors.New("no rule matches")
	Unexpected   = errors.New("unexpected token")
	InvalidUTF8  = errors.New("invalid UTF-8")
	Unclosed     = errors.New("unexpected end of input")
	EmptyStack   = errors.New("nothing to pop")
	UnknownState = errors.New("unknown state")
	Indentation  = errors.New("bad indentation")
	ActionLoop   = errors.New("actions consume no input")
	ActionUndone = errors.New("cannot undo an action")
)

// Say returns an error that reads as message and wraps cause.
func Say(cause error, message string) error { return &said{cause, message} }

type said struct {
	cause   error
	message string
}

func (e *said) Error() string { return e.message }
func (e *said) Unwrap() error { return e.cause }
