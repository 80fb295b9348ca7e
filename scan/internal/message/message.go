// Package message puts the faults of an input in words.
package message

import (
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/lexer/lexer/scan/internal/source"
)

// EndOfInput is the name that messages give to the end of input.
const EndOfInput = "end of input"

// Quote quotes text for a message, leaving out the end if it is long.
func Quote(text string) string {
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

// show is Quote, but leaves backslashes and quotes as they were typed.
func show(text string) string {
	if quoted := Quote(text); !strconv.CanBackquote(text) || !strings.ContainsAny(text, `"\`) || strings.HasSuffix(quoted, "...") {
		return quoted
	}
	return "`" + text + "`"
}

// NeverClosed says that the input ends before opener is closed.
func NeverClosed(opener source.Extent) string {
	return "unexpected end of input: " + Quote(opener.Text()) + " is never closed"
}
