package scan

import (
	"strings"
	"unicode/utf8"

	"github.com/lexer/lexer/scan/internal/ledger"
)

// A report is a fault that the scan recovers from, as an event of a batch. The caller hears of
// it only when Next gets there, for what Peek found wrong may yet be right in another state.
type report struct {
	*ledger.Trail // of the faults up to and including this one
	err           *Error
}

// A reporter hands faults to the caller, once each.
type reporter struct {
	recover func(*Error)
	ledger.Ledger
}

// deliver calls the Recover function for f, unless that has heard of f since the receipt from,
// or *halted is set. Invalid UTF-8 inside a token makes a call for each run of such bytes.
func (r *reporter) deliver(f *report, from *ledger.Receipt, halted *bool) {
	done := r.Checked(f.Key)
	switch {
	case *halted || !r.IsNew(f.Key, from):
	case f.Class != ledger.InvalidInside:
		r.recover(f.err)
	default:
		for text := f.err.at.Text(); !*halted && firstInvalid(text[done:]) >= 0; {
			start := done + firstInvalid(text[done:])
			done = start + 1
			for firstInvalid(text[done:min(done+utf8.UTFMax, len(text))]) == 0 {
				done++
			}
			r.recover(invalidError(f.err.at.Sub(start, done)))
		}
	}
}

// firstInvalid returns the index of the first byte of text that is not UTF-8, or -1.
func firstInvalid(text string) int {
	for i, r := range text {
		if r == utf8.RuneError && !strings.HasPrefix(text[i:], string(utf8.RuneError)) {
			return i
		}
	}
	return -1
}

// lastInvalid returns the index of the last byte of text that is not UTF-8, or -1.
func lastInvalid(text string) int {
	last := -1
	for i := firstInvalid(text); i >= 0; i = firstInvalid(text[last+1:]) {
		last += i + 1
	}
	return last
}
