package gen

import (
	"fmt"
	"slices"
	"strings"
)

// A byteSet is a set of bytes that the generated code looks up in a string constant.
type byteSet [256]bool

// test returns the Go condition that the byte operand is in set. The code has already ruled out the
// bytes in taken, so any known set that differs only in those will do.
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
