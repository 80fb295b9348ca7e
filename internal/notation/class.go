package notation

import (
	"fmt"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"
)

// A span is a regex.Range. A set of characters is a list of spans: sorted, neither
// overlapping nor adjacent.
type span = struct{ Lo, Hi rune }

// A Style says how to write characters and classes.
type Style struct {
	Bytes   bool   // the characters are bytes
	Named   string // the control characters to write as \n and the like, not by number
	Letters bool   // letters beyond ASCII stand for themselves
	Source  bool   // write as people do in Go source: no back quote, ".", and whole alphabets first
	Most    int    // if positive, ranges beyond this many are left out, so only people can read the class
}

// Complement returns the characters up to last that are not in set.
func Complement[R ~span](set []R, last rune) (others []R) {
	next := rune(0)
	for _, r := range set {
		if next < span(r).Lo {
			others = append(others, R{next, span(r).Lo - 1})
		}
		next = span(r).Hi + 1
	}
	if next <= last {
		others = append(others, R{next, last})
	}
	return others
}

// Class returns the pattern for one character of set. It is negated if that is shorter.
func Class[R ~span](s Style, set []R) string {
	last := unicode.MaxRune
	if s.Bytes {
		last = 0xff
	}
	others := Complement(set, last)
	negate := len(others) < len(set)
	if s.Source {
		negate = len(Members(s, others))+1 < len(Members(s, set))
	}
	switch {
	case len(set) == 1 && span(set[0]).Lo == span(set[0]).Hi:
		return s.character(span(set[0]).Lo, `\.+*?()|[]{}^$`)
	case len(others) == 0:
		return "(?s:.)"
	case s.Source && slices.Equal(others, []R{{'\n', '\n'}}):
		return "."
	case negate || len(set) == 0:
		return "[^" + Members(s, others) + "]"
	}
	return "[" + Members(s, set) + "]"
}

// Members writes a set as it would stand between brackets.
func Members[R ~span](s Style, set []R) string {
	const special = `\[]^-`
	var text strings.Builder
	for _, alphabet := range []R{{'a', 'z'}, {'A', 'Z'}, {'0', '9'}} {
		if i := slices.Index(set, alphabet); i >= 0 && s.Source {
			fmt.Fprintf(&text, "%c-%c", span(alphabet).Lo, span(alphabet).Hi)
			set = slices.Concat(set[:i], set[i+1:])
		}
	}
	for i, r := range set {
		if i == s.Most && s.Most > 0 {
			fmt.Fprintf(&text, " and %d more", len(set)-i)
			break
		}
		for c, hi := span(r).Lo, span(r).Hi; c <= hi; c++ {
			text.WriteString(s.character(c, special))
			if hi-c >= s.spelledOut(c) {
				text.WriteString("-" + s.character(hi, special))
				break
			}
		}
	}
	return text.String()
}

// spelledOut returns how many characters in a row, from first on, are written without a "-".
func (s Style) spelledOut(first rune) rune {
	switch {
	case !s.Source:
		return 2
	case first < utf8.RuneSelf && (unicode.IsPunct(first) || unicode.IsSymbol(first)):
		return 17 // nobody knows punctuation by its order
	}
	return 3
}

// character writes c, with a backslash if it is in special.
func (s Style) character(c rune, special string) string {
	const rightToLeft = 0x590 // the first of those scripts
	switch {
	case strings.ContainsRune(s.Named, c):
		return `\` + string("abtnvfr"[c-'\a'])
	case strings.ContainsRune(special, c):
		return `\` + string(c)
	case ' ' <= c && c <= '~' && !(s.Source && c == '`'), s.Letters && unicode.IsLetter(c) && c < rightToLeft:
		return string(c)
	case c <= 0xff:
		return fmt.Sprintf(`\x%02x`, c)
	}
	return fmt.Sprintf(`\x{%x}`, c)
}
