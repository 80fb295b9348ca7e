package regex

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"
)

// A set of characters is a list of ranges: sorted, neither overlapping nor
// adjacent. Sets are shared, so only normalize changes its argument.

// normalize sorts ranges and merges those that touch, in place.
func normalize(ranges []Range) []Range {
	slices.SortFunc(ranges, func(a, b Range) int { return cmp.Compare(a.Lo, b.Lo) })
	out := ranges[:0]
	for _, r := range ranges {
		if n := len(out); n > 0 && r.Lo <= out[n-1].Hi+1 {
			out[n-1].Hi = max(out[n-1].Hi, r.Hi)
		} else {
			out = append(out, r)
		}
	}
	return out
}

// classText writes a set as a class.
func classText(set []Range) string {
	if len(set) == 0 {
		return `[^\s\S]`
	}
	return "[" + rangesText(set) + "]"
}

// rangesText writes a set as it would stand between brackets.
func rangesText(set []Range) string {
	var s strings.Builder
	for _, r := range set {
		s.WriteString(charText(r.Lo))
		if r.Hi > r.Lo+1 {
			s.WriteByte('-')
		}
		if r.Hi > r.Lo {
			s.WriteString(charText(r.Hi))
		}
	}
	return s.String()
}

func charText(r rune) string {
	switch {
	case strings.ContainsRune(`\[]^-`, r):
		return `\` + string(r)
	case r < utf8.RuneSelf && unicode.IsPrint(r):
		return string(r)
	case r <= 0xff:
		return fmt.Sprintf(`\x%02x`, r)
	}
	return fmt.Sprintf(`\x{%x}`, r)
}
