package regex

import (
	"cmp"
	"slices"
	"sync"
	"unicode"

	"github.com/lexer/lexer/internal/notation"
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

func union(sets ...[]Range) []Range { return normalize(slices.Concat(sets...)) }

func complement(set []Range) []Range { return notation.Complement(set, unicode.MaxRune) }

func subtract(a, b []Range) []Range { return complement(union(complement(a), b)) }

func contains(set []Range, c rune) bool {
	i, _ := slices.BinarySearchFunc(set, c, func(r Range, c rune) int { return cmp.Compare(r.Hi, c) })
	return i < len(set) && set[i].Lo <= c
}

// cased lists the characters that have another case.
var cased = sync.OnceValue(func() (list []rune) {
	last := rune(unicode.CaseRanges[len(unicode.CaseRanges)-1].Hi)
	for r := range last + 1 {
		if unicode.SimpleFold(r) != r {
			list = append(list, r)
		}
	}
	return list
})

// foldUnicode returns set with the other cases of its characters.
func foldUnicode(set []Range) []Range {
	var others []Range
	for _, r := range cased() {
		if contains(set, r) {
			continue
		}
		for f := unicode.SimpleFold(r); f != r; f = unicode.SimpleFold(f) {
			if contains(set, f) {
				others = append(others, Range{r, r})
			}
		}
	}
	return union(set, others)
}

// foldASCII returns set with the other case of each of its letters from A to Z.
func foldASCII(set []Range) []Range {
	var others []Range
	for _, r := range set {
		for _, letters := range [...]Range{{'A', 'Z'}, {'a', 'z'}} {
			if lo, hi := max(r.Lo, letters.Lo), min(r.Hi, letters.Hi); lo <= hi {
				others = append(others, Range{lo ^ asciiCase, hi ^ asciiCase})
			}
		}
	}
	return union(set, others)
}

// asciiCase is the bit in which the two cases of an ASCII letter differ.
const asciiCase = 'a' ^ 'A'

// rangesText writes a set as it would stand between brackets.
func rangesText(set []Range) string { return notation.Members(notation.Style{}, set) }
