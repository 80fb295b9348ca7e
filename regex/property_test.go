package regex

import (
	"maps"
	"os"
	"slices"
	"strconv"
	"strings"
	"testing"
	"unicode"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// readUCD returns the ranges of each value in a file of the Unicode Character
// Database, as Debian's unicode-data installs it, and whether it has Go's version.
func readUCD(t *testing.T, name string) (ranges map[string][]Range, sameVersion bool) {
	data, err := os.ReadFile("/usr/share/unicode/" + name + ".txt")
	if err != nil {
		t.Skip("unicode-data is not installed")
	}
	code := func(digits string) rune {
		c, err := strconv.ParseUint(digits, 16, 32)
		require.NoError(t, err)
		return rune(c)
	}
	ranges = map[string][]Range{}
	for line := range strings.Lines(string(data)) {
		line, _, _ = strings.Cut(line, "#")
		codes, value, ok := strings.Cut(line, ";")
		if !ok {
			continue
		}
		ends := strings.Split(strings.TrimSpace(codes), "..")
		value = strings.TrimSpace(value)
		ranges[value] = append(ranges[value], Range{code(ends[0]), code(ends[len(ends)-1])})
	}
	header, _, _ := strings.Cut(string(data), "\n")
	return ranges, strings.Contains(header, "-"+unicode.Version+".txt")
}

// bitmap returns, by code point, whether it is in ranges.
func bitmap(ranges []Range) []bool {
	in := make([]bool, unicode.MaxRune+1)
	for _, r := range ranges {
		for c := r.Lo; c <= r.Hi; c++ {
			in[c] = true
		}
	}
	return in
}

func TestPropertiesAgainstUnicodeData(t *testing.T) {
	want, sameVersion := readUCD(t, "PropList")
	derived, _ := readUCD(t, "DerivedCoreProperties")
	maps.Copy(want, derived)
	want["STerm"] = want["Sentence_Terminal"]

	// Between versions, compare the characters that both versions have. Unicode revises the
	// properties of some characters, though never as many as a wrong derivation would get wrong.
	ignored, revisions := bitmap(nil), 0
	if !sameVersion {
		categories, _ := readUCD(t, "extracted/DerivedGeneralCategory")
		ignored, revisions = bitmap(append(categories["Cn"], characters(unicode.Cn)...)), 200
		t.Logf("unicode-data is not of Go's version, %s: the comparison is not exact", unicode.Version)
	}

	names := []string{"ID_Start", "ID_Continue", "XID_Start", "XID_Continue", "Alphabetic"}
	for _, name := range slices.AppendSeq(names, maps.Keys(unicode.Properties)) {
		if !sameVersion && want[name] == nil {
			continue
		}
		require.NotEmpty(t, want[name], name)
		p := NewParser(nil, false, nil)
		in, out := bitmap(parseSet(t, p, `\p{`+name+`}`, false)), bitmap(parseSet(t, p, `\P{`+name+`}`, false))
		var wrong []int
		for c, has := range bitmap(want[name]) {
			if in[c] != has && !ignored[c] || in[c] == out[c] {
				wrong = append(wrong, c)
			}
		}
		assert.LessOrEqual(t, len(wrong), revisions, "%s: %U", name, wrong[:min(len(wrong), 20)])
	}
}
