package scan_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/lexer/lexer"
	"github.com/lexer/lexer/lexertest"
)

func TestCommentState(t *testing.T) {
	r := newRules().Literal("IF", "if").Literal("THEN", "then").Token("INT", `[1-9][0-9]*`).Skip(` +`).
		Skip(`/\*`).Begin("comment").Unmatched("ERR").
		In("comment").Skip(`\*/`).Begin(lexer.Initial).Skip(`(?s:.)`)
	expect(t, r, "if 999 then 0999 /* 099 if */", `IF "if"`, `INT "999"`, `THEN "then"`, `ERR "0"`, `INT "999"`)
}

func quoted() *rules {
	return words().Literal("Quote", `"`).Push("string").Literal("End", "}").Pop().
		In("string").Token("Text", `[^"{]+`).Literal("Quote", `"`).Pop().Literal("Code", "{").Push("code").
		In("code").Include(lexer.Initial)
}

func TestStack(t *testing.T) {
	expect(t, quoted(), `a "b {c "d"}" e`,
		`Word "a"`, `Quote "\""`, `Text "b "`, `Code "{"`, `Word "c"`, `Quote "\""`, `Text "d"`, `Quote "\""`, `End "}"`, `Quote "\""`, `Word "e"`)
	expect(t, quoted(), `a }`, `Word "a"`, `error: 1:3: nothing to pop in state "INITIAL"`)
	expect(t, quoted(), "\n \"{@", `Quote "\""`, `Code "{"`, `error: 2:4: unexpected "@" in state "code"`)

	l := compile(t, quoted())
	failure(t, l.ScanString("}"), lexer.ErrEmptyStack)
	eachWay(l, "a\n  \"{"+strings.Repeat("x\n", 70_000)+"}", nil, func(s *scanner, way string) {
		assert.EqualError(t, failure(t, s, lexer.ErrUnclosed), `70002:2: unexpected end of input in state "string", entered at 2:3`, way)
	})
}

func TestEOFRule(t *testing.T) {
	r := newRules().EOF("EOF").Literal("Open", "(").Push("in").Literal("Away", ">").Begin("away").
		In("in").EOF("Unclosed").In("away")
	expectAt(t, r, "", `1:1 EOF ""`)
	expectAt(t, r, "(", `1:1 Open "("`, `1:2 Unclosed ""`)
	expectAt(t, r, ">", `1:1 Away ">"`)

	s := compile(t, r).ScanString("")
	assert.Equal(t, `EOF ""`, next(t, s))
	s.Begin("in")
	assert.False(t, s.Next(), "the end of input comes once")
}

func TestIncludeKeepsItsPriority(t *testing.T) {
	r := newRules().Token("Early", `a`).Include("other").Token("Late", `[ab]`).Literal("Go", ">").Begin("other").
		In("other").Token("Other", `[ab]`).Include("third").In("third").Token("Third", `[bc]`).EOF("EOF")
	expect(t, r, "abc>abc", `Early "a"`, `Other "b"`, `Third "c"`, `Go ">"`, `Other "a"`, `Other "b"`, `Third "c"`, `EOF ""`)
}

// The caller's switch applies right after the current token, however far the
// scanner had got.
func TestCallerSwitches(t *testing.T) {
	l := compile(t, words().In("raw").Token("Raw", `[^)]+`).Literal("Close", ")"))
	const unit = "one two (  three 4) "
	eachWay(l, strings.Repeat(unit, 3000), nil, func(s *scanner, way string) {
		for i := range 3000 {
			if next(t, s)+next(t, s)+next(t, s) != `Word "one"Word "two"Open "("` {
				require.Fail(t, "wrong tokens", "unit %d (%s)", i, way)
			}
			if i%7 == 0 {
				s.Peek(i % 40)
			}
			if i%500 > 250 { // long calm stretches let blocks in
				next(t, s)
				next(t, s)
				next(t, s)
				continue
			}
			s.Push("raw")
			require.Equal(t, `raw Raw "  three 4" Close ")"`, s.State()+" "+next(t, s)+" "+next(t, s), way)
			s.Pop()
		}
		assert.False(t, s.Next())
		assert.NoError(t, s.Err())
	})
}

func TestStateIsThatAfterTheCurrentToken(t *testing.T) {
	for _, peek := range []int{0, 3} {
		s := compile(t, quoted()).ScanString(`a b "c" d`)
		states := []string{s.State()}
		for s.Next() {
			s.Peek(peek)
			states = append(states, s.State())
		}
		assert.Equal(t, []string{"INITIAL", "INITIAL", "INITIAL", "string", "string", "INITIAL", "INITIAL"}, states)
	}
}

func TestCallerMistakes(t *testing.T) {
	l := compile(t, quoted())
	s := l.ScanString("a b")
	next(t, s)
	s.Begin("nowhere")
	assert.EqualError(t, failure(t, s, lexer.ErrUnknownState), `1:1: unknown state "nowhere"`)

	s = l.Scan(strings.NewReader("a b"))
	s.Pop()
	assert.EqualError(t, failure(t, s, lexer.ErrEmptyStack), `1:1: nothing to pop in state "INITIAL"`)

	s = l.Scan(strings.NewReader("\ufeffa b"))
	s.Push("string")
	assert.Equal(t, []string{`Text "a b"`, `error: 1:4: unexpected end of input in state "string", entered at 1:1`}, lexertest.Tokens(s))
}
