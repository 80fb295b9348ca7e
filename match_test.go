package lexer_test

import (
	"errors"
	"fmt"
	"io"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/lexer/lexer"
	"github.com/lexer/lexer/internal/effort"
	"github.com/lexer/lexer/internal/oracle"
	"github.com/lexer/lexer/internal/workload"
)

type match = lexer.Match[string]

func TestMatch(t *testing.T) {
	l := compile(t, words().
		Token("Comment", `#.*`).Hidden().
		Token("Label", `^\d+`).FollowedBy(` *:`).
		Token("Int", `\d+`).
		Token("Real", `\d+\.\d+`).
		Literal("String", `"`).Then(`[^"\n]*"`).OrFail(errors.New("unterminated string")).
		Fail(errors.New("no octal"), `0o\d+`).
		Token("Last", `!\z`).
		EOF("End"))
	for _, c := range []struct {
		text string
		at   int
		want match
		err  string
	}{
		{"ab cd", 0, match{"Word", 0, 2}, ""},
		{"ab cd", 1, match{"Word", 1, 2}, ""},
		{"ab # c\n é→", 2, match{"Word", 8, 10}, ""},
		{"12.x", 0, match{"Int", 0, 2}, ""},
		{"a\n12 :", 2, match{"Label", 2, 4}, ""},
		{"a\n12 :", 3, match{"Int", 3, 4}, ""},
		{"a !", 1, match{"Last", 2, 3}, ""},
		{"\"a\xffb\" c", 0, match{"String", 0, 5}, ""},
		{"", 0, match{"", 0, 0}, "EOF"},
		{"ab # c", 2, match{"", 6, 6}, "EOF"},
		{"a\né €€", 4, match{"", 5, 8}, `2:3: unexpected "€"`},
		{"a \"bc\nd", 1, match{"", 2, 5}, "1:3: unterminated string"},
		{"a 0o17", 1, match{"", 2, 6}, "1:3: no octal"},
		{"\ufeffa", 0, match{"", 0, 3}, `1:1: unexpected "\ufeff"`},
		{"ab", 3, match{"", 2, 2}, "1:3: cannot match at offset 3 of a text of 2 bytes"},
		{"ab", -1, match{"", 0, 0}, "1:1: cannot match at offset -1 of a text of 2 bytes"},
	} {
		got, err := l.Match(c.text, c.at)
		assert.Equal(t, c.want, got, "%q at %d", c.text, c.at)
		if c.err == "" {
			assert.NoError(t, err, "%q at %d", c.text, c.at)
		} else {
			assert.ErrorContains(t, err, c.err, "%q at %d", c.text, c.at)
		}
	}
}

// Match passes blanks without the DFA, unless that could change a token.
func TestMatchPassesOnlyBlanksThatAreSkipped(t *testing.T) {
	for _, c := range []struct {
		rules *lexer.Rules[string]
		text  string
		want  match
	}{
		{newRules().Skip(`[\s\pZ]+`).Token("X", `x`), " \t\u2003 x", match{"X", 6, 7}},
		{newRules().Token("Blank", ` +`).Hidden().Token("X", `x`), "  x", match{"X", 2, 3}},
		{newRules().Token("Blank", ` +`).Token("X", `x`), "  x", match{"Blank", 0, 2}},
		{newRules().Skip(` `).Token("X", ` *x`), "  x", match{"X", 0, 3}},
		{newRules().Skip(` x?`).Token("X", `x`), " xx", match{"X", 2, 3}},
		{newRules().Token("Indent", `^ +`).Skip(` +`).Token("X", `x`), "  x", match{"Indent", 0, 2}},
		{newRules().Token("Trailing", ` +\z`).Skip(` +`), "  ", match{"Trailing", 0, 2}},
		{newRules().Token("Gap", ` +`).FollowedBy(`x`).Skip(` +`), "  x", match{"Gap", 0, 2}},
	} {
		got, err := compile(t, c.rules).Match(c.text, 0)
		assert.NoError(t, err, "%q", c.text)
		assert.Equal(t, c.want, got, "%q", c.text)
	}
}

func TestMatchDropsNoMeaning(t *testing.T) {
	l := compile(t, words().
		Literal("Open", "(").Push("inner").
		Skip(`#`).Do(func(*action) { t.Error("an action has run") }).
		In("inner").Token("Int", `\d+`))

	m, err := l.Match("a (", 1)
	assert.Equal(t, match{Start: 2, End: 3}, m)
	assert.ErrorIs(t, err, lexer.ErrMisuse)
	assert.EqualError(t, err, `1:3: Match cannot switch state, as the rule for "(" does: do that in the parser, or use a Scanner`)

	_, err = l.Match("#a", 0)
	assert.ErrorIs(t, err, lexer.ErrMisuse)
	assert.ErrorContains(t, err, "1:1: Match cannot run an action")

	_, err = l.Match("a", 2)
	assert.ErrorIs(t, err, lexer.ErrMisuse)

	m, err = l.MatchIn("inner", "(12", 1)
	assert.Equal(t, match{"Int", 1, 3}, m)
	assert.NoError(t, err)

	_, err = l.MatchIn("outer", "(12", 1)
	assert.ErrorIs(t, err, lexer.ErrUnknownState)
	assert.EqualError(t, err, `1:2: unknown state "outer"`)

	laidOut := compile(t, words().Semicolons(lexer.Semicolons[string]{Kind: ";", After: []string{"Word"}}))
	for _, text := range []string{"a", ""} {
		_, err = laidOut.Match(text, 0)
		assert.ErrorIs(t, err, lexer.ErrMisuse)
		_, err = laidOut.MatchIn(lexer.Initial, text, 0)
		assert.ErrorIs(t, err, lexer.ErrMisuse)
	}

	faulty := lexer.Compile(newRules().Token("Word", `(`))
	_, err = faulty.Match("a", 0)
	assert.Equal(t, faulty.Err(), err)
	_, err = faulty.MatchIn("inner", "a", 0)
	assert.Equal(t, faulty.Err(), err)
}

func TestMistakesOfTheProgramAreErrMisuse(t *testing.T) {
	l := compile(t, words().Literal("Less", "<").Do(func(a *action) { a.Less(2) }))
	rewound := l.ScanString("a")
	rewound.Rewind(l.ScanString("a").Mark())
	for name, s := range map[string]*scanner{
		"zero Scanner":  new(scanner),
		"zero Lexer":    new(lexer.Lexer[string]).ScanString("a"),
		"nil reader":    l.Scan(nil),
		"option":        l.ScanString("a", lexer.MaxTokenSize(0)),
		"zero Snapshot": l.ScanString("a", lexer.Resume(lexer.Snapshot{})),
		"action":        l.ScanString("<"),
		"mark":          rewound,
	} {
		_, err := s.Collect()
		assert.ErrorIs(t, err, lexer.ErrMisuse, name)
	}
	_, err := l.ScanString("?").Collect()
	assert.NotErrorIs(t, err, lexer.ErrMisuse)
}

func TestMatchAllocatesOnlyForAnError(t *testing.T) {
	l := compile(t, newRules().Skip(` `).Token("Open", ` *\{\{-`).Token("Call", `\pL+`).FollowedBy(` *\(`).
		In("text").Token("Open", ` *\{\{-`).Otherwise("Text"))
	for state, text := range map[string]string{
		lexer.Initial: strings.Repeat(" ", 1000) + "é  (",
		"text":        "a\xff→" + strings.Repeat(" ", 1000) + "{ {{-",
	} {
		assert.Zero(t, testing.AllocsPerRun(20, func() {
			if _, err := l.MatchIn(state, text, 0); err != nil {
				t.Error(err)
			}
		}), state)
	}
}

// Each blank starts a match that fails only at the end. Without a memo, these would take hours.
func TestOneMatchTakesLinearTime(t *testing.T) {
	l := compile(t, newRules().Skip(` `).Token("Open", ` *\{`).Token("Word", `\w+`).
		In("text").Token("Open", ` *\{`).Otherwise("Text"))
	const size = 1 << 20
	text := strings.Repeat(" ", size) + "a"
	for state, want := range map[string]match{lexer.Initial: {"Word", size, size + 1}, "text": {"Text", 0, size + 1}} {
		got, err := l.MatchIn(state, text, 0)
		assert.NoError(t, err)
		assert.Equal(t, want, got)
	}
}

func TestMatchKnowsThatSkippedTextCouldGoOn(t *testing.T) {
	_, err := compile(t, newRules().Skip(`/\*(?s:.)*?\*/`).Skip(`/`)).Match("/* a", 0)
	assert.ErrorContains(t, err, `1:2: unexpected "*"`)
	assert.ErrorIs(t, err, lexer.ErrIncomplete)
}

func TestMatchPlacesAnErrorFarIntoTheText(t *testing.T) {
	const lines = 200_000
	text := strings.Repeat("é b\r\n", lines) + "c \"" + strings.Repeat("d", 300_000)
	m, err := compile(t, words().Literal("String", `"`).Then(`\w*"`)).Match(text, 6*lines+1)
	assert.Equal(t, match{Start: 6*lines + 2, End: len(text)}, m)
	assert.EqualError(t, err, `200001:3: unexpected end of input: "\"" is never closed`)
	assert.ErrorIs(t, err, lexer.ErrIncomplete)
}

// describe returns all that a caller can see of an error.
func describe(err error) string {
	e, ok := errors.AsType[*lexer.ScanError](err)
	if !ok {
		return fmt.Sprint(err)
	}
	return fmt.Sprintf("%v %#v %#v %#v %q %q %v %v\n%s", e, e.Pos, e.End, e.Stuck, e.Text, e.Message(),
		errors.Is(e, lexer.ErrUnmatched), errors.Is(e, lexer.ErrUnclosed), e.Excerpt())
}

// randomMatchRules returns random rules for the states, with no action and no switch.
func randomMatchRules(g *oracle.Generator, states []string) *lexer.Rules[int] {
	r := lexer.NewRules[int]().In(states...)
	for kind, rule := range g.Rules(len(states)) {
		workload.AddRule(r, kind, rule, states)
		if !rule.Skip && g.IntN(8) == 0 {
			r.Hidden()
		}
	}
	r.In(states...)
	if blanks := []string{` `, `[ \n]+`, `\s+`, ` +a?`, `[ a]+|  b`, `[ b]+c`}; g.IntN(2) == 0 {
		r.Skip(blanks[g.IntN(len(blanks))])
	}
	if g.IntN(3) == 0 {
		r.Fail(errors.New("wrong"), g.Pattern(1)+"c")
	}
	switch g.IntN(4) {
	case 0:
		r.Unmatched(-1)
	case 1:
		r.Otherwise(-1)
	case 2:
		r.In(states[g.IntN(len(states))]).Otherwise(-1).Hidden()
	}
	return r
}

// A loop of Match that goes on after each fault gives the tokens of a scan that recovers, and
// its first error is the error of a scan that does not.
func TestMatchAgreesWithAScan(t *testing.T) {
	states := []string{lexer.Initial, "one"}
	tokens, faults := 0, 0
	for seed := range uint64(effort.Cases(500)) {
		g := oracle.NewGenerator(seed)
		g.Plain, g.Modifiers = seed%4 == 0, seed%2 == 1
		var options []lexer.CompileOption
		if seed%8 == 4 {
			options = append(options, lexer.RawBytes())
		}
		l := lexer.Compile(randomMatchRules(g, states), options...)
		for i := 0; i < 6 && l.Err() == nil; i++ {
			text, state := g.Input(1<<g.IntN(8)), states[g.IntN(len(states))]
			context := fmt.Sprintf("seed %d, state %s, text %q", seed, state, text)
			scan := func(options ...lexer.ScanOption) *lexer.Scanner[int] {
				s := l.ScanString(text, append(options, lexer.KeepBOM())...)
				s.Begin(state)
				return s
			}

			var got []lexer.Match[int]
			var first error
			atFault := map[int]bool{}
			for m, err := l.MatchIn(state, text, 0); err != io.EOF; m, err = l.MatchIn(state, text, m.End) {
				require.Less(t, m.Start, m.End, context)
				if err == nil {
					got = append(got, m)
					continue
				}
				var e *lexer.ScanError
				require.ErrorAs(t, err, &e, context)
				require.Equal(t, [2]int{m.Start, m.End}, [2]int{e.Pos.Offset, e.End.Offset}, context)
				if len(atFault) == 0 {
					first = err
				}
				if len(atFault)+len(got) == 0 { // a later call cannot know that an earlier token could have gone on
					_, want := scan().Collect()
					require.Equal(t, errors.Is(want, lexer.ErrIncomplete), errors.Is(err, lexer.ErrIncomplete), context)
				}
				atFault[m.Start] = true
			}

			var want []lexer.Match[int]
			for token, err := range scan(lexer.RecoverAll(func(*lexer.ScanError) {})).All() {
				require.NoError(t, err, context)
				if start, end := token.Span(); !atFault[start] { // a broken Then is a token too, in that scan
					want = append(want, lexer.Match[int]{Kind: token.Kind, Start: start, End: end})
				}
			}
			require.Equal(t, want, got, context)
			_, err := scan().Collect()
			require.Equal(t, describe(err), describe(first), context)
			tokens += len(got)
			faults += len(atFault)
		}
	}
	assert.Greater(t, tokens, 10*effort.Cases(500))
	assert.Greater(t, faults, 10*effort.Cases(500))
}
