package gen

import (
	"fmt"
	"slices"
	"strings"
)

// A byteSet is one that the generated code looks up in a table.
type byteSet [256]bool

// test returns the condition that a byte is in a set, given that it is not one of taken.
func (g *generator) test(set, taken byteSet, operand string) string {
	i := slices.IndexFunc(g.sets, func(known byteSet) bool {
		for c := range known {
			if known[c] != set[c] && !taken[c] {
				return false
			}
		}
		return true
	})
	if i < 0 {
		i, g.sets = len(g.sets), append(g.sets, set)
	}
	return fmt.Sprintf("byteSets%d[%s]&%#02x != 0", i/8, operand, 1<<(i%8))
}

// tables returns the constants that hold the sets, eight in each.
func (g *generator) tables() string {
	var out strings.Builder
	for i, eight := range slices.Collect(slices.Chunk(g.sets, 8)) {
		fmt.Fprintf(&out, "\n// Each bit of byteSets%d[c] says whether the byte c is in one set.\nconst byteSets%[1]d = \"", i)
		for c := range 256 {
			bits := 0
			for bit, set := range eight {
				if set[c] {
					bits |= 1 << bit
				}
			}
			if c%32 == 0 {
				out.WriteString("\" +\n\"")
			}
			fmt.Fprintf(&out, `\x%02x`, bits)
		}
		out.WriteString("\"\n")
	}
	return out.String()
}
