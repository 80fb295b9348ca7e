package scan_test

import (
	"errors"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/lexer/lexer"
	"github.com/lexer/lexer/internal/oracle"
)

// FuzzCompile gives the compiler any two patterns. It must refuse them with a
// typed error, or scan as package regexp does.
func FuzzCompile(f *testing.F) {
	f.Add(`[a-z]+`, `if|\d*`, "if iffy 12")
	f.Add(`/\*(?s:.)*?\*/`, `(?i)k+\pL`, "/* é */K\u212aλ\xff")
	f.Add(`^(a|b)$`, `x{2,3}{d}\Q(\E[[:^alpha:]\]]`, "a\r\nxx")
	f.Fuzz(func(t *testing.T, first, second, input string) {
		if len(first)+len(second) > 200 || len(input) > 200 {
			return
		}
		patterns := []string{first, second}
		r := lexer.NewRules[int]().Define("d", `[0-9]`).Token(0, first).Token(1, second)
		if err := lexer.Compile(r, lexer.MaxCompileMemory(2<<20)).Err(); err != nil {
			e, ok := errors.AsType[*lexer.CompileError](err)
			require.True(t, ok)
			require.LessOrEqual(t, e.Offset, len(e.Pattern))
			return
		}
		var list []oracle.Rule
		for _, p := range patterns {
			_, err := regexp.Compile("(?:" + p + ")")
			// The oracle knows no definitions, and takes anchors apart from the rest.
			if err != nil || strings.Contains(p, "{d}") || anchor.MatchString(p) {
				return
			}
			list = append(list, oracle.Rule{Head: p, Lazy: oracle.IsLazy(p), In: []int{0}})
		}
		agree(t, oracle.NewGenerator(0), list, input)
	})
}

var anchor = regexp.MustCompile(`(^|[^\[]|\\\[)\^|\$|\\[Az]`)

// FuzzScan gives random rules any input, and compares the engines with the oracle
// and, on many copies of the input, with each other.
func FuzzScan(f *testing.F) {
	f.Add(uint64(1), "aab c\r\n\xe9é", uint16(300))
	f.Add(uint64(2), "\xff\xfea\x00b\x00", uint16(3000))
	f.Fuzz(func(t *testing.T, seed uint64, input string, copies uint16) {
		if input == "" {
			return
		}
		g := oracle.NewGenerator(seed)
		g.Plain = seed%2 == 0
		list := randomRules(t, g, 1+g.IntN(3))
		agree(t, g, list, input[:min(len(input), 60)])
		size := int(copies) / 2
		if !g.Plain {
			size /= 16 // a long trailing context is quadratic
		}
		enginesAgree(t, g, list, strings.Repeat(input, 1+size/len(input)))
	})
}
