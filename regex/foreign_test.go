package regex

import (
	"math/rand/v2"
	"regexp"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

var classDefinitions = map[string]string{"start": `[\pL_]`, "letter": `\pL`, "vowel": `[aeiou]`, "word": `\w+`}

func TestForeignClasses(t *testing.T) {
	// Each form must take the characters of in, and not the characters of out.
	for _, c := range []struct{ text, form, in, out string }{
		{`[\pL&&[^\p{Han}]]+`, `[^\PL\p{Han}]`, "aé", "漢1&"},
		{`[\pL&&\p{Greek}]`, `[^\PL\P{Greek}]`, "λ", "a΄"},
		{`[a-z&&d-f]`, `[d-f]`, "e", "a&"},
		{`[a-z-[aeiou]]`, `[b-df-hj-np-tv-z]`, "bz", "a-["},
		{`[\w-[\d_]]`, `[^\W\d_]`, "aZ", "1_"},
		{`[[a-z]--[b-y]]`, `[az]`, "az", "b"},
		{`[^a-z&&[^x]]`, `[^a-wyz]`, "x1", "a"},
		{`[a-f[0-9]]`, `[a-f0-9]`, "a0", "[g"},
		{`[[a-][x]]`, `[a\-x]`, "a-x", "b"},
		{`x[a-z]{-}[aeiou]`, `[b-df-hj-np-tv-z]`, "b", "a"},
		{`[a-z]{-}[b-y]{+}[0-9]`, `[az0-9]`, "az5", "b"},
		{`{letter}{-}{vowel}`, `[^\PLaeiou]`, "bé", "a1"},
		{`[{start}\d]`, `({start}|[\d])`, "é_1", "{"},
		{`[{word}]`, `{word}`, "a", "{"},
		{`[^{start}\d]`, `[^\pL_\d]`, "{ ", "é_1"},
		{`[:alpha:]+`, `[[:alpha:]]`, "x", ":"},
	} {
		p := NewParser(classDefinitions, false, nil)
		warnings := p.ForeignClasses(c.text)
		require.Len(t, warnings, 1, c.text)
		assert.ErrorContains(t, warnings[0], "write `"+c.form+"`")
		assert.Empty(t, p.ForeignClasses(c.form))

		re := regexp.MustCompile(regexp.MustCompile(`\{[a-z]+\}`).ReplaceAllStringFunc(c.form, func(name string) string {
			return classDefinitions[name[1:len(name)-1]]
		}))
		for _, r := range c.in {
			assert.True(t, re.MatchString(string(r)), "%s on %q", c.form, r)
		}
		for _, r := range c.out {
			assert.False(t, re.MatchString(string(r)), "%s on %q", c.form, r)
		}
	}

	warnings := NewParser(classDefinitions, false, nil).ForeignClasses(`a[^{word}]|[\pL\pN&&[^x]]`)
	require.Len(t, warnings, 2)
	assert.Equal(t, 11, warnings[1].Offset)
	assert.ErrorContains(t, warnings[0], "or use DefineClass")
}

func TestOrdinaryClasses(t *testing.T) {
	for _, text := range []string{
		`[&|]`, `[&&]`, `[&&a]`, `[+&&|]`, `[a&b]&&[c]`, `[+--]`, `[+--/]`, `[a-z-]`, `[-a]`, `[a-z]-[0-9]`, `[\w-]`,
		`[[]`, `[][]`, `[^][]`, `[[\]]`, `[(\[{]`, `[[(][a-z]`, `[[(]\w+[])]`, `\[[^[\]]*]`, `\[[^[]*]`, `[[{][^]}]`,
		`[ -[\]-~]`, `[!#-[]+`, `[ -[]]`, `[+-[][a-z]`, `[[:alpha:][:digit:]]`, `[a[:^space:]]`, `[::]`, `[:;]`,
		`[{}]`, `[{other}]`, `[\{start}]`, `[\p{start}]`, `\[{start}\]`, `\Q[{start}]\E`, `{start}[a]`, `[a]{-}`, `[a]\{-}[b]`, `a{+}b`,
	} {
		assert.Empty(t, NewParser(classDefinitions, false, nil).ForeignClasses(text), text)
	}
}

// Whatever the text, the parser and the warnings survive it, and a form that is
// offered can be parsed.
func TestRandomBrackets(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 0))
	offered := 0
	for range 20_000 {
		text := "["
		for range r.IntN(9) {
			text += pick(r, "[", "[", "]", "]", "]", "^", "-", "&&", "{-}", "{vowel}", "a", "b-y", `\d`, `\p{Dash}`, `\p`, `\`, "[:", ":]", "(?", ")", "{", "é")
		}
		p := NewParser(classDefinitions, false, nil).ASCIICase()
		if _, err := p.Parse(text, r.IntN(2) == 0); err != nil {
			continue
		}
		for _, w := range p.ForeignClasses(text) {
			if form := offer.FindStringSubmatch(w.Err.Error()); form != nil {
				_, err := p.Parse(form[1], false)
				require.NoError(t, err, text)
				offered++
			}
		}
	}
	assert.Greater(t, offered, 50)
}

var offer = regexp.MustCompile("write `(.*)`$")
