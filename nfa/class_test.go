package nfa

import (
	"regexp"
	"testing"
	"unicode"
	"unicode/utf8"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/lexer/lexer/internal/limit"
	"github.com/lexer/lexer/regex"
)

func buildClass(t *testing.T, class string) *NFA {
	budget := limit.Default(0)
	p, err := regex.NewParser(nil, false, &budget).Parse(class, false)
	require.NoError(t, err)
	n, err := Build([]regex.Pattern{p}, false, &budget)
	require.NoError(t, err)
	return n
}

// accepts runs the automaton of a class, which is deterministic.
func accepts(n *NFA, text []byte) bool {
	state := n.Rules[0].Start
next:
	for _, c := range text {
		for _, e := range n.States[state].Edges {
			if n.Sets[e.Set].Has(int(c)) {
				state = e.To
				continue next
			}
		}
		return false
	}
	return state == n.Rules[0].Accept
}

func TestEveryCharacter(t *testing.T) {
	for _, class := range []string{`\pL`, `[^\p{Nd}a]`, `(?i)[k\x{7ff}-\x{801}\x{d7ff}-\x{e000}\x{ffff}-\x{10040}]`} {
		n, re := buildClass(t, class), regexp.MustCompile(class)
		var text []byte
		for r := rune(0); r <= unicode.MaxRune; r++ {
			if r > 0x33000 && r%61 != 0 { // next to nothing is assigned up there
				continue
			}
			if text = utf8.AppendRune(text[:0], r); accepts(n, text) != re.Match(text) {
				require.Fail(t, "wrong answer", "%s on %U", class, r)
			}
		}
	}
}

func TestOnlyValidEncodings(t *testing.T) {
	n := buildClass(t, `(?s:.)`)
	for _, text := range []string{"\x80", "\xc0\x80", "\xe0\x9f\xbf", "\xed\xa0\x80", "\xf0\x8f\xbf\xbf", "\xf4\x90\x80\x80", "\xe2\x82"} {
		assert.False(t, accepts(n, []byte(text)), "%q", text)
	}
	assert.True(t, accepts(n, []byte{0xff}), "the stand-in for an invalid byte")
}

func TestClassesShareStates(t *testing.T) {
	assert.Len(t, buildClass(t, `(?s:.)`).States, 9)

	// Each range of a class would need a state or more of its own. How many there are depends
	// on the version of Unicode.
	assert.Less(t, len(buildClass(t, `\pL`).States), (len(unicode.L.R16)+len(unicode.L.R32))*2/3)
}
