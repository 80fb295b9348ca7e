package scan

import (
	"fmt"
	"io"
	"strings"
	"unicode/utf8"

	"github.com/lexer/lexer/internal/fault"
	"github.com/lexer/lexer/scan/internal/match"
)

// ReadThrough extends the token up to and including the next occurrence of
// delim. If the input ends first, the action fails and ReadThrough returns
// false.
func (a *Action[K]) ReadThrough(delim string) bool {
	if a.resizable("ReadThrough") && !a.c.program.m.Bytes && !utf8.ValidString(delim) {
		a.refuse("the delimiter %s is not valid UTF-8", quote(delim))
	}
	// Searching again from the last len(delim) bytes after every short read
	// would be quadratic, so this is Knuth, Morris and Pratt's search.
	var room [32]int
	border := append(room[:0], -1) // border[i]: the longest proper border of delim[:i]
	advance := func(matched int, c byte) int {
		for matched >= 0 && delim[matched] != c {
			matched = border[matched]
		}
		return matched + 1
	}
	for i := range len(delim) {
		border = append(border, advance(border[i], delim[i]))
	}
	for matched := 0; matched < len(delim); {
		rest := a.rest()
		if rest == "" {
			a.Fail(fault.Say(fault.ErrUnclosed, fmt.Sprintf("unexpected end of input: no %s closes the token that starts here", quote(delim))))
			return false
		}
		i := 0
		for ; i < len(rest) && matched < len(delim); i++ {
			matched = advance(matched, rest[i])
		}
		a.extend(i)
	}
	return a.alone()
}

// ReadLine extends the token through the next line break, or to the end of
// input, and returns the text that it added, without the break. It returns false
// if there was nothing to add, or the action has failed.
func (a *Action[K]) ReadLine() (line string, ok bool) {
	if !a.resizable("ReadLine") {
		return "", false
	}
	start := a.length
	for rest := a.rest(); rest != ""; rest = a.rest() {
		i := strings.IndexAny(rest, "\r\n")
		if i < 0 {
			a.extend(len(rest))
			continue
		}
		a.extend(i + 1)
		if rest[i] == '\r' && strings.HasPrefix(a.rest(), "\n") {
			a.extend(1)
		}
		break
	}
	if !a.alone() {
		return "", false
	}
	return strings.TrimRight(a.text[start:], "\r\n"), a.length > start
}

// rest returns some of the input after the token, reading if need be. It returns
// "" at the end of input, and once the action has failed.
func (a *Action[K]) rest() string {
	if a.alone() && len(a.extent().Rest()) == a.length {
		err := a.c.engine.More()
		a.sawEnd = err == io.EOF
		if err != nil && !a.sawEnd {
			a.fail(a.c.inputError(err), true)
		}
	}
	if !a.alone() {
		return ""
	}
	return a.extent().Rest()[a.length:]
}

func (a *Action[K]) extend(n int) {
	a.length += n
	a.text = a.extent().Text()
	if a.length > a.c.options.MaxTokenSize {
		a.fail(a.c.inputError(match.ErrTooLong), true)
	}
}
