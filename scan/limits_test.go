package scan_test

import (
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/lexer/lexer"
	"github.com/lexer/lexer/internal/effort"
	"github.com/lexer/lexer/internal/heap"
	"github.com/lexer/lexer/internal/oracle"
	"github.com/lexer/lexer/internal/workload"
	"github.com/lexer/lexer/lexertest"
)

func TestLinearTime(t *testing.T) {
	comment := `/\*([^*]|\*+[^*/])*\*+/`
	for name, c := range map[string]struct {
		rules *rules
		unit  string
	}{
		"a*b and a":         {newRules().Token("B", `a*b`).Token("A", `a`), "a"},
		"x+y and Unmatched": {newRules().Token("Y", `x+y`).Unmatched("?"), "x"},
		"x+y and Recover":   {newRules().Token("Y", `x+y`), "x"},
		"unclosed comments": {newRules().Token("C", comment).Unmatched("?"), "/* "},
		"lazy comments":     {newRules().Token("C", `/\*(?s:.)*?\*/`).Unmatched("?"), "/* "},
		"long cycle":        {newRules().Token("B", `(a{37})*b`).Token("A", `a`), "a"},
		"beyond ASCII":      {newRules().Token("B", `[€😀\x{FFFD}]*b`).Unmatched("?"), "€😀\xe9"},
		"skipped":           {newRules().Token("B", `a*b`).Skip(`a`), "a"},
		"two states":        {newRules().In(lexer.Initial, "x").Token("B", `[ac]*b`).Literal("A", "a").Begin("x").Literal("C", "c").Begin(lexer.Initial), "ac"},
		"long heads":        {newRules().Token("A", `a+`).FollowedBy(`b`).Unmatched("?"), "a"},
		"one token":         {newRules().Token("A", `[a ]+`), "a "},
	} {
		l := compile(t, c.rules)
		for _, engine := range []string{"fastest", "plain"} {
			steps := func(n int) (steps int) {
				s := l.Scan(strings.NewReader(strings.Repeat(c.unit, n)),
					workload.CountSteps(&steps), workload.Engine(engines[engine]), lexer.Recover(func(*lexer.ScanError) {}))
				for s.Next() {
				}
				require.NoError(t, s.Err())
				return steps
			}
			n := effort.Size(10_000)
			small, large := steps(n), steps(10*n)
			assert.GreaterOrEqual(t, small, n, name)
			assert.Less(t, large, 13*small, "%s (%s)", name, engine)
		}
	}
}

func TestLinearTimeWhenGoingBackALittle(t *testing.T) {
	l := compile(t, newRules().Token("A", `a`).Token("B", `(a{7})*b`))
	steps := func(n int) (steps int) {
		for s := l.ScanString(strings.Repeat("a", n), workload.CountSteps(&steps)); s.Next(); {
			s.Peek(2)
			s.Begin(lexer.Initial)
		}
		return steps
	}
	assert.Less(t, steps(20_000), 13*steps(2000))
}

func TestRandomRulesTakeLinearTime(t *testing.T) {
	for seed := range uint64(effort.Cases(200)) {
		g := oracle.NewGenerator(seed)
		g.Plain = true
		list, unit, steps := randomRules(t, g, 2), g.Input(1+g.IntN(3)), 0
		input := strings.Repeat(unit, 10_000/len(unit))
		_, err := lexer.Compile(translate(list).Unmatched(-1)).ScanString(input, workload.CountSteps(&steps)).Collect()
		require.NoError(t, err)
		assert.Less(t, steps, 200*len(input), "%v on %q", list, unit)
	}
}

// A long token that trickles in is neither scanned nor copied over and over.
func TestLongTokenInSmallReads(t *testing.T) {
	size, steps := effort.Size(50_000_000), 0
	s := compile(t, words()).Scan(io.MultiReader(cycle("abcdefghij", size/10), strings.NewReader(" 1")), workload.CountSteps(&steps))
	assert.Less(t, heap.Allocated(func() { require.True(t, s.Next()) }), uint64(5*size))
	assert.Len(t, s.Token().Text, size)
	assert.Less(t, steps, 2*size)
	assert.Equal(t, []string{fmt.Sprintf(`1:%d Int "1"`, size+2)}, lexertest.Positioned(s))
}

func requireLimit(t *testing.T, err error, option string) {
	t.Helper()
	over, ok := errors.AsType[*lexer.LimitError](err)
	require.True(t, ok, "%v", err)
	assert.Equal(t, option, over.Option)
	assert.ErrorContains(t, err, option)
}

func TestTokenLimit(t *testing.T) {
	l := compile(t, words().Token("Far", `-+>`).Literal("Minus", "-"))
	for _, limit := range []int{1, 100, 20_000, 100_000} {
		options := []lexer.ScanOption{lexer.MaxTokenSize(limit)}
		fits := strings.Repeat("a", limit)
		for _, tooLong := range []string{fits + "a", strings.Repeat("-", limit+1)} {
			eachWay(l, fits+"\n"+tooLong+" ", options, func(s *scanner, way string) {
				require.True(t, s.Next() && s.Token().Text == fits, way)
				assert.False(t, s.Next(), way)
				e := failure(t, s, nil)
				requireLimit(t, e, "MaxTokenSize")
				assert.Equal(t, "2:1", e.Pos.String())
			})
		}
	}
	assert.ErrorContains(t, l.ScanString("", lexer.MaxTokenSize(0)).Err(), "MaxTokenSize is 0")
	if effort.Long() {
		err := failure(t, l.Scan(cycle(strings.Repeat("a", 1<<20), 1<<20)), nil)
		assert.EqualError(t, err, "1:1: the token that starts here is too long: over the limit of 67108864 set by the option MaxTokenSize")
	}
}

func TestStackLimit(t *testing.T) {
	l := compile(t, newRules().Skip(`\(`).Push(lexer.Initial).Skip(`\)`).Pop())
	nested := func(n int) string { return strings.Repeat("(", n) + strings.Repeat(")", n) }
	assert.Empty(t, lexertest.Tokens(l.ScanString(nested(10_000))))
	assert.Empty(t, lexertest.Tokens(l.ScanString(nested(10_001), lexer.MaxStackDepth(10_001))))
	e := failure(t, l.ScanString(nested(10_001)), nil)
	requireLimit(t, e, "MaxStackDepth")
	assert.Equal(t, "1:10001", e.Pos.String())
}

func TestLargeRuleLists(t *testing.T) {
	expect(t, newRules().Token("T", `\pL{1,10}`), "ééééé日本語abc", `T "ééééé日本語ab"`, `T "c"`)

	random := rand.New(rand.NewPCG(1, 1))
	for _, c := range []struct {
		count, length int
		fold          bool
	}{{300, 4, false}, {effort.Size(10_000), 9, true}, {effort.Size(70_000), 5, false}} {
		words := map[string]int{}
		var input strings.Builder
		var want []int
		for len(words) < c.count {
			word := make([]byte, c.length+random.IntN(3))
			for i := range word {
				word[i] = 'a' + byte(random.IntN(26))
			}
			if _, ok := words[string(word)]; !ok {
				words[string(word)] = len(words)
				if c.fold {
					word[0] &^= ' '
				}
				fmt.Fprintf(&input, "%s %s_ ", word, word)
				want = append(want, len(words)-1, -1)
			}
		}
		r := lexer.NewRules[int]().Skip(` `).Keywords(words)
		if c.fold { // over 65,535 states
			r.IgnoreCase().Token(-1, `[\pL_][\pL\d_]*`)
		} else {
			r.Token(-1, `[a-z_]+`)
		}
		l := lexer.Compile(r)
		require.NoError(t, l.Err())
		for name, engine := range engines {
			var got []int
			for token := range l.ScanString(input.String(), workload.Engine(engine)).All() {
				got = append(got, token.Kind)
			}
			require.True(t, assert.ObjectsAreEqual(want, got), "%d words (%s)", c.count, name)
		}
	}
}

// A long token is skipped through where it can be, and is scanned about once.
func TestLongStringsAreScannedOnce(t *testing.T) {
	l := compile(t, newRules().Skip(` `).Token("String", `"([^"\\]|\\.)*"`))
	for _, unit := range []string{"plain", `abc\n`, "né", strings.Repeat("x", 70) + `\"`} {
		for _, size := range []int{100, 600, 1200, 3000} {
			token := `"` + strings.Repeat(unit, size/len(unit)) + `"`
			count, steps := 400_000/len(token), 0
			tokens, err := l.ScanString(strings.Repeat(token+" ", count), workload.CountSteps(&steps), workload.Engine(engines["plain"])).Collect()
			require.NoError(t, err)
			require.Len(t, tokens, count)
			for _, got := range tokens {
				require.True(t, got.Text == token)
			}
			assert.Less(t, steps, 440_000, "%d bytes of %q", size, unit)
		}
	}
}
