package message

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/width"

	"github.com/lexer/lexer/scan/internal/source"
)

// Excerpt returns the line around the start of x, with a caret under that start. If reach is not 0,
// a second caret shows the byte that is reach bytes further on, in a second excerpt if need be.
func Excerpt(x source.Extent, reach int) string {
	line, marks, shown := excerpt(x, reach)
	if shown {
		return line + "\n" + marks
	}
	stuckLine, stuckMarks, _ := excerpt(x.Sub(reach, reach), 0)
	return line + "\n" + marks + "\n" + stuckLine + "\n" + stuckMarks
}

// excerpt returns the line around the start of x and the marks under it, and
// whether the marks include the byte that is reach bytes further on.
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
