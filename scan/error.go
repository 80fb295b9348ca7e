package scan

import (
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/width"

	"github.com/lexer/lexer/internal/fault"
	"github.com/lexer/lexer/scan/internal/source"
)

// An Error is a fault at a place in the input.
type Error struct {
	Pos, End Position
	Stuck    Position // for unmatched text, the first character that no rule could take; otherwise Pos
	Text     string   // the input at fault; of a run of unmatched text, at most the first 256 bytes
	Err      error    // the cause

	at         source.Extent
	reach      int // bytes from Pos to Stuck
	incomplete bool
}

func errorAt(x source.Extent, cause error) *Error {
	e := &Error{Pos: startOf(x), End: endOf(x), Text: x.Text(), Err: cause, at: x}
	e.Stuck = e.Pos
	return e
}

// Error returns the position and the cause.
func (e *Error) Error() string { return e.Pos.String() + ": " + e.Err.Error() }

// Message returns the fault in words for whoever wrote the input: with no
// position, and no word of states or options. It is about the place Stuck.
func (e *Error) Message() string {
	switch cause := e.Err.(type) {
	case fault.Explained:
		return cause.Plain()
	case *Error: // as when an action fails with the Errorf of a group
		return cause.Message()
	}
	return e.Err.Error()
}

// Unwrap returns the cause.
func (e *Error) Unwrap() error { return e.Err }

// Is lets [errors.Is] find lexer.ErrIncomplete, if more input could have cured e.
func (e *Error) Is(target error) bool { return e.incomplete && target == fault.ErrIncomplete }

// Excerpt returns two lines, without a final newline: the line of input where
// the error is, and a caret under the place. A long line is cut short on both
// sides, and a reader's line goes only as far as has been read.
//
// If Stuck is further on, tildes lead to a second caret there. If it is too far
// for that, two more lines show it.
func (e *Error) Excerpt() string {
	if e.at.Chunk == nil {
		return ""
	}
	line, marks, shown := excerpt(e.at, e.reach)
	if shown {
		return line + "\n" + marks
	}
	stuckLine, stuckMarks, _ := excerpt(e.at.Sub(e.reach, e.reach), 0)
	return line + "\n" + marks + "\n" + stuckLine + "\n" + stuckMarks
}

// excerpt returns the line around the start of x and the marks under it, and
// whether those show the place so many bytes further on.
func excerpt(x source.Extent, reach int) (line, marks string, shown bool) {
	const limit = 100
	before, after, moreBefore, moreAfter := x.Chunk.Line(int(x.Start), limit)
	if moreBefore {
		before = "..." + before
	}
	line, marks = printable(before+after), under(before, " ")+"^"
	if moreAfter {
		line += "..."
	}
	shown = reach < len(after) || reach == len(after) && !moreAfter
	if span := under(after[:min(reach, len(after))], "~"); shown && span != "" {
		marks += strings.TrimPrefix(span, "~") + "^"
	}
	return line, marks, shown || reach == 0
}

// under returns a mark for each column that text takes on a terminal.
func under(text, mark string) string {
	var marks strings.Builder
	for _, r := range printable(text) {
		switch kind := width.LookupRune(r).Kind(); {
		case r == '\t':
			marks.WriteByte('\t')
		case unicode.In(r, unicode.Mn, unicode.Me):
		case kind == width.EastAsianWide || kind == width.EastAsianFullwidth:
			marks.WriteString(mark + mark)
		default:
			marks.WriteString(mark)
		}
	}
	return marks.String()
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
