package lexer

import (
	"errors"
	"fmt"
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

	// File and Line locate the call that added the rule, or whatever else is
	// at fault. They are zero if there is no such call, as for a rule from a file.
	File string
	Line int

	where string
}

// Error returns a message such as
//
//	rule 7 (Number): `{digt}+`: no definition "digt" at offset 0
func (e *CompileError) Error() string {
	parts := []string{spec.Label{Number: e.Rule, Name: e.Name, Where: e.where}.Located(), fmt.Sprint(e.Err)}
	if e.Pattern != "" {
		parts = []string{parts[0], quotePattern(e.Pattern), parts[1]}
	}
	message := strings.Join(parts, ": ")
	if e.Offset >= 0 {
		message += " at offset " + strconv.Itoa(e.Offset)
	}
	return message
}

// Format prints the message. With %+v, the file and line of the call come first.
func (e *CompileError) Format(f fmt.State, verb rune) {
	spec.Format(f, verb, e.File, e.Line, e.Error())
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
		file, line := f.Call.Line()
		errs[i] = &CompileError{f.Number, f.Name, f.Pattern, f.Offset, f.Err, file, line, f.Where}
	}
	return &joinedErrors{errs}
}

// joinedErrors is what errors.Join returns, except that it passes %+v on.
type joinedErrors struct{ list []error }

func (j *joinedErrors) Error() string   { return errors.Join(j.list...).Error() }
func (j *joinedErrors) Unwrap() []error { return j.list }

func (j *joinedErrors) Format(f fmt.State, verb rune) {
	if verb != 'v' || !f.Flag('+') {
		fmt.Fprintf(f, fmt.FormatString(f, verb), j.Error())
		return
	}
	lines := make([]string, len(j.list))
	for i, err := range j.list {
		lines[i] = fmt.Sprintf("%+v", err)
	}
	fmt.Fprint(f, strings.Join(lines, "\n"))
}
