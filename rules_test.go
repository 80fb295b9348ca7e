package lexer_test

import (
	"errors"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/lexer/lexer"
	"github.com/lexer/lexer/lexertest"
)

func TestDialects(t *testing.T) {
	for name, derive := range map[string]func(*rules) *rules{
		"Clone": (*rules).Clone,
		"copy":  func(r *rules) *rules { return new(*r) },
	} {
		base := newRules().Define("digit", `\d`).Skip(` `).Literal("<", "<").Begin("in").
			In(lexer.Initial, "in").Token("Word", `[a-z]+`).Do(func(*lexer.Action[string]) {}).
			Do(func(*lexer.Action[string]) {}).Do(func(*lexer.Action[string]) {})
		setKind := func(kind string) func(*lexer.Action[string]) {
			return func(a *lexer.Action[string]) { a.SetKind(kind) }
		}
		c, d := derive(base), derive(base)
		c.Do(setKind("C")).Define("own", `!`).Token("Own", `{own}{digit}`)
		d.Do(setKind("D")).Define("own", `\?`).Token("Own", `{own}{digit}`)
		base.IgnoreCase()

		tokens := func(r *rules, input string) []string { return lexertest.Tokens(lexer.Compile(r).ScanString(input)) }
		assert.Equal(t, []string{`C "a"`, `< "<"`, `Own "!1"`}, tokens(c, "a <!1"), name)
		assert.Equal(t, []string{`D "a"`, `Own "?1"`, `error: 1:4: unexpected "B"`}, tokens(d, "a?1B"), name)
		assert.Equal(t, []string{`Word "B"`, `error: 1:2: unexpected "!"`}, tokens(base, "B!1"), name)
	}
}

func TestFaultsOfOtherwiseAndOrFail(t *testing.T) {
	own := errors.New("own")
	opener := func() *rules { return newRules().Literal("S", "'").Then(`.*'`) }
	for want, r := range map[string]*rules{
		`rule 2 (B): state "INITIAL" has an Otherwise already`:      newRules().Otherwise("A").Otherwise("B"),
		"Commit, NotFollowedBy and Then need a rule with a pattern": newRules().Otherwise("A").Commit(),
		"IgnoreCase and FollowedBy need a rule with a pattern":      newRules().Otherwise("A").FollowedBy(`a`),
		"OrFail needs a rule with Then":                             newRules().Literal("S", "'").OrFail(own),
		"the error of OrFail is nil":                                opener().OrFail(nil),
		"OrFail is given twice":                                     opener().OrFail(own).OrFail(own),
	} {
		assert.ErrorContains(t, lexer.Compile(r).Err(), want)
	}
}

func TestOtherwiseInDiagnostics(t *testing.T) {
	l := lexer.Compile(newRules().Otherwise("Text").Begin("in").In(lexer.Initial, "in").Literal("Open", "{{").Unmatched("?"))
	assert.Empty(t, l.Warnings())
	in, err := l.Inspect()
	require.NoError(t, err)
	contests, err := in.Explain("{a{b{{c", lexer.Initial)
	require.NoError(t, err)
	require.Len(t, contests, 3)
	assert.Equal(t, `"{a{b" at offset 0 in state INITIAL: rule 1 (Text) wins: it is Otherwise, and no other rule matches before the match of rule 2 (Open)
    rule 2 (Open)  {{  fails after "{"
    rule 1 (Text)      matches "{a{b"`, contests[0].String())
	assert.Equal(t, "in", contests[1].State)
}
