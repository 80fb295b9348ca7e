// Package fault holds the causes of scan errors. Package lexer exports and
// documents them.
package fault

import (
	"errors"
	"fmt"
)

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
	ErrIncomplete   = errors.New("the input is incomplete")
	ErrMisuse       = errors.New("the scanner was misused")
)

// Say returns an error that reads as message and wraps cause.
func Say(cause error, message string) error { return Explain(cause, message, message) }

// Misuse returns an error that wraps ErrMisuse, with a message formatted by fmt.Sprintf.
func Misuse(format string, args ...any) error { return Say(ErrMisuse, fmt.Sprintf(format, args...)) }

// Explain is like Say, but the error is also an Explained, whose Plain method returns plain.
func Explain(cause error, message, plain string) error { return &said{cause, message, plain} }

// An Explained is an error with words for whoever wrote the input, who knows
// nothing of states and options.
type Explained interface {
	error
	Plain() string
}

type said struct {
	cause          error
	message, plain string
}

func (e *said) Error() string { return e.message }
func (e *said) Plain() string { return e.plain }
func (e *said) Unwrap() error { return e.cause }

// Reword returns an error that reads as own, and wraps both own and cause.
func Reword(cause, own error) error { return &reworded{own, cause} }

type reworded struct{ own, cause error }

func (e *reworded) Error() string   { return e.own.Error() }
func (e *reworded) Unwrap() []error { return []error{e.own, e.cause} }
