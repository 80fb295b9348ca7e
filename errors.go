package lexer

import (
	"github.com/lexer/lexer/internal/fault"
	"github.com/lexer/lexer/internal/limit"
	"github.com/lexer/lexer/scan"
)

// A ScanError is a fault at a place in the input. Its cause, for [errors.Is] and
// [errors.As], is one of the Err variables, a [*LimitError], the reader's error or
// an action's. See [scan.Error] for its fields, and for Excerpt.
type ScanError = scan.Error

// A LimitError is the cause of an error at a limit. Its field Option is the name
// of the option that sets the limit, and Limit is the value in force.
type LimitError = limit.Error

// The causes of a [ScanError].
var (
	ErrUnmatched    = fault.ErrUnmatched    // no rule matches, or a Then cannot go on
	ErrUnexpected   = fault.ErrUnexpected   // Expect found another token
	ErrInvalidUTF8  = fault.ErrInvalidUTF8  // under StrictUTF8
	ErrUnclosed     = fault.ErrUnclosed     // the input ends in a Then, in a pushed state, in a bracket of a layout, or in a token that an action extends
	ErrEmptyStack   = fault.ErrEmptyStack   // Pop with nothing pushed
	ErrUnknownState = fault.ErrUnknownState // Begin, Push or MatchIn of a state that no In names
	ErrIndentation  = fault.ErrIndentation  // see Rules.Indentation
	ErrActionLoop   = fault.ErrActionLoop   // actions go on and on without consuming input
	ErrActionUndone = fault.ErrActionUndone // a state switch contradicts an action that ran for Peek, or before Rewind
	ErrMisuse       = fault.ErrMisuse       // any other mistake of the program's, such as options that conflict, or a Mark of another scan
)

// ErrIncomplete is what [errors.Is] finds, beside its cause, in each [ScanError] that
// more input could have cured: the input ends in a token that could go on, in a
// pushed state or a bracket, or where Expect wants a token. A REPL then reads on.
var ErrIncomplete = fault.ErrIncomplete
