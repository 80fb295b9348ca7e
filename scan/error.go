package scan

import (
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/width"

	"github.com/lexer/lexer/scan/internal/source"
)

// An Error is a fault at a place in the input.
type Error struct {
	Pos, End Position
	Text     string // the input at fault; of a run of unmatched text, at most the first 256 bytes
	Err      error  // the cause

	chunk *source.Chunk
	at    int
}

func newError(chunk *source.Chunk, start, end int, text string, cause error) *Error {
	return &Error{position(chunk, start), position(chunk, end), text, cause, chunk, start}
}

// Error returns the position and the cause.
func (e *Error) Error() string { return e.Pos.String() + ": " + e.Err.Error() }

// Unwrap returns the cause.
func (e *Error) Unwrap() error { return e.Err }

// Excerpt returns two lines, without a final newline: the line of input where
// the error is, and a caret under the place. A long line is cut short on both
// sides, and a reader's line goes only as far as has been read.
func (e *Error) Excerpt() string {
	if e.chunk == nil {
		return ""
	}
	const reach = 100
	before, after, moreBefore, moreAfter := e.chunk.Line(e.at, reach)
	before, after = printable(before), printable(after)
	if moreBefore {
		before = "..." + before
	}
	if moreAfter {
		after += "..."
	}
	var indent strings.Builder
	for _, r := range before {
		switch kind := width.LookupRune(r).Kind(); {
		case r == '\t':
			indent.WriteByte('\t')
		case unicode.In(r, unicode.Mn, unicode.Me):
		case kind == width.EastAsianWide || kind == width.EastAsianFullwidth:
			indent.WriteString("  ")
		default:
			indent.WriteByte(' ')
		}
	}
	return before + after + "\n" + indent.String() + "^"
}

// printable replaces what a terminal would hide, or obey.
func printable(s string) string {
	return strings.Map(func(r rune) rune {
		if r != '\t' && !unicode.IsGraphic(r) {
			return utf8.RuneError
		}
		return r
	}, s)
}

// quote quotes text for a message, leaving out the end if it is long.
func quote(text string) string {
	const limit = 40
	if len(text) <= limit {
		return strconv.Quote(text)
	}
	n := limit
	for n > limit-utf8.UTFMax && !utf8.RuneStart(text[n]) {
		n--
	}
	return strconv.Quote(text[:n]) + "..."
}
