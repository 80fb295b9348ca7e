package dfa

import (
	"fmt"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/lexer/lexer/internal/alphabet"
	"github.com/lexer/lexer/internal/limit"
	"github.com/lexer/lexer/internal/oracle"
	"github.com/lexer/lexer/nfa"
	"github.com/lexer/lexer/regex"
)

func buildNFA(t *testing.T, texts ...string) *nfa.NFA {
	t.Helper()
	patterns := make([]regex.Pattern, len(texts))
	for i, text := range texts {
		var err error
		patterns[i], err = regex.NewParser(nil, false, nil).Parse(text, false)
		require.NoError(t, err)
	}
	n, err := nfa.Build(patterns, false, nil)
	require.NoError(t, err)
	return n
}

// build returns a DFA with one entry for all of texts.
func build(t *testing.T, texts ...string) *DFA {
	t.Helper()
	var entry []int32
	for rule := range texts {
		entry = append(entry, int32(rule))
	}
	d, err := Build(buildNFA(t, texts...), [][]int32{entry}, nil)
	require.NoError(t, err)
	return d
}

// dump writes each live state as its number, "=rule" if it accepts, and its moves.
// A move is the first symbol of a class, and a state.
func dump(d *DFA) string {
	names := make([]string, d.Classes)
	for c := alphabet.End; c >= 0; c-- {
		names[d.Class[c]] = strings.Trim(fmt.Sprintf("%+q", rune(c)), "'")
	}
	if d.Class[alphabet.End] != d.Class[0] {
		names[d.Class[alphabet.End]] = "$"
	}
	var states []string
	for s := 1; s < len(d.Next); s++ {
		text := fmt.Sprint(s)
		if d.Accept[s] >= 0 {
			text += fmt.Sprint("=", d.Accept[s])
		}
		for class, to := range d.Next[s] {
			if to != 0 {
				text += fmt.Sprintf(" %s>%d", names[class], to)
			}
		}
		states = append(states, text)
	}
	return strings.Join(states, "; ")
}

func TestTables(t *testing.T) {
	for patterns, want := range map[string]string{
		`ab`:      `1 a>2; 2 b>3; 3=0`,
		`[a-z]+`:  `1 a>2; 2=0 a>2`,
		`a*`:      `1 a>2; 2=0 a>2`, // a match is never empty
		`ab|cb`:   `1 a>2 c>3; 2 b>4; 3 b>4; 4=0`,
		`[ab]*ab`: `1 a>2 b>1; 2 a>2 b>3; 3=0 a>2 b>1`,
		`é`:       `1 \u00c3>2; 2 \u00a9>3; 3=0`,

		// The earliest rule accepts.
		`a [ab]+`: `1 a>2 b>3; 2=0 a>3 b>3; 3=1 a>3 b>3`,
		`[ab]+ a`: `1 a>2 b>3; 2=0 a>3 b>3; 3=0 a>3 b>3`,

		// A lazy rule stops at its first match, and has its alternatives in order.
		`[ab]*?b`:   `1 a>1 b>2; 2=0`,
		`x+?(a|ab)`: `1 x>2; 2 a>3 x>2; 3=0`,
		`x+(a|ab)`:  `1 x>2; 2 a>3 x>2; 3=0 b>4; 4=0`,

		// An anchor at the end is more symbols. $ does not hold inside a CRLF.
		`a\z`: `1 a>2; 2 $>3; 3=0`,
		`a$`:  `1 a>2; 2 \n>3 \r>4 $>3; 3=0; 4=0 \n>3`,
		`\r$`: `1 \r>2; 2 \r>3 $>4; 3=0 \n>4; 4=0`,
	} {
		assert.Equal(t, want, dump(build(t, strings.Fields(patterns)...)), patterns)
	}
}

func TestClasses(t *testing.T) {
	d := build(t, `[a-m]`, `[h-z]`)
	assert.Equal(t, 4, d.Classes)
	var classes []uint16
	for _, c := range "0aghmnz~" {
		classes = append(classes, d.Class[c])
	}
	assert.Equal(t, []uint16{0, 1, 1, 2, 2, 3, 3, 0}, classes)
}

func TestEntries(t *testing.T) {
	n := buildNFA(t, `a`, `b`)
	d, err := Build(n, [][]int32{{0}, {}, {0, 1}, {0}}, nil)
	require.NoError(t, err)
	assert.Equal(t, []int32{1, 0, 2, 1}, d.Entry)
	assert.Equal(t, `1 a>3; 2 a>3 b>4; 3=0; 4=1`, dump(d))

	for _, entry := range [][]int32{{2}, {-1}, {1, 0}} {
		_, err = Build(n, [][]int32{entry}, nil)
		assert.ErrorContains(t, err, "is out of order, or not one of the NFA's 2")
	}
}

func TestBlame(t *testing.T) {
	_, err := Build(buildNFA(t, `[ab]+`, `[ab]*a[ab]{20}`, `c`), [][]int32{{0, 1, 2}}, &limit.Budget{Memory: 1 << 20, Work: 1 << 30})
	var blame *limit.Blame
	require.ErrorAs(t, err, &blame)
	assert.Equal(t, &limit.Blame{Rule: 1, Err: &limit.Error{Option: "MaxCompileMemory", Limit: 1 << 20}}, blame)
}

func TestAgainstRegexp(t *testing.T) {
	accepted := 0
	for seed := range uint64(300) {
		g := oracle.NewGenerator(seed)
		g.Plain = true
		texts := []string{g.Pattern(3), g.Pattern(3)}
		first, second := regexp.MustCompile(`\A(?:`+texts[0]+`)\z`), regexp.MustCompile(`\A(?:`+texts[1]+`)\z`)
		d := build(t, texts...)
		for range 50 {
			input := strings.ToValidUTF8(g.Input(1+g.IntN(4)), "a")
			want := int32(-1)
			if first.MatchString(input) {
				want = 0
			} else if second.MatchString(input) {
				want = 1
			}
			state := d.Entry[0]
			for _, c := range []byte(input) {
				state = d.Next[state][d.Class[c]]
			}
			require.Equal(t, want, d.Accept[state], "%q on %q", texts, input)
			if want >= 0 {
				accepted++
			}
		}
	}
	assert.Greater(t, accepted, 500)
}
