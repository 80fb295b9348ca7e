package regex_test

import (
	"fmt"
	"regexp"
	"strings"
	"sync"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/lexer/lexer/internal/effort"
	"github.com/lexer/lexer/internal/oracle"
	"github.com/lexer/lexer/regex"
)

func groupsOf(t *testing.T, p *regex.Parser, pattern string, fold bool) *regex.Groups {
	t.Helper()
	parsed, err := p.Parse(pattern, fold)
	require.NoError(t, err)
	return parsed.Groups()
}

// marked returns head with brackets around the group, or "none".
func marked(g *regex.Groups, head, name string) string {
	start, end, ok := g.Find(head, name)
	if !ok {
		return "none"
	}
	return head[:start] + "<" + head[start:end] + ">" + head[end:]
}

func TestGroups(t *testing.T) {
	defs := map[string]string{"digit": `(?P<g>\d)`, "first": `^(?P<g>a)`, "many": `(?P<g>[a-z]){2,40}`, "few": `(?P<g>a){2,}?`}
	for _, c := range []struct{ pattern, head, want string }{
		{`(?P<g>a+)b`, "aab", "<aa>b"},
		{`(?<g>a+?)a*`, "aaa", "<a>aa"},
		{`(?P<g>a|ab)(c|bcd)?`, "ab", "<ab>"},
		{`(?P<g>a)?b`, "b", "none"},
		{`(?P<g>a*)b`, "b", "<>b"},
		{`(?P<g>a){0}b`, "b", "none"},
		{`(?P<other>a)`, "a", "none"},
		{`(?P<g>a)`, "b", "none"},
		{`(?P<g>[ab])+`, "ab", "a<b>"},
		{`'(?P<g>\w)'|"(?P<g>\w)"`, `"x"`, `"<x>"`},
		{`(?P<g>a)(?P<g>b)`, "ab", "<a>b"},
		{`x{digit}{digit}`, "x12", "x<1>2"},
		{`(?i){first}b$`, "AB", "<A>B"},
		{`(?P<g>^)a`, "a", "<>a"},
		{`a(?P<g>b\z)`, "ab", "a<b>"},
		{`(?U)(?P<g>a+)a+?`, "aaa", "<a>aa"},
		{`(?P<g>.)\x{FFFD}`, "\xe2\x82", "<\xe2>\x82"},
		{`[Aa]b(?P<g>c)|A(?P<g>bc)d`, "Abcd", "A<bc>d"},
		{`(?P<mark_0>a)(?P<g>b)$`, "ab", "a<b>"},

		// The counts multiply to more than package regexp allows.
		{`({many},){1,50}`, "abc,de,", "abc,d<e>,"},
		{`({few}a*,){1,600}`, "aaaa,", "a<a>aa,"},
	} {
		g := groupsOf(t, regex.NewParser(defs, false, nil), c.pattern, false)
		assert.Equal(t, c.want, marked(g, c.head, "g"), c.pattern)
		assert.Equal(t, "none", marked(g, c.head, ""), c.pattern)
	}
	assert.Nil(t, groupsOf(t, regex.NewParser(defs, false, nil), `^(a)(?:b)\(?P<g>`, false))

	ascii := groupsOf(t, regex.NewParser(nil, false, nil).ASCIICase(), `(?P<g>[s\p{Dash}]*)\p{ID_Start}*`, true)
	assert.Equal(t, "<S-s>ſs", marked(ascii, "S-sſs", "g"))
	folded := groupsOf(t, regex.NewParser(nil, false, nil), `(?P<g>[s\p{Dash}]*)\p{ID_Start}*`, true)
	assert.Equal(t, "<S-sſs>x", marked(folded, "S-sſsx", "g"))

	raw := groupsOf(t, regex.NewParser(nil, true, nil), `é(?P<g>.)\xa9+`, false)
	assert.Equal(t, "é<\xc3>\xa9", marked(raw, "éé", "g"))
}

func TestGroupsTooLargeForRegexp(t *testing.T) {
	defs := map[string]string{"d0": `(?P<g>a)`}
	for i := range 600 {
		defs[fmt.Sprint("d", i+1)] = fmt.Sprintf(`(b{d%d})?`, i)
	}
	g := groupsOf(t, regex.NewParser(defs, false, nil), `{d600}`, false)
	assert.Equal(t, "none", marked(g, strings.Repeat("b", 600)+"a", "g"))
	assert.EqualError(t, g.Err(), "expression nests too deeply")
}

// Run with -race.
func TestGroupsConcurrently(t *testing.T) {
	g := groupsOf(t, regex.NewParser(nil, false, nil), `a(?P<g>b)`, false)
	var group sync.WaitGroup
	for range 4 {
		group.Go(func() { assert.Equal(t, "a<b>", marked(g, "ab", "g")) })
	}
	group.Wait()
}

// withGroups turns some parentheses of a random pattern into capturing groups.
func withGroups(g *oracle.Generator, pattern string) string {
	return regexp.MustCompile(`\(\?:`).ReplaceAllStringFunc(pattern, func(string) string {
		return []string{"(?:", "(", "(?P<x>", "(?<y>"}[g.IntN(4)]
	})
}

func TestGroupsAgainstRegexp(t *testing.T) {
	found := 0
	for seed := range uint64(effort.Cases(1500)) {
		g := oracle.NewGenerator(seed)
		def := withGroups(g, g.Pattern(3))
		pattern := withGroups(g, g.Pattern(2)+"(?:{def})"+[]string{"", "*", "+?", "{1,2}"}[g.IntN(4)]+"(?P<x>"+g.Pattern(3)+")?")
		fold := g.IntN(4) == 0
		whole := `\A(?:` + strings.ReplaceAll(pattern, "{def}", "(?:"+def+")") + `)\z`
		if fold {
			whole = "(?i)" + whole
		}
		re := regexp.MustCompile(whole)
		groups := groupsOf(t, regex.NewParser(map[string]string{"def": def}, false, nil), pattern, fold)
		for range 40 {
			head := g.Input(1 + g.IntN(6))
			match := re.FindStringSubmatchIndex(head)
			if match == nil {
				continue
			}
			for _, name := range []string{"x", "y"} {
				want := "none"
				for i, n := range re.SubexpNames() {
					if start, end := match[2*i], match[2*i+1]; n == name && start >= 0 {
						want = head[:start] + "<" + head[start:end] + ">" + head[end:]
						found++
						break
					}
				}
				require.Equal(t, want, marked(groups, head, name), "%s in %s", name, whole)
			}
		}
	}
	assert.Greater(t, found, effort.Cases(1000))
}
