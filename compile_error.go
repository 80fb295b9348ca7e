package lexer

import (
	"errors"
	"strconv"
	"strings"

	"github.com/lexer/lexer/internal/spec"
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
