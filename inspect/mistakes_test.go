package inspect_test

import (
	"errors"
	"fmt"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/lexer/lexer"
	"github.com/lexer/lexer/inspect"
	"github.com/lexer/lexer/internal/oracle"
	"github.com/lexer/lexer/internal/workload"
)

type rules = lexer.Rules[string]

// only returns the one warning that r gets.
func only(t *testing.T, r *rules, problem inspect.Problem) inspect.Warning {
	t.Helper()
	warnings := inspector(t, r).Warnings()
	require.Len(t, warnings, 1)
	require.Equal(t, problem, warnings[0].Problem, warnings[0])
	return warnings[0]
}

// scanned returns the tokens of input from a start state, hidden ones too, and "error" for an error.
func scanned(r *rules, state, input string) string {
	s := lexer.Compile(r).ScanString(input)
	s.Begin(state)
	var words []string
	for more := true; more; {
		more = s.Next()
		tokens := s.Hidden()
		if more {
			tokens = append(tokens, s.Token())
		}
		for _, token := range tokens {
			words = append(words, token.Kind+"<"+token.Text+">")
		}
	}
	if s.Err() != nil {
		words = append(words, "error")
	}
	return strings.Join(words, " ")
}

const regexBody = `([^/\n\\]|\\.)+/`

func TestPutOut(t *testing.T) {
	comments := map[string]func(*rules) *rules{
		"Then":        func(r *rules) *rules { return r.Literal("Comment", "/*").Then(`(?s:.)*?\*/`) },
		"Skip":        func(r *rules) *rules { return r.Skip(`/\*([^*]|\*+[^*/])*\*+/`) },
		"Hidden":      func(r *rules) *rules { return r.Token("Comment", `//.*`).Hidden() },
		"alternative": func(r *rules) *rules { return r.Skip(`\s+|//.*`) },
		"Push":        func(r *rules) *rules { return r.Literal("Comment", "/*").Push(lexer.Initial) },
		"Do":          func(r *rules) *rules { return r.Literal("Comment", "/*").Do(func(*lexer.Action[string]) {}) },
	}
	openers := map[string]func(*rules) *rules{
		"Then":   func(r *rules) *rules { return r.Literal("Regex", "/").Then(regexBody) },
		"Commit": func(r *rules) *rules { return r.Token("Regex", `[/%]`).Commit() },
	}
	for commentName, comment := range comments {
		for openerName, opener := range openers {
			for _, home := range []string{lexer.Initial, "code", "nested"} {
				t.Run(commentName+"/"+openerName+"/"+home, func(t *testing.T) {
					list := func(cure func(*rules) *rules) *rules {
						r := comment(newRules().In(home)).Literal("Div", "/").Literal("DivAssign", "/=")
						return opener(cure(r.In("common").Include(home).In("operand"))).Include("common").Entered("operand")
					}
					wrong, cured := list(func(r *rules) *rules { return r }), list(comment)
					w := only(t, wrong, inspect.PutOut)
					assert.Equal(t, fmt.Sprintf(`is put out in state "operand": rule 4 (Regex) comes first and commits, as on %q: write rule 1 in that state too, before rule 4`, w.Example),
						strings.SplitN(w.String(), " ", 4)[3])
					assert.NotEqual(t, scanned(wrong, home, w.Example), scanned(wrong, w.State, w.Example))
					assert.Equal(t, scanned(wrong, home, w.Example), scanned(cured, w.State, w.Example))
					assert.Empty(t, inspector(t, cured).Warnings())
				})
			}
		}
	}

	shared := newRules().In("operand").Literal("Regex", "/").Then(regexBody).In(lexer.Initial, "operand").Skip(`//.*`).Entered("operand")
	assert.Equal(t, "//", only(t, shared, inspect.PutOut).Example)

	attribute := func(opener, then string) *rules {
		return newRules().Token("Comment", `#.*`).In("item").Literal("Attribute", opener).Then(then).Include(lexer.Initial).Entered("item")
	}
	w := only(t, attribute("#", `\[\w+\]`), inspect.PutOut)
	assert.Contains(t, w.String(), "make the opener longer, with the start of its Then")
	assert.Equal(t, "error", scanned(attribute("#", `\[\w+\]`), w.State, w.Example))
	assert.Equal(t, "Comment<#a>", scanned(attribute("#[", `\w+\]`), w.State, w.Example))
	assert.Empty(t, inspector(t, attribute("#[", `\w+\]`)).Warnings())
}

func TestOverridingIsNoMistake(t *testing.T) {
	inner := func() *rules {
		return newRules().Token("Name", `[a-z]+`).Token("String", `"[^"]*"`).Literal("Char", "'").Then(`.'`).Skip(`--.*`).
			Token("Op", `[-+*/]=?|<=|>=`).Token("Float", `\d*\.\d+`).Literal("Brace", "}").Entered("inner").In("inner")
	}
	for name, r := range map[string]*rules{
		"no opener":           inner().Literal("End", "}").Pop(),
		"another string":      inner().Literal("Raw", `"`).Then(`[^"\n]*"`),
		"a closing quote":     inner().Literal("End", `"`).Commit().Pop(),
		"a narrower string":   inner().Literal("Key", `"`).Then(`\w+"`),
		"the same opener":     inner().Literal("Label", `'`).Then(`\w+`),
		"a longer opener":     inner().Literal("Long", `"""`).Then(`(?s:.)*?"""`).Literal("Block", `--[[`).Commit(),
		"a prefix":            inner().Literal("Raw", `r"`).Then(`[^"]*"`),
		"an operator's start": inner().Literal("Regex", "/").Then(regexBody).Literal("Tag", "<").Then(`\w+>`),
		"some numbers":        inner().Literal("Field", ".").Then(`\w+`),
	} {
		assert.Empty(t, inspector(t, r.Include(lexer.Initial)).Warnings(), name)
	}
}

func TestLosesIndented(t *testing.T) {
	const cure = `[ \t]+|[\r\n]+`
	spaces := map[string]func(*rules, string) *rules{
		"Skip":   (*rules).Skip,
		"Hidden": func(r *rules, pattern string) *rules { return r.Token("Space", pattern).Hidden() },
		"Token":  func(r *rules, pattern string) *rules { return r.Token("Space", pattern) },
	}
	for _, c := range []struct{ state, anchored, space string }{
		{lexer.Initial, `^[ \t]*use`, `\s+`},
		{lexer.Initial, `^\s*#\w+`, `[ \t\r\n]+`},
		{lexer.Initial, `^\t.+`, ` +|\n\t*`},
		{lexer.Initial, `^ +`, `\s+`},
		{lexer.Initial, `^ *é$`, `[ \n]|\r\n *`},
		{"body", `^ {4}- `, `(\s|;.*)+`},
	} {
		for name, space := range spaces {
			t.Run(name+"/"+c.anchored, func(t *testing.T) {
				list := func(pattern string) *rules {
					return space(newRules().In(c.state).Token("Line", c.anchored), pattern).Token("Word", `[^\s;]+`).Entered(c.state)
				}
				w := only(t, list(c.space), inspect.LosesIndented)
				assert.Contains(t, w.String(), cure)
				lastLine := "Line<" + w.Example[strings.LastIndexByte(w.Example, '\n')+1:] + ">"
				assert.False(t, strings.HasSuffix(scanned(list(c.space), w.State, w.Example), lastLine), w.Example)
				assert.True(t, strings.HasSuffix(scanned(list(cure), w.State, w.Example), lastLine), w.Example)
				assert.Empty(t, inspector(t, list(cure)).Warnings())
			})
		}
	}

	use := func() *rules { return newRules().Token("Use", `^[ \t]*use`) }
	assert.Equal(t, "rule 1 (Use) misses an indented line, as in \" use\\n use\": rule 2 (Skip) takes the line break and the blanks after it: "+
		"match them apart, as in `"+cure+"`", only(t, use().Skip(`\s+`), inspect.LosesIndented).String())
	assert.Equal(t, "rest", only(t, use().Begin("rest").In("rest").Skip(`\n\s*`).Begin(lexer.Initial), inspect.LosesIndented).State)

	for name, r := range map[string]*rules{
		"no indentation":       newRules().Token("Use", `^use`).Skip(`\s+`),
		"the first line alone": newRules().Token("Use", `\A *use`).Skip(`\s+`),
		"one at a time":        use().Skip(`\s`),
		"up to a line break":   use().Skip(`\s*\n|[ \t]+`),
		"found anyway":         use().Skip(`\s+`).Literal("Use", "use"),
		"skipped anyway":       newRules().Skip(`^ *#.*`).Skip(`\s+|#.*`),
		"in a comment":         use().Skip(`[ \n]`).Literal("Comment", "/*").Then(`(?s:.)*?\*/`),
		"in another state":     use().Skip(`\n`).Literal("Open", "(").Push("list").In("list").Skip(`\s+`),
	} {
		assert.Empty(t, inspector(t, r).Warnings(), name)
	}
}

func TestLazyTextStopsLate(t *testing.T) {
	for _, c := range []struct{ head, context, example, wrong, right string }{
		{`\S.*?`, ` +#`, "a  #", "Value<a > Comment<#>", "Value<a> Comment<#>"},
		{`\S.*?`, ` +#|$`, "a  #", "Value<a > Comment<#>", "Value<a> Comment<#>"},
		{`.+?`, `[ \t]+;`, "a  ;", "Value<a > Comment<;>", "Value<a> Comment<;>"},
		{`\S.*?`, ` *$`, "a ", "Value<a >", "Value<a>"},
		{`\pL.*?`, ` *//`, "a //", "Value<a > Comment<//>", "Value<a> Comment<//>"},
	} {
		list := func() *rules { return newRules().Skip(`\s+`).Token("Comment", `(#|;|//).*`).Commit() }
		wrong := list().Token("Value", c.head).FollowedBy(c.context)
		w := only(t, wrong, inspect.Overruns)
		assert.Equal(t, c.example, w.Example)
		assert.Equal(t, c.wrong, scanned(wrong, w.State, w.Example))

		cured := list().Token("Value", strings.Split(w.String(), "`")[1])
		if !strings.Contains(w.String(), "with no context") {
			cured.FollowedBy(c.context)
		}
		assert.Equal(t, c.right, scanned(cured, w.State, w.Example))
		assert.Contains(t, scanned(cured, w.State, "b  c#d  "+w.Example[1:]), "Value<b  c#d>")
		assert.Empty(t, inspector(t, cured).Warnings())
	}
	assert.Equal(t, `rule 1 (Value) takes "a " of "a  #", and not "a", for a token is the longest that fits before its context: `+
		"match words and the blanks between them, with no context, as in `[^\\s#]\\S*([ \\t]+[^\\s#]\\S*)*`",
		only(t, newRules().Token("Value", `\S.*?`).FollowedBy(` +#`), inspect.Overruns).String())
}

func TestLazyTextSwallows(t *testing.T) {
	for _, c := range []struct{ state, head, context, open string }{
		{lexer.Initial, `(?s:.)+?`, `\{\{|\z`, `\{\{`},
		{lexer.Initial, `[\s\S]+?`, `<%`, `<%`},
		{lexer.Initial, `.+?`, `«|$`, `«\w*`},
		{"string", `(?s:.)+?`, `\$\{|"`, `\$\{|"`},
	} {
		list := func() *rules { return newRules().Entered(c.state).In(c.state).Token("Open", c.open) }
		wrong := list().Token("Text", c.head).FollowedBy(c.context)
		w := only(t, wrong, inspect.Overruns)
		assert.Contains(t, w.String(), "write Otherwise(Text) in its place")
		assert.Regexp(t, `^Text<`, scanned(wrong, w.State, w.Example))

		cured := list().Otherwise("Text")
		assert.Regexp(t, `^Open<`, scanned(cured, w.State, w.Example))
		assert.Empty(t, inspector(t, cured).Warnings())
	}
	assert.Equal(t, `rule 1 (Text) takes "{{a" from rule 2 (Open), for lazy text does not stop at a context that it starts with: write Otherwise(Text) in its place`,
		only(t, newRules().Token("Text", `(?s:.)+?`).FollowedBy(`\{\{|\z`).Literal("Open", "{{"), inspect.Overruns).String())

	code := func(r *rules) *rules {
		return r.In("code").Literal("Open", "{{").Literal("Close", "}}").Begin(lexer.Initial)
	}
	switching := code(newRules().Token("Text", `(?s:.)+?`).FollowedBy(`\{\{|\z`).Begin("code"))
	w := only(t, switching, inspect.Overruns)
	assert.Contains(t, w.String(), "move the switch to a rule for the delimiter")
	assert.Equal(t, "Text<{{a>", scanned(switching, w.State, w.Example))

	for name, r := range map[string]*rules{
		"the opener commits":  newRules().Literal("Open", "{{").Commit().Token("Text", `(?s:.)+?`).FollowedBy(`\{\{|\z`),
		"greedy":              newRules().Token("Value", `\S.*`).FollowedBy(` +#`),
		"greedy at its end":   newRules().Token("Value", `a.*?b+`).FollowedBy(`b*c`),
		"a lazy context":      newRules().Token("Name", `\w+`).FollowedBy(`.*?=`),
		"a fixed context":     newRules().Token("Value", `\S.*?`).FollowedBy(` #`).Skip(` `),
		"to the line's end":   newRules().Token("Line", `.+?$`).Skip(`\s`),
		"its own delimiters":  newRules().Token("Key", `".*?"`).FollowedBy(` *:`).Skip(`[ :]`),
		"an opener as anchor": newRules().Token("Comment", `/\*.*?\*/`).FollowedBy(`/`).Literal("Div", "/"),
	} {
		assert.Empty(t, inspector(t, r).Warnings(), name)
	}
}

// On the example, a rule that is said to stop late takes more than package regexp's group does.
func TestStopsLateAgainstRegexp(t *testing.T) {
	warned := 0
	for seed := range uint64(120) {
		g := oracle.NewGenerator(seed)
		g.Plain = true
		head, context := "a(?:"+g.Pattern(2)+")*?", "(?:"+g.Pattern(1)+")*b"
		r := newRules().Token("T", head).FollowedBy(context)
		lex := lexer.MustCompile(r)
		for _, w := range lex.Warnings() {
			warned++
			group := regexp.MustCompile(`\A(` + head + `)` + context).FindStringSubmatch(w.Example)[1]
			s := lex.ScanString(w.Example)
			require.True(t, s.Next())
			assert.Greater(t, len(s.Token().Text), len(group))
			assert.Contains(t, w.String(), fmt.Sprintf("takes %q of %q, and not %q", s.Token().Text, w.Example, group))
		}
	}
	assert.Greater(t, warned, 10)
}

func TestWorkloadsGetNoWarning(t *testing.T) {
	for _, list := range [][]workload.Rule{workload.Go(), workload.JSON(), workload.Python(), workload.C()} {
		for _, w := range lexer.MustCompile(workload.Rules(list)).Warnings() {
			assert.Less(t, w.Problem, inspect.PutOut, w)
		}
	}
}

func TestMistakesAmongManyRules(t *testing.T) {
	words := map[string]string{}
	for i := range 1000 {
		words[fmt.Sprint("w", i)] = "Word"
	}
	r := newRules().Keywords(words).Token("Use", `^ *use`).Skip(`\s+`).Skip(`//.*`).Fail(errors.New("stray"), `!`)
	for i := range 20 {
		state := fmt.Sprint("s", i)
		r.In(state).Entered(state).Literal("Quote", "'").Then(`[^']*'`).Include(lexer.Initial)
	}
	r.In("last").Entered("last").Literal("Regex", "/").Then(regexBody).Include(lexer.Initial).Token("Value", `=.*?`).FollowedBy(` +#`)
	var problems []inspect.Problem
	for _, w := range inspector(t, r).Warnings() {
		problems = append(problems, w.Problem)
	}
	assert.Equal(t, []inspect.Problem{inspect.LosesIndented, inspect.PutOut, inspect.Overruns}, problems)
}

// Whatever the rules, a rule that is put out wins the example at home and loses it in the
// warning's state, and the rule of an Overruns warning wins the start of its example.
func TestExamplesOfRandomRules(t *testing.T) {
	counts := map[inspect.Problem]int{}
	for seed := range uint64(80) {
		g := oracle.NewGenerator(seed)
		g.Plain = true
		r := newRules().Token("Included", "[ab]"+g.Pattern(2)).Token("Lazy", ".+?").FollowedBy(g.Pattern(1)).
			In("inner").Entered("inner").Token("Opener", g.Pattern(0)).Then(g.Pattern(1)).Include(lexer.Initial)
		for _, w := range lexer.Compile(r).Warnings() {
			counts[w.Problem]++
			kind := map[int]string{1: "^Included<", 2: "^Lazy<"}[w.Rule]
			switch w.Problem {
			case inspect.PutOut:
				assert.Regexp(t, kind, scanned(r, lexer.Initial, w.Example), "seed %d: %v", seed, w)
				assert.NotRegexp(t, kind, scanned(r, w.State, w.Example), "seed %d: %v", seed, w)
			case inspect.Overruns:
				assert.Regexp(t, kind, scanned(r, w.State, w.Example), "seed %d: %v", seed, w)
			}
		}
	}
	assert.Greater(t, counts[inspect.PutOut], 3)
	assert.Greater(t, counts[inspect.Overruns], 10)
}
