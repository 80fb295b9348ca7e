package lexer_test

import (
	"errors"
	"fmt"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/lexer/lexer"
	"github.com/lexer/lexer/internal/probe"
	"github.com/lexer/lexer/internal/workload"
	"github.com/lexer/lexer/lexertest"
)

// closing has comments and strings that must be closed.
func closing() *rules {
	return newRules().Skip(`[ \n]+`).
		Token("Word", `\pL+`).
		Literal("Comment", "/*").Then(`(?s:.)*?\*/`).
		Literal("String", `"`).Then(`([^"\\\n]|\\[n"])*"`).
		Token("Op", `[*/]`)
}

func TestThen(t *testing.T) {
	expect(t, closing(), `a/b /* c */*/"d\""`, `Word "a"`, `Op "/"`, `Word "b"`, `Comment "/* c */"`, `Op "*"`, `Op "/"`, `String "\"d\\\"\""`)

	// An earlier rule competes with the opener, and not with the whole token.
	r := newRules().Token("Doc", `/\*\*`).Literal("Comment", "/*").Then(`.*?\*/`).Token("Rest", `.+`)
	expect(t, r, "/** a */", `Doc "/**"`, `Rest " a */"`)
	expect(t, r, "/* a */ b", `Comment "/* a */"`, `Rest " b"`)

	expect(t, newRules().Literal("Comment", "/*").Then(`(?s:.)*?(\*/|\z)`), "/**//* a", `Comment "/**/"`, `Comment "/* a"`)
	expect(t, newRules().Literal("Line", "rem").Then(`[a-z ]*`).IgnoreASCIICase(), "REM Ab", `Line "REM Ab"`)
	expect(t, newRules().Keywords(map[string]string{"<": "A", "<<": "B"}).Then(`\w*>`), "<a><<b>", `A "<a>"`, `B "<<b>"`)
}

func TestThenThatCannotMatch(t *testing.T) {
	for _, c := range []struct {
		input, stuck, text, message string
		cause                       error
	}{
		{"a /* x\ny", "2:2", `1:3: unexpected end of input: "/*" is never closed`, `unexpected end of input: "/*" is never closed`, lexer.ErrUnclosed},
		{"a /*", "1:5", `1:3: unexpected end of input: "/*" is never closed`, `unexpected end of input: "/*" is never closed`, lexer.ErrUnclosed},
		{"a \"x\n\"", "1:5", "1:3: `\"` is not closed: unexpected end of line at 1:5", "unexpected end of line: `\"` is not closed", lexer.ErrUnmatched},
		{`a "x\é"`, "1:6", "1:3: `\"` is not closed: unexpected \"é\" at 1:6", "unexpected \"é\" after `\"x\\`", lexer.ErrUnmatched},
	} {
		l := compile(t, closing())
		for _, s := range []*scanner{l.ScanString(c.input), l.Scan(iotest.OneByteReader(strings.NewReader(c.input)))} {
			assert.Equal(t, []string{`Word "a"`, "error: " + c.text}, lexertest.Tokens(s))
			var e *lexer.ScanError
			require.ErrorAs(t, s.Err(), &e)
			assert.ErrorIs(t, e, c.cause)
			assert.Equal(t, c.cause == lexer.ErrUnclosed, errors.Is(e, lexer.ErrIncomplete))
			assert.Equal(t, c.stuck, e.Stuck.String())
			assert.Equal(t, c.message, e.Message())
		}
	}
}

func TestBrokenTokenUnderRecoverAll(t *testing.T) {
	calls := 0
	l := compile(t, newRules().Skip(`\s+`).Token("Word", `\w+`).
		Literal("String", "'").Then(`[^'\n]*'`).Begin("after").Do(func(*action) { calls++ }).
		In("after").Skip(`\s+`).Token("After", `\w+`).
		Semicolons(lexer.Semicolons[string]{Kind: ";", After: []string{"String"}}))
	var faults []string
	s := l.ScanString("a 'x\nb", lexer.RecoverAll(func(e *lexer.ScanError) { faults = append(faults, e.Pos.String()) }))
	var kinds []string
	for s.Next() {
		kinds = append(kinds, s.Token().Kind)
	}
	require.NoError(t, s.Err())
	assert.Equal(t, []string{"Word", "String", ";", "After"}, kinds)
	assert.Equal(t, []string{"1:3"}, faults)
	assert.Zero(t, calls)
}

func TestThenWithOtherFeatures(t *testing.T) {
	const rest = `[^"\n]*"`
	for name, c := range map[string]struct {
		lex   *lexer.Lexer[string]
		input string
		want  string // the tokens, and each fault as Pos-Stuck
	}{
		"Skip":         {compile(t, words().Skip(`"`).Then(rest)), "a \"x\nb", `Word "a", 1:3-1:5, Word "b"`},
		"Hidden":       {compile(t, words().Literal("S", `"`).Then(rest).Hidden()), "\"x\nb", `1:1-1:3, hidden S "\"x", Word "b"`},
		"Fail":         {compile(t, words().Fail(errors.New("no"), `"`).Then(rest)), "\"x\n\"y\"b", `1:1-1:3, 2:1-2:1, Word "b"`},
		"Keywords":     {compile(t, newRules().Keywords(map[string]string{"a": "A", "ab": "B"}).Then(`;`)), "a;ab", `A "a;", 1:3-1:5, B "ab"`},
		"Define":       {compile(t, newRules().Define("end", `end`).Literal("S", "do").Then(`.*?{end}`).IgnoreCase()), "DO ENDdo", `S "DO END", 1:7-1:9, S "do"`},
		"Include":      {compile(t, newRules().Include("s").Token("Rest", `.+`).In("s").Literal("S", `"`).Then(rest)), `"a""b`, `S "\"a\"", 1:4-1:6, S "\"b"`},
		"invalid byte": {compile(t, newRules().Literal("S", "<").Then(`é*>`).Unmatched("?")), "<é\xc3", `1:1-1:3, S "<é", ? "\xc3"`},
		"RawBytes":     {lexer.Compile(newRules().Literal("S", "<").Then(`\xc3*>`).Unmatched("?"), lexer.RawBytes()), "<é", `1:1-1:3, S "<\xc3", ? "\xa9"`},
	} {
		var got []string
		s := c.lex.Scan(iotest.OneByteReader(strings.NewReader(c.input)), lexer.RecoverAll(func(e *lexer.ScanError) {
			got = append(got, fmt.Sprintf("%v-%v", e.Pos, e.Stuck))
		}))
		for s.Next() {
			for _, hidden := range s.Hidden() {
				got = append(got, fmt.Sprintf("hidden %s %q", hidden.Kind, hidden.Text))
			}
			got = append(got, fmt.Sprintf("%s %q", s.Token().Kind, s.Token().Text))
		}
		require.NoError(t, s.Err(), name)
		assert.Equal(t, c.want, strings.Join(got, ", "), name)
	}
}

func TestThenKeepsToMaxTokenSize(t *testing.T) {
	_, err := compile(t, closing()).ScanString("/* never closed", lexer.MaxTokenSize(8)).Collect()
	assert.Equal(t, "MaxTokenSize", limitOf(err))
}

func TestExpectDoesNotSpellAnOpener(t *testing.T) {
	_, err := compile(t, closing()).ScanString("/**/").Expect("String")
	assert.EqualError(t, err, `1:1: expected String, found Comment "/**/"`)
}

func TestGroupsOfThen(t *testing.T) {
	s := compile(t, newRules().Token("Tag", `<(?P<name>\w+)`).Then(` (?P<rest>[^>]*)>`)).ScanString("<a b c>")
	require.True(t, s.Next())
	for name, want := range map[string]string{"name": "a", "rest": "b c"} {
		group, _ := s.Group(name)
		assert.Equal(t, want, group.Text)
	}
}

func TestOpenersTakeLinearTime(t *testing.T) {
	// The first rule reads on to the end from each opener.
	l := compile(t, newRules().Token("Far", `'[^#]*#`).Literal("Char", "'").Then(`\w'`).
		Literal("Comment", "/*").Then(`(?s:.)*?\*/`).Literal("String", `"`).Then(`[^"\n]*"`).Unmatched("?"))
	for _, unit := range []string{"/* ", "\"\n", "' "} {
		for _, engine := range []probe.Engine{probe.Fastest, probe.Plain, probe.Careful} {
			input, steps := strings.Repeat(unit, 5000), 0
			count := workload.CountSteps(&steps)
			_, err := l.ScanString(input, count, workload.Engine(engine), lexer.RecoverAll(func(*lexer.ScanError) {})).Collect()
			require.NoError(t, err)
			assert.Less(t, steps, 100*len(input), "%q, engine %d", unit, engine)

			steps = 0
			_, err = l.ScanString(input, count, workload.Engine(engine)).Collect()
			require.Error(t, err)
			assert.Less(t, steps, 100*len(input), "%q, engine %d, without RecoverAll", unit, engine)
		}
	}
}

func TestCommit(t *testing.T) {
	r := newRules().Token("Arrow", `--\[\[>`).Token("Long", `--\[=*\[`).Commit().Token("Short", `--.*`).Token("Rest", `.+`)
	expect(t, r, "--[=[ a", `Long "--[=["`, `Rest " a"`)
	expect(t, r, "--[= a", `Short "--[= a"`)
	expect(t, r, "--[[> a", `Arrow "--[[>"`, `Rest " a"`)

	words := newRules().Keywords(map[string]string{"<": "Less", "<=": "AtMost"}).Commit().Token("Rest", `.+`)
	expect(t, words, "<=<a", `AtMost "<="`, `Less "<"`, `Rest "a"`)

	included := newRules().Include("inner").Token("Rest", `.+`).In("inner").Literal("A", "a").Commit()
	expect(t, included, "ab", `A "a"`, `Rest "b"`)
}

func TestNotFollowedBy(t *testing.T) {
	r := newRules().Skip(` `).Define("digit", `\d`).Define("letter", `\pL`).
		Literal("If", "if").
		Token("Name", `\pL+`).NotFollowedBy(`{digit}|{letter}`).
		Token("Number", `\d+`).NotFollowedBy(`\w`).
		Unmatched("?")
	expect(t, r, "if iffy 12 12é if", `If "if"`, `Name "iffy"`, `Number "12"`, `Number "12"`, `Name "é"`, `If "if"`)
	expect(t, r, "1a1", `? "1"`, `? "a"`, `Number "1"`)

	// A shorter match will do, if what follows that is allowed.
	expect(t, newRules().Token("Int", `\d+`).NotFollowedBy(`\.`).Unmatched("?"), "12.", `Int "1"`, `? "2"`, `? "."`)

	bytes := lexer.MustCompile(newRules().Token("A", `a`).NotFollowedBy(`\xc3`).Unmatched("?"), lexer.RawBytes())
	assert.Equal(t, []string{`? "a"`, `? "\xc3"`, `A "a"`, `? "\xe2"`, `? "\x82"`, `? "\xac"`}, lexertest.Tokens(bytes.ScanString("a\xc3a€")))
}

func TestModifiersThatDoNotCompile(t *testing.T) {
	a := func() *rules { return newRules().Token("T", `a`) }
	const (
		then   = `Then cannot go with FollowedBy, NotFollowedBy, or an opener that ends with $ or \z`
		not    = `NotFollowedBy cannot go with FollowedBy, $ or \z: say it all in FollowedBy`
		needed = "rule 2 (E): Commit, NotFollowedBy and Then need a rule with a pattern"
		class  = "NotFollowedBy takes a class of single characters, such as [a-z], and not the pattern at offset 0"
	)
	for i, c := range []struct {
		rules *rules
		want  string
	}{
		{a().Then(`b`).Then(`c`), "rule 1 (T): `a`: Then is given twice"},
		{a().NotFollowedBy(`b`).NotFollowedBy(`c`), "rule 1 (T): `a`: NotFollowedBy is given twice"},
		{a().Then(`b`).FollowedBy(`c`), "rule 1 (T): `a`: " + then},
		{a().NotFollowedBy(`c`).Then(`b`), "rule 1 (T): `a`: " + then},
		{newRules().Token("T", `a$`).Then(`b`), "rule 1 (T): `a$`: " + then},
		{a().NotFollowedBy(`b`).FollowedBy(`c`), "rule 1 (T): `a`: " + not},
		{a().Then(`b|c$`), "rule 1 (T): `b|c$`: Then has no trailing context, so it cannot have the $ at offset 3"},
		{a().Then(`b(`), "rule 1 (T): `b(`: missing closing ) at offset 1"},
		{a().Then(`[^\s\S]`), "rule 1 (T): `a`: the pattern of Then matches nothing"},
		{a().NotFollowedBy(`bc`), "rule 1 (T): `bc`: " + class},
		{a().NotFollowedBy(`b?`), "rule 1 (T): `b?`: " + class},
		{a().NotFollowedBy(`$`), "rule 1 (T): `$`: " + class},
		{a().EOF("E").Commit(), needed},
		{a().Unmatched("E").Then(`b`), needed},
		{a().Unmatched("E").NotFollowedBy(`b`), needed},
		{newRules().Commit().Token("T", `a`), "Commit before the first rule: no rule comes right before it"},
	} {
		assert.EqualError(t, lexer.Compile(c.rules).Err(), c.want, fmt.Sprint("case ", i))
	}
	err := lexer.Compile(words().Token("Big", `#`).Then(`[ab]*a[ab]{20}`), lexer.MaxCompileMemory(1<<20)).Err()
	assert.Regexp(t, `^rule 3 \(Big\): .*MaxCompileMemory$`, err)
}
