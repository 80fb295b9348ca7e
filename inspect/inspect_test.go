package inspect_test

import (
	"errors"
	"fmt"
	"os/exec"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/lexer/lexer"
	"github.com/lexer/lexer/inspect"
	"github.com/lexer/lexer/internal/oracle"
)

func newRules() *lexer.Rules[string] { return lexer.NewRules[string]() }

func inspector(t *testing.T, rules *lexer.Rules[string], options ...lexer.CompileOption) *inspect.Inspector {
	t.Helper()
	in, err := lexer.Compile(rules, options...).Inspect()
	require.NoError(t, err)
	return in
}

func TestWarnings(t *testing.T) {
	warnings := lexer.Compile(newRules().
		Token("Ident", `[a-z]+`).
		Literal("If", "if").Push("lost").
		Token("Int", `\d*`).
		Token("Mixed", `x|7`).
		Token("Line", `^y$`).Token("Same", `^y`).FollowedBy(`\z`).
		Literal("Quote", `"`).Push("string").EOF("End").EOF("Again").Unmatched("Other").
		In("string").Include("common").Token("Any", `(?s:.)`).
		In("common").Literal("Dot", ".").
		In("lost").Literal("Go", "!").Begin("beyond").In("beyond")).Warnings()
	assert.Equal(t, `[rule 2 (If) can never match: rule 1 (Ident) comes first and also matches "if" `+
		`rule 3 (Int) also matches the empty string, which never makes a token `+
		`rule 4 (Mixed) can never match: rule 1 (Ident) comes first and also matches "x" `+
		`rule 6 (Same) can never match: rule 5 (Line) comes first and also matches "y" `+
		`rule 9 (Again) can never match: an earlier rule has the end of input `+
		`state "lost" is never entered, unless by the caller or an action `+
		`state "beyond" is never entered, unless by the caller or an action]`, fmt.Sprint(warnings))
	w := warnings[0]
	assert.Equal(t, "1 2 1 if", fmt.Sprint(w.Problem, w.Rule, w.HiddenBy, " ", w.Example))

	// A rule that wins in one state, or away from the start of a line, can match.
	assert.Empty(t, lexer.Compile(newRules().Token("A", `^a`).Begin("x").Token("B", `[ab]`).In(lexer.Initial, "x").Token("C", `b`)).Warnings())
	indented := func(skip string) *lexer.Rules[string] {
		return newRules().Literal("NL", "\n").Skip(skip).Indentation(lexer.Indentation[string]{Newline: "NL", Indent: "In"})
	}
	assert.Equal(t, "[rule 2 (Skip) skips line breaks, which Indentation needs as tokens]", fmt.Sprint(lexer.Compile(indented(`\s+`)).Warnings()))
	assert.Empty(t, lexer.Compile(indented(` +|\\\n`)).Warnings())
	assert.Empty(t, lexer.Compile(newRules().Token("Bad", `(`)).Warnings())
}

func TestForeignClasses(t *testing.T) {
	warnings := inspector(t, newRules().
		Token("A", `[\pL&&[^\p{Han}]]+`).
		Token("B", `![{start}\d]`).
		Keywords(map[string]string{"<": "C", ">": "D"}).FollowedBy(`[a-z]{-}[b-y]`).
		Literal("E", `[a-z-[x]]`).
		Define("start", `[a-z-[b-z]]`)).Warnings()
	var got []string
	for _, w := range warnings {
		assert.Equal(t, inspect.ForeignClass, w.Problem)
		got = append(got, w.String())
	}
	assert.Equal(t, []string{
		"definition \"start\": in `[a-z-[b-z]]`, - is no operator, and the first ] ends the class: write `[a]`",
		"rule 1 (A): in `[\\pL&&[^\\p{Han}]]`, && is no operator, and the first ] ends the class: write `[^\\PL\\p{Han}]`",
		"rule 2 (B): in `[{start}\\d]`, {start} is not the definition, but its characters: write `({start}|[\\d])`",
		"rule 3 (C): in `[a-z]{-}[b-y]`, {-} is no operator, but text to match: write `[az]`",
	}, got)
}

func TestEntered(t *testing.T) {
	rules := newRules().Token("A", `a`).In("raw").Token("B", `b`).Push("inner").In("inner").Include("common").In("common").Token("C", `c`)
	assert.Len(t, lexer.Compile(rules).Warnings(), 3)
	assert.Empty(t, inspector(t, rules.Entered("raw")).Warnings())
}

func TestFailAndHidden(t *testing.T) {
	open := errors.New("open string")
	in := inspector(t, newRules().Token("Note", `#`).Hidden().Fail(open, `"`).Begin("rest").Fail(open, `#`).In("rest").Skip(`.`))
	assert.Equal(t, `[rule 3 (Fail) can never match: rule 1 (Note) comes first and also matches "#"]`, fmt.Sprint(in.Warnings()))

	contests, err := in.Explain(`#"x`, lexer.Initial)
	require.NoError(t, err)
	assert.Equal(t, "it comes before rule 3 (Fail), whose match is as long; its token is hidden", contests[0].Reason)
	assert.Equal(t, `no other rule matches; its match is the error "open string"`, contests[1].Reason)
	assert.Equal(t, "rest", contests[2].State)

	var out strings.Builder
	require.NoError(t, in.WriteDOT(&out, inspect.Minimized))
	assert.Contains(t, out.String(), `"Note (hidden)\nrule 1"`)
	assert.Contains(t, out.String(), `"Fail: open string\nrule 2"`)

	indented := func() *lexer.Rules[string] {
		return newRules().Indentation(lexer.Indentation[string]{Newline: "NL", Indent: "In"}).Literal("NL", "\n")
	}
	assert.Empty(t, inspector(t, indented().Fail(errors.New("trailing blanks"), ` +\n`)).Warnings())
	assert.Equal(t, "[rule 2 (Space) hides line breaks, which Indentation needs as tokens]",
		fmt.Sprint(inspector(t, indented().Token("Space", `\s+`).Hidden()).Warnings()))
	assert.ErrorContains(t, lexer.Compile(indented().Hidden()).Err(), "no rule makes a token of the kind NL")
}

func TestGroupsTooLarge(t *testing.T) {
	rules := newRules().Define("d0", `(?P<g>a)`).Token("Small", `{d9}`).Token("Deep", `c{d600}`)
	for i := range 600 {
		rules.Define(fmt.Sprint("d", i+1), fmt.Sprintf(`b({d%d})?`, i))
	}
	assert.Equal(t, "[rule 2 (Deep) is too large for Group to find its named groups: expression nests too deeply]",
		fmt.Sprint(inspector(t, rules).Warnings()))
}

func TestSizes(t *testing.T) {
	assert.Equal(t, inspect.Sizes{NFA: 6, DFA: 4, Minimized: 3, Classes: 4}, inspector(t, newRules().Token("T", `ab|cb`)).Sizes())

	// Each count has the state inside the character.
	assert.Equal(t, inspect.Sizes{NFA: 3, DFA: 3, Minimized: 3, Classes: 3}, inspector(t, newRules().Token("T", `é`)).Sizes())

	// These rules fit only because Compile adds the states inside characters last.
	in, err := lexer.Compile(newRules().Token("T", `é{100}`), lexer.MaxCompileMemory(140_000)).Inspect()
	require.NoError(t, err)
	assert.Equal(t, inspect.Sizes{NFA: 201, DFA: 201, Minimized: 201, Classes: 3}, in.Sizes())
}

func TestRegexpDoesNotDependOnTheLayout(t *testing.T) {
	pattern, err := inspector(t, newRules().Token("T", `s`).FollowedBy(`[а-я]+|\z`)).Regexp(1, lexer.Initial, 100)
	require.NoError(t, err)
	assert.Equal(t, `s(\z|[а-я]+)`, pattern)
}

func TestDOT(t *testing.T) {
	var out strings.Builder
	in := inspector(t, newRules().Token("T", `a(b|c)*`).Token(`"<&>\`, `^[^a-z"]\z`))
	require.NoError(t, in.WriteDOT(&out, inspect.Minimized))
	assert.Equal(t, `digraph lexer {
	rankdir=LR;
	node [shape=circle, fontname=Helvetica];
	edge [fontname=Courier];
	start0 [shape=plaintext, label="INITIAL"];
	start0 -> 0 [label=""];
	start0 -> 1 [label="^"];
	0 -> 2 [label="a"];
	1 -> 3 [label="[^\"a-z]"];
	1 -> 2 [label="a"];
	2 [shape=box, style=rounded, peripheries=2, label="T\nrule 1"];
	2 -> 2 [label="[bc]"];
	3 -> 4 [label="\\z"];
	4 [shape=box, style=rounded, peripheries=2, label="\"<&amp;>\\\nrule 2"];
}
`, out.String())
	assert.Error(t, in.WriteDOT(&out, 7))

	if _, err := exec.LookPath("dot"); err != nil {
		t.Skip("Graphviz is not installed")
	}
	in = inspector(t, newRules().Token("\"\\\x00\xff\n<b>&lt;", `\pL+ ?"\\`).In("empty \"state\\"))
	for _, stage := range []inspect.Stage{inspect.NFA, inspect.DFA, inspect.Minimized} {
		out.Reset()
		require.NoError(t, in.WriteDOT(&out, stage))
		dot := exec.Command("dot", "-Tsvg")
		dot.Stdin = strings.NewReader(out.String())
		svg, err := dot.CombinedOutput()
		require.NoError(t, err, "%s", svg)
		assert.NotContains(t, string(svg), "Warning")
		assert.Contains(t, string(svg), "&lt;b&gt;&amp;lt;")
	}
}

func TestRegexp(t *testing.T) {
	in := inspector(t, newRules().Keywords(map[string]string{"if": "If", "in": "In"}).Token("Ident", `[a-z]+`).Literal("Lost", "x").
		Token("Huge", `[01]*1[01]{9}`).Token("Last", `!\z`))
	for rule, want := range map[int]string{1: `i(f|n)`, 3: `[^\s\S]`, 5: `!\z`, 2: `[a-hj-z][a-z]*|i`} {
		got, err := in.Regexp(rule, lexer.Initial, 200)
		require.NoError(t, err)
		if rule != 2 {
			assert.Equal(t, want, got)
			continue
		}
		re := regexp.MustCompile(`^(?:` + got + `)$`)
		assert.True(t, re.MatchString("i") && re.MatchString("iff") && re.MatchString("x") && !re.MatchString("if"), got)
	}
	_, err := in.Regexp(4, lexer.Initial, 10_000)
	assert.ErrorIs(t, err, inspect.ErrTooLong)
	_, err = in.Regexp(9, lexer.Initial, 100)
	assert.EqualError(t, err, "there is no rule 9")
	_, err = in.Regexp(1, "x", 100)
	assert.EqualError(t, err, `unknown state "x"`)

	got, err := inspector(t, newRules().Token("T", `\xff[^\x80]+`), lexer.RawBytes()).Regexp(1, lexer.Initial, 100)
	assert.NoError(t, err)
	assert.Equal(t, `\xff[^\x80]+`, got)
}

// What Regexp returns matches just the texts that package regexp says the rule
// wins, and compiles to an automaton of the same size again.
func TestRegexpRoundTrip(t *testing.T) {
	wins := 0
	for seed := range uint64(300) {
		g := oracle.NewGenerator(seed)
		g.Plain = true
		first, second := g.Pattern(2), g.Pattern(4)
		in, err := lexer.Compile(newRules().Token("A", first).Token("B", second)).Inspect()
		if err != nil {
			continue
		}
		pattern, err := in.Regexp(2, lexer.Initial, 5000)
		if err != nil {
			require.ErrorIs(t, err, inspect.ErrTooLong)
			continue
		}
		whole := func(p string) *regexp.Regexp { return regexp.MustCompile(`\A(?:` + p + `)\z`) }
		a, b, got := whole(first), whole(second), whole(pattern)
		for range 200 {
			text := g.Input(1 + g.IntN(4))
			matches := got.MatchString(text)
			if matches != (b.MatchString(text) && !a.MatchString(text)) {
				t.Fatalf("%s after %s is not %s on %q", second, first, pattern, text)
			}
			if matches {
				wins++
			}
		}
		if pattern != `[^\s\S]` {
			again := inspector(t, newRules().Token("A", first).Token("B", pattern).Token("C", second))
			assert.Equal(t, in.Sizes().Minimized, again.Sizes().Minimized)
			assert.Contains(t, fmt.Sprint(again.Warnings()), "rule 3 (C) can never match")
		}
	}
	assert.Greater(t, wins, 1000)
}

func ExampleInspector_Explain() {
	in, _ := lexer.Compile(lexer.NewRules[string]().
		Literal("If", "if").Token("Name", `[a-z]+`).Token("Int", `\d+`).Token("Real", `\d+\.\d+`)).Inspect()
	contests, _ := in.Explain("if1.", lexer.Initial)
	for _, c := range contests {
		fmt.Println(c)
	}
	// Output:
	// "if" at offset 0 in state INITIAL: rule 1 (If) wins: it comes before rule 2 (Name), whose match is as long
	//     rule 1 (If)    if      matches "if"
	//     rule 2 (Name)  [a-z]+  matches "if"
	// "1" at offset 2 in state INITIAL: rule 3 (Int) wins: no other rule matches
	//     rule 3 (Int)   \d+       matches "1"
	//     rule 4 (Real)  \d+\.\d+  fails after "1."
	// "." at offset 3 in state INITIAL: no rule matches
}

func TestExplainAgreesWithTheScanner(t *testing.T) {
	compiled := 0
	for seed := range uint64(200) {
		g := oracle.NewGenerator(seed)
		rules := newRules().In("other").Token("1", `b`).Pop().In(lexer.Initial).Token("2", `c`).Push("other").In(lexer.Initial, "other")
		for i, r := range g.Rules(1) {
			if rules.Token(fmt.Sprint(3+i), r.Start+r.Head); r.Follow != "" {
				rules.FollowedBy(r.Follow + r.End)
			}
		}
		lex, text := lexer.Compile(rules.Unmatched("?")), "a"+g.Input(30)
		in, err := lex.Inspect()
		if err != nil {
			continue
		}
		compiled++
		contests, err := in.Explain(text, lexer.Initial)
		require.NoError(t, err)
		tokens, _ := lex.ScanString(text).Collect()
		require.Len(t, contests, len(tokens))
		for i, token := range tokens {
			assert.Equal(t, token.Text, contests[i].Text)
			assert.Contains(t, contests[i].String(), fmt.Sprintf("(%s) wins", token.Kind))
		}
	}
	assert.Greater(t, compiled, 100)
}
