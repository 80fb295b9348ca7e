package lexer

import (
	"errors"
	"strconv"
	"strings"

	"github.com/lexer/lexer/internal/fault"
	"github.com/lexer/lexer/internal/limit"
	"github.com/lexer/lexer/internal/spec"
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
	ErrUnmatched    = fault.ErrUnmatched    // no rule matches
	ErrUnexpected   = fault.ErrUnexpected   // Expect found another token
	ErrInvalidUTF8  = fault.ErrInvalidUTF8  // under StrictUTF8
	ErrUnclosed     = fault.ErrUnclosed     // the input ends in a pushed state, in a bracket under Indentation, or in a token that an action extends
	ErrEmptyStack   = fault.ErrEmptyStack   // Pop with nothing pushed
	ErrUnknownState = fault.ErrUnknownState // Begin or Push of a state that no In names
	ErrIndentation  = fault.ErrIndentation  // see Rules.Indentation
	ErrActionLoop   = fault.ErrActionLoop   // actions go on and on without consuming input
	ErrActionUndone = fault.ErrActionUndone // a state switch contradicts an action that ran for Peek, or before Rewind
)

// A CompileError is one fault in a list of rules.
type CompileError struct {
	Rule    int    // the rule's number, from 1, or 0 if the fault is not in a rule
	Name    string // the rule's kind, or else what is at fault, such as `definition "digit"`
	Pattern string // the pattern at fault, if there is one
	Offset  int    // of the fault within Pattern in bytes, or -1
	Err     error  // the cause

	where string
}

// Error returns a message such as
//
//	rule 7 (Number): `{digt}+`: no definition "digt" at offset 0
func (e *CompileError) Error() string {
	parts := []string{spec.Label{Number: e.Rule, Name: e.Name, Where: e.where}.Placed(), e.Err.Error()}
	if e.Pattern != "" {
		parts = []string{parts[0], quotePattern(e.Pattern), parts[1]}
	}
	message := strings.Join(parts, ": ")
	if e.Offset >= 0 {
		message += " at offset " + strconv.Itoa(e.Offset)
	}
	return message
}

// Unwrap returns the cause.
func (e *CompileError) Unwrap() error { return e.Err }

func quotePattern(pattern string) string {
	const longest = 200
	if len(pattern) > longest {
		return quotePattern(strings.ToValidUTF8(pattern[:longest], "")) + "..."
	}
	if strconv.CanBackquote(pattern) {
		return "`" + pattern + "`"
	}
	return strconv.Quote(pattern)
}

func compileErrors(faults []spec.Fault) error {
	errs := make([]error, len(faults))
	for i, f := range faults {
		errs[i] = &CompileError{f.Number, f.Name, f.Pattern, f.Offset, f.Err, f.Where}
	}
	return errors.Join(errs...)
}
