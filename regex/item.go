package regex

import (
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

// The text of a pattern is read in items: see nextItem.

// nextItem returns the character, escape, {name}, [:name:] or opening of a group
// that s starts with.
func nextItem(s string, inClass bool) string {
	through := func(end string) string {
		if i := strings.Index(s[2:], end); i >= 0 {
			return s[:2+i+len(end)]
		}
		return s
	}
	_, n := utf8.DecodeRuneInString(s)
	switch {
	case strings.HasPrefix(s, `\Q`) && !inClass:
		return through(`\E`)
	case strings.HasPrefix(s, `\p{`), strings.HasPrefix(s, `\P{`), strings.HasPrefix(s, `\x{`):
		return through("}")
	case s[0] == '\\':
		return s[:escapeLen(s)]
	case inClass && strings.HasPrefix(s, "[:"):
		if name := strings.TrimLeft(s[2:], "^abcdefghijklmnopqrstuvwxyz"); strings.HasPrefix(name, ":]") {
			return through(":]")
		}
	case !inClass && strings.HasPrefix(s, "(?"):
		return s[:openingLen(s)]
	case !inClass && s[0] == '{':
		if n := nameLen(s[1:]); n > 0 && strings.HasPrefix(s[1+n:], "}") {
			return s[:n+2]
		}
	}
	return s[:n]
}

func isReference(item string) bool { return item[0] == '{' && len(item) > 1 }

func isProperty(item string) bool {
	return strings.HasPrefix(item, `\p`) || strings.HasPrefix(item, `\P`)
}

// openingLen measures the (?flags), (?flags: or (?P<name> that s starts with. If
// the opening is malformed, the parenthesis stands alone.
func openingLen(s string) int {
	rest, ends := strings.TrimLeft(s[2:], "imsU-"), ":)"
	if name, ok := strings.CutPrefix(strings.TrimPrefix(s[2:], "P"), "<"); ok {
		rest, ends = strings.TrimLeftFunc(name, isWordByte), ">"
	}
	if rest == "" || !strings.Contains(ends, rest[:1]) {
		return 1
	}
	return len(s) - len(rest) + 1
}

func isWordByte(r rune) bool {
	return r == '_' || r < utf8.RuneSelf && (unicode.IsLetter(r) || unicode.IsDigit(r))
}

// escapeLen measures the escape without braces that s starts with.
func escapeLen(s string) int {
	digits := func(set string) int { return min(len(s)-len(strings.TrimLeft(s[2:], set)), 4) }
	switch {
	case strings.HasPrefix(s, `\x`):
		return digits("0123456789abcdefABCDEF")
	case len(s) > 1 && '0' <= s[1] && s[1] <= '7':
		return digits("01234567")
	case isProperty(s) && len(s) > 2 && isWordByte(rune(s[2])):
		return len(`\pL`)
	}
	_, n := utf8.DecodeRuneInString(s[1:])
	return 1 + n
}

// nameLen measures the name of a definition that s starts with.
func nameLen(s string) int {
	for i, r := range s {
		if !unicode.IsLetter(r) && r != '_' && (i == 0 || !unicode.IsDigit(r) && r != '-') {
			return i
		}
	}
	return len(s)
}

// ValidName reports whether a pattern can refer to a definition of this name.
func ValidName(name string) bool { return name != "" && nameLen(name) == len(name) }

// escapeValue returns the value of a hex or octal escape, or else 0.
func escapeValue(item string) uint64 {
	var v uint64
	if digits, ok := strings.CutPrefix(item, `\x`); ok {
		v, _ = strconv.ParseUint(strings.Trim(digits, "{}"), 16, 32)
	} else if item[0] == '\\' {
		v, _ = strconv.ParseUint(item[1:], 8, 32)
	}
	return v
}
