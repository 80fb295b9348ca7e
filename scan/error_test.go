package scan_test

import (
	"cmp"
	"errors"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/text/encoding/japanese"

	"github.com/lexer/lexer"
)

func TestIncomplete(t *testing.T) {
	plain := words().Token("String", `"[^"\n]*"`).Token("Real", `\d+\.\d+`).Fail(assert.AnError, `\d+x`).
		Literal("Raw", "[").Do(func(a *action) { a.ReadThrough("]") }).
		Literal("Bad", "!").Do(func(a *action) { a.Fail(assert.AnError) })
	for _, c := range []struct {
		rules           *rules
		cured, hopeless []string
	}{
		{plain, []string{`a "x`, `"`, "1.", "[x"}, []string{"a ?", "\"x\n", "1. ", "1x", "!"}},
		{withStrings(words()), []string{`a "x`}, []string{"\"x\n"}},
		{quoted(), []string{`"a`, `"{a `}, []string{"}", `"{@`}},
		{indented(), []string{"a (\nb"}, []string{"  a\n b"}},
	} {
		l := compile(t, c.rules)
		for _, input := range c.cured {
			eachWay(l, input, nil, func(s *scanner, way string) { failure(t, s, lexer.ErrIncomplete) })
		}
		for _, input := range c.hopeless {
			eachWay(l, input, nil, func(s *scanner, way string) { assert.NotErrorIs(t, failure(t, s, nil), lexer.ErrIncomplete, input) })
		}
	}
	failure(t, compile(t, plain).ScanString(`"x`), lexer.ErrUnmatched)
}

func TestIncompleteAtTheLastMatch(t *testing.T) {
	strict := []lexer.ScanOption{lexer.StrictUTF8()}
	for _, c := range []struct {
		rules           *rules
		options         []lexer.ScanOption
		cured, hopeless []string
	}{
		{newRules().Token("n", `\d+(\.\d+)?`).NotFollowedBy(`\w`), nil, []string{"1."}, []string{"1.x", "1?"}},
		{newRules().Fail(errMixed, `@`).NotFollowedBy(`\w`).Literal("at", "@").Token("w", `\w+`), nil, []string{"@"}, []string{"@@"}},
		{newRules().Fail(errMixed, `@`).NotFollowedBy(`\w`), nil, nil, []string{"@"}},
		{newRules().Literal("}", "}").Pop().Literal("}}", "}}").Token(")", `\)+`).Pop(), nil, []string{"}"}, []string{"})", ")"}},
		{newRules().Literal("}", "}").Do((*action).Pop).Literal("}}", "}}"), nil, []string{"}"}, []string{"}?"}},
		{newRules().Literal("{", "{").Push(lexer.Initial).Literal("{{", "{{"), []lexer.ScanOption{lexer.MaxStackDepth(0)}, []string{"{"}, []string{"{?"}},
		{newRules().Token(">", `>[?!]`).Do(func(a *action) { a.Less(1) }).Literal("all", ">?="), nil, []string{">?"}, []string{">!"}},
		{indented().Literal("/", "/").Skip(`//.*`), nil, []string{"  a\n /"}, []string{"  a\n b", "  a\n /b"}},
		{words(), nil, []string{"a \xc3", "a\xe6\x97", "\xff\xfea\x00b", "\xff\xfe\x01\xd8", "\xef\xbb"}, []string{"a \xff", "a \xc3 ", "? \xc3"}},
		{letters(), nil, nil, []string{"a \xc3"}},
		{words(), strict, []string{"a \xc3", "a\xe6\x97"}, []string{"a \xff", "a \xc3 "}},
		{words(), []lexer.ScanOption{lexer.Encoding(japanese.ShiftJIS)}, []string{"a \x93"}, []string{"? \x93"}},
	} {
		l := compile(t, c.rules)
		for _, input := range slices.Concat(c.cured, c.hopeless) {
			eachWay(l, input, c.options, func(s *scanner, way string) {
				assert.Equal(t, slices.Contains(c.cured, input), errors.Is(failure(t, s, nil), lexer.ErrIncomplete), "%q (%s)", input, way)
			})
		}
	}
}

// An error that goes away once some text is added is incomplete.
func TestIncompleteInMixtures(t *testing.T) {
	t.Parallel()
	continuations := append([]string{"\xa9", "\xbb\xbf", "\xbf"}, mixedPieces...)
	eachMixture(t, 900, 0.15, func(m *mixture) (cured bool) {
		firstFault := func(input string) (first *lexer.ScanError) {
			note := func(e *lexer.ScanError) { first = cmp.Or(first, e) }
			s := m.lex.ScanString(input, append(m.reporting(note), lexer.NoDecoding())...)
			for first == nil && s.Next() {
			}
			last, _ := errors.AsType[*lexer.ScanError](s.Err())
			return cmp.Or(first, last)
		}
		for end := range min(len(m.input), 24) + 1 {
			e := firstFault(m.input[:end])
			if e == nil || errors.Is(e, lexer.ErrActionLoop) || strings.Contains(e.Error(), "action cannot") {
				continue
			}
			if e.End.Offset < end-8 { // a longer input is likely to have the same first fault
				break
			}
			for _, more := range continuations {
				if firstFault(m.input[:end]+more) == nil {
					require.ErrorIs(t, e, lexer.ErrIncomplete, "%q is cured by %q in %v", m.input[:end], more, m)
					cured = true
					break
				}
			}
		}
		return cured
	})
}

func TestIncompleteUnderExpect(t *testing.T) {
	for _, r := range []*rules{words(), words().EOF("EOF"), words().Semicolons(lexer.Semicolons[string]{Kind: ";", After: []string{"Word"}})} {
		for input, want := range map[string]bool{"a": true, "a ": true, "a b": false, "a (": false} {
			s := compile(t, r).ScanString(input)
			next(t, s)
			_, err := s.Expect("Int")
			require.ErrorIs(t, err, lexer.ErrUnexpected)
			assert.Equal(t, want, errors.Is(err, lexer.ErrIncomplete), input)
		}
	}
}

func TestStuck(t *testing.T) {
	l := compile(t, newRules().Skip(` `).Token("Key", `\w+`).Literal("=", "=").Begin("value").
		In("value").Skip(` `).Token("String", `"([^"\\\n]|\\[n"\\]|\\U[[:xdigit:]]{8})*"`).Token("Raw", `'[^'!]*'`))
	for input, want := range map[string]string{
		`path = "C:\Users\me"`: "1:13 unexpected \"s\" after `\"C:\\U`\n" + `path = "C:\Users\me"` + "\n       ^~~~~^",
		"a = \"日\nb":           "1:7 unexpected end of line after `\"日`\na = \"日\n    ^~~^",
		"a = 'x":               "1:7 unexpected end of input after \"'x\"\na = 'x\n    ^~^",
		"a = 'x\n y!'":         "2:3 unexpected \"!\" after \"'x\\n y\"\na = 'x\n    ^\n y!'\n  ^",
		"a = ?":                "1:5 unexpected \"?\"\na = ?\n    ^",
		"caf\xe9 =":            "1:4 unexpected \"\\xe9\" (invalid UTF-8: in Windows-1252 this byte is 'é')\ncaf\ufffd =\n   ^",
	} {
		e := failure(t, l.ScanString(input), lexer.ErrUnmatched)
		assert.Equal(t, want, e.Stuck.String()+" "+e.Message()+"\n"+e.Excerpt())
	}
}

// The scanner remembers where it got nowhere, and does not go there again.
func TestStuckBeyondWhatIsRemembered(t *testing.T) {
	l := compile(t, newRules().Token("Far", `a[ab]*c`).Literal("B", "b"))
	for _, ending := range []string{"", "!"} {
		reports := 0
		options := []lexer.ScanOption{lexer.Recover(func(e *lexer.ScanError) {
			reports++
			assert.Equal(t, 600, e.Stuck.Offset)
			assert.Equal(t, ending == "", errors.Is(e, lexer.ErrIncomplete))
		})}
		eachWay(l, strings.Repeat("ab", 300)+ending, options, func(s *scanner, way string) {
			reports = 0
			s.Collect()
			assert.Equal(t, 300+len(ending), reports, way)
		})
	}
}

func TestMessagesKnowNoStateOrOption(t *testing.T) {
	l := compile(t, quoted())
	for want, s := range map[string]*scanner{
		`unexpected "@"`: l.ScanString(`"{@`),
		`unexpected "}": there is nothing for it to close`: l.ScanString("}"),
		`unexpected end of input: "{" is never closed`:     l.ScanString(`"{a`),
		"this is nested too deeply":                        l.ScanString(`"{`, lexer.MaxStackDepth(1)),
		"the token that starts here is too long":           l.ScanString("long", lexer.MaxTokenSize(2)),
		"the text is not valid UTF-8":                      l.ScanString("a \xff", lexer.StrictUTF8()),
	} {
		e := failure(t, s, nil)
		assert.Equal(t, want, e.Message())
		assert.Equal(t, e.Pos, e.Stuck)
	}
}
