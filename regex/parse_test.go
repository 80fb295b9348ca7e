package regex

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/lexer/lexer/internal/limit"
)

// dump writes a tree on one line. A class of one character has no brackets.
func dump(n *Node) string {
	subs := make([]string, len(n.Sub))
	for i, sub := range n.Sub {
		subs[i] = dump(sub)
	}
	inner := "(" + strings.Join(subs, " ") + ")"
	switch {
	case n.Op == Class && len(n.Ranges) == 1 && n.Ranges[0].Lo == n.Ranges[0].Hi:
		return rangesText(n.Ranges)
	case n.Op == Class && contains(n.Ranges, 0x10ffff):
		return "[^" + rangesText(complement(n.Ranges)) + "]"
	case n.Op == Class:
		return "[" + rangesText(n.Ranges) + "]"
	case n.Op == Repeat && n.Lazy:
		return Quantifier(n.Min, n.Max) + "?" + inner
	case n.Op == Repeat:
		return Quantifier(n.Min, n.Max) + inner
	case n.Op == Alt:
		return "alt" + inner
	case n.Op == End:
		return "end"
	case n.Op == NoCR:
		return "nocr"
	}
	return inner
}

func dumpPattern(p Pattern) string {
	s := [...]string{Anywhere: "", LineStart: "^ ", InputStart: `\A `}[p.Place] + dump(p.Head)
	if p.Context != nil {
		s += " / " + strings.ReplaceAll(dump(p.Context), dump(lineEnd), "eol")
	}
	return s
}

var testDefinitions = map[string]string{
	"ab": `ab|c`, "digit": `[0-9]`, "number": `{digit}+`, "eol": `a$`, "loop": `x{loop}`, "any-k": `(?i)k`,
}

func checkTrees(t *testing.T, p *Parser, fold bool, want map[string]string) {
	t.Helper()
	for text, tree := range want {
		pattern, err := p.Parse(text, fold)
		if assert.NoError(t, err, text) {
			assert.Equal(t, tree, dumpPattern(pattern), text)
		}
	}
}

func TestTrees(t *testing.T) {
	checkTrees(t, NewParser(testDefinitions, false, nil), false, map[string]string{
		``:              `()`,
		`ab|c`:          `alt((a b) c)`,
		`(a)(?:b)`:      `(a b)`,
		`a*b+?c{2,5}`:   `(*(a) +?(b) {2,5}(c))`,
		`.(?s:.)`:       `([^\x0a] [^])`,
		`[^a-c][]x]`:    `([^a-c] [\]x])`,
		`\Q*{ab}\E\x41`: `(* { a b } A)`,
		`(?i:k)k`:       `([Kk\x{212a}] k)`,

		`x{ab}{2}`:    `(x {2}(alt((a b) c)))`,
		`{number}`:    `+([0-9])`,
		`(?i){ab}`:    `alt(([Aa] [Bb]) [Cc])`,
		`[{ab}]`:      `[ab{}]`,
		`{any-k}k`:    `([Kk\x{212a}] k)`,
		`(?P<g>a|bc)`: `(alt(a (b c)))`,

		`^a`:         `^ a`,
		`^\Aa`:       `\A a`,
		`a$`:         `a / eol`,
		`a$\z`:       `a / end`,
		`x{eol}`:     `(x a) / eol`,
		`(?-m)^a$`:   `\A a / end`,
		`(?P<g>^a$)`: `^ a / eol`,
	})
}

func TestTreesOverBytes(t *testing.T) {
	checkTrees(t, NewParser(nil, true, nil), true, map[string]string{
		`é+`:     `+((\xc3 \xa9))`,
		`\xe9a`:  `(\xe9 [Aa])`,
		`\Qaé\E`: `([Aa] (\xc3 \xa9))`,
	})
	checkTrees(t, NewParser(nil, true, nil).ASCIICase(), true, map[string]string{
		`[\xe9k]`: `[Kk\xe9]`,
		`\Qsé\E`:  `([Ss] (\xc3 \xa9))`,
	})
}

func TestASCIICase(t *testing.T) {
	p := NewParser(testDefinitions, false, nil).ASCIICase()
	checkTrees(t, p, true, map[string]string{
		`ské@`:          `([Ss] [Kk] (\xe9 @))`,
		`\x6b\153\n`:    `([Kk] [Kk] \x0a)`,
		`\Qk+\E+`:       `([Kk] +(+))`,
		`[j-lé]`:        `[J-Lj-l\xe9]`,
		`[^k]`:          `[^Kk]`,
		`[^^k]`:         `[^K\^k]`,
		`[[:^upper:]]`:  `[^A-Za-z]`,
		`\w`:            `[0-9A-Z_a-z]`,
		`\p{ASCII}`:     `[\x00-\x7f]`,
		`(?P<i>k)(?s)k`: `(([Kk]) [Kk])`,
		`(?-i:k)k`:      `(k [Kk])`,
		`((?-i)k|x)k`:   `([kx] [Kk])`,
		`{ab}(?-i){ab}`: `(alt(([Aa] [Bb]) [Cc]) alt((a b) c))`,
		`{any-k}k`:      `([Kk\x{212a}] [Kk])`,
	})
	checkTrees(t, p, false, map[string]string{`k{ab}`: `(k alt((a b) c))`})

	literal, err := p.Literal("sé", true)
	require.NoError(t, err)
	assert.Equal(t, `([Ss] \xe9)`, dumpPattern(literal))
}

func TestFollow(t *testing.T) {
	p := NewParser(testDefinitions, false, nil)
	head, err := p.Parse(`^a`, false)
	require.NoError(t, err)
	for text, want := range map[string]string{
		`b+`:     `^ a / +(b)`,
		`b|\z`:   `^ a / alt(b end)`,
		`b$|cd`:  `^ a / alt((b eol) (c d))`,
		`x{eol}`: `^ a / (x (a eol))`,
	} {
		pattern, err := p.Follow(head, text, false)
		require.NoError(t, err, text)
		assert.Equal(t, want, dumpPattern(pattern), text)
	}
	_, err = p.Follow(head, `$b`, false)
	assert.ErrorContains(t, err, "$ is supported only at the end")
}

func TestErrors(t *testing.T) {
	for text, want := range map[string]string{
		`{digt}+`:        `no definition "digt" at offset 0`,
		`a(b(c)`:         "missing closing ) at offset 1",
		`a(?i:b(?s)`:     "missing closing ) at offset 1",
		`ab)`:            "unexpected ) at offset 2",
		`a[]b`:           "missing closing ] at offset 1",
		`^[z-a]`:         "invalid character class range `z-a` at offset 2",
		`[*]|*`:          "missing argument to repetition operator `*` at offset 4",
		`a\1`:            "invalid escape sequence `\\1` at offset 1",
		`a\`:             "trailing backslash at end of expression at offset 1",
		`a{1001}`:        "invalid repeat count `{1001}` at offset 1",
		`a(?z)`:          "invalid or unsupported Perl syntax `(?z` at offset 1",
		`{loop}`:         `definition "loop" is circular at offset 1`,
		`a\p{Emoji}b`:    "unknown Unicode property `\\p{Emoji}` (DefineClass can add it) at offset 1",
		`[\p{Dash}\PQ]`:  "unknown Unicode property `\\PQ` (DefineClass can add it) at offset 9",
		`a\p{Dash`:       "missing closing } at offset 1",
		`[a-\p{Dash}]`:   "invalid escape sequence `\\p` at offset 3",
		`[a-\pN]`:        "invalid escape sequence `\\p` at offset 3",
		`(?(?i))`:        "invalid or unsupported Perl syntax `(?(` at offset 0",
		`[^\p{Dash}z-a]`: "invalid character class range `z-a` at offset 10",
		`[[:^foo:]]`:     "invalid character class range `[:^foo:]` at offset 1",
		`if\b`:           "the longest match makes it unnecessary after a keyword; to test what follows a token, use FollowedBy at offset 2",
		`a(?=b)`:         "use FollowedBy to look ahead, and a start state to look behind at offset 1",
		`a^b`:            "^ is supported only at the start of a rule's whole pattern, as in `^(a|b)`, but stands at offset 1",
		`^a|b`:           "as in `^(a|b)`, but stands at offset 0",
		`(a$)+`:          "$ is supported only at the end of a whole pattern, as in `(a|b)$`, but stands at offset 2",
		`a\zb$`:          "as in `(a|b)\\z`, but stands at offset 1",
		`xy{eol}z`:       "as in `(a|b)$`, but stands at offset 2",
		"a\xff":          `invalid UTF-8 (to match bytes, write \xNN and compile with RawBytes) at offset 1`,
	} {
		for _, fold := range []bool{false, true} {
			_, err := NewParser(testDefinitions, false, nil).ASCIICase().Parse(text, fold)
			assert.ErrorContains(t, err, want, text)
		}
	}
}

func TestNilBudgetIsStillABudget(t *testing.T) {
	defs := map[string]string{"d0": "ab"}
	for i := range 40 {
		defs[fmt.Sprint("d", i+1)] = fmt.Sprintf("{d%d}{d%[1]d}", i)
	}
	_, err := NewParser(defs, false, nil).Parse("{d40}", false)
	assert.ErrorAs(t, err, new(*limit.Error))
}
