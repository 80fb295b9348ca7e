package gen_test

import (
	"errors"
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/lexer/lexer"
	"github.com/lexer/lexer/gen"
	"github.com/lexer/lexer/internal/effort"
	"github.com/lexer/lexer/internal/gosource/sourcetest"
	"github.com/lexer/lexer/internal/oracle"
	"github.com/lexer/lexer/internal/workload"
	"github.com/lexer/lexer/lexfile"
)

// A trial is generated scanners, and what the library makes of their inputs.
type trial struct {
	cases []sourcetest.Case
	want  [][]string
	names []string
}

func add[K lexer.Kind](t *testing.T, tr *trial, name string, lex *lexer.Lexer[K], inputs ...string) {
	source, err := gen.Source(lex, "p")
	require.NoError(t, err, name)
	var want []string
	for _, input := range inputs {
		var out strings.Builder
		s := lex.ScanString(input)
		for s.Next() {
			fmt.Fprintf(&out, "%d %v\n", s.Token().Pos().Offset, s.Token())
		}
		if e, ok := errors.AsType[*lexer.ScanError](s.Err()); ok {
			fmt.Fprintf(&out, "%d %v:", e.Pos.Offset, e.Pos)
		}
		want = append(want, out.String())
	}
	tr.cases, tr.want, tr.names = append(tr.cases, sourcetest.Case{Source: source, Inputs: inputs}), append(tr.want, want), append(tr.names, name)
}

// run compares the tokens, and the offset of any error.
func (tr *trial) run(t *testing.T) {
	got := sourcetest.Run(t, tr.cases, `
		s := p.NewScanner(input)
		for s.Next() {
			result += fmt.Sprintf("%d %v %q\n", s.Offset(), s.Kind(), s.Text())
		}
		if s.Next() {
			return "it goes on after the end"
		}
		if s.Err() != nil {
			var place string
			fmt.Sscan(s.Err().Error(), &place)
			result += fmt.Sprint(s.Offset(), " ", place)
		}
		return result`, false)
	for i, c := range tr.cases {
		for j, input := range c.Inputs {
			require.Equal(t, tr.want[i][j], got[i][j], "%s\ninput %q", tr.names[i], input)
		}
	}
}

func randomRules(g *oracle.Generator, raw bool) (*lexer.Rules[int], string) {
	states := []string{lexer.Initial, "a", "b"}[:1+g.IntN(3)]
	rules, list := lexer.NewRules[int]().In(states...), g.Rules(len(states))
	for kind, r := range list {
		workload.AddRule(rules, kind, r, states)
		switch choice := g.IntN(8); {
		case r.Begin > 0 && choice < 4:
			rules.Push(states[r.Begin-1])
		case r.Begin > 0:
			rules.Begin(states[r.Begin-1])
		case r.In[0] > 0 && choice == 0:
			rules.Pop()
		}
	}
	if g.IntN(2) == 0 {
		rules.In(states...).Skip(`[ \n]+`)
	}
	if g.IntN(6) > 0 {
		rules.Unmatched(-1)
	}
	if g.IntN(2) == 0 {
		rules.EOF(-2)
	}
	return rules, fmt.Sprint(list, " raw=", raw)
}

func TestRandomRules(t *testing.T) {
	t.Parallel()
	var tr trial
	for seed := uint64(0); len(tr.cases) < effort.Cases(20); seed++ {
		g, raw := oracle.NewGenerator(seed), seed%4 == 0
		g.Modifiers = seed%2 == 1 || seed%8 == 0
		rules, name := randomRules(g, raw)
		lex := lexer.Compile(rules)
		if raw {
			lex = lexer.Compile(rules, lexer.RawBytes())
		}
		source, err := gen.Source(lex, "p")
		const slowToBuild = 60_000
		if lex.Err() != nil || errors.Is(err, errors.ErrUnsupported) || len(source) > slowToBuild {
			continue
		}
		inputs := []string{"", "\ufeff" + g.Input(20)}
		for range 30 {
			inputs = append(inputs, g.Input(1+g.IntN(80)))
		}
		add(t, &tr, name, lex, inputs...)
	}
	tr.run(t)
}

func load(t *testing.T, specification string) *lexer.Lexer[string] {
	file, err := lexfile.Parse("f.l", specification)
	require.NoError(t, err)
	return lexer.MustCompile(file.Rules)
}

func TestWrittenRules(t *testing.T) {
	t.Parallel()
	var tr trial
	add(t, &tr, "contexts", lexer.MustCompile(lexer.NewRules[string]().
		Token("End", `a+\r?$`).
		Token("Before", `b+`).FollowedBy(`[ ,]|$`).
		Token("Digits", `\d+`).FollowedBy(`\D|\z`).
		Token("Head", `é.`).FollowedBy(`x+y`).
		Token("First", `\Ac`).Token("Line", `^c`).
		Unmatched("Other")),
		"a\r\naa\ra\r\r\na\na", "b,bb\r\nb\rb", "12é1\xff1\xe2\x821", "é€xxyé\xffxy", "\ufeffcc\rc\r\nc\nc")
	add(t, &tr, "kinds with names", lexer.MustCompile(lexer.NewRules[time.Month]().
		Token(time.May, `\pL+`).Skip(`\s+`).Token(time.June, `\(`).Push("in").In("in").Include(lexer.Initial).Token(13, `\)`).Pop()),
		"héllo (λ(x))", "(a ", "a\r\né)", " a  \n")
	add(t, &tr, "names that are no Go", lexer.MustCompile(lexer.NewRules[string]().
		Literal("", "a").Literal("\"\n*/", "b\n").Literal("Scanner", "c").Literal("start", "\xff").Begin("x\n}").
		In("x\n}").Literal("'+'", "+"), lexer.RawBytes()), "ab\nc\xff+?")
	add(t, &tr, "loops beyond ASCII", lexer.MustCompile(lexer.NewRules[string]().
		Token("Comment", `#.*`).Token("String", `"[^"\\]*"`).Token("Most", `<[^>\x{10FFFF}]*>`).Unmatched("Other")),
		"#é\xff\xe2\x82\n\"€\xf0\x9f\"\"\xe2\\<\xed\xa0\x80😀><\U0010ffff>#")
	add(t, &tr, "modifiers", lexer.MustCompile(lexer.NewRules[string]().
		Skip(` +`).Literal("If", "if").Token("Name", `[a-z]+`).NotFollowedBy(`\w`).
		Skip(`/\*`).Then(`(?s:.)*?\*/`).Literal("String", `"`).Then(`[^"\n]*("|\z)`).OrFail(errors.New("100% open")).
		Literal("Long", "--[").Commit().Token("Comment", `--.*`).Unmatched("Other")),
		`if ifé x1 /* a */ "b" --[c --d`, "a /* x", "a /*", "\"b\n", `"b`)
	add(t, &tr, "inside a CRLF", lexer.MustCompile(lexer.NewRules[string]().Token("T", `b\r`)), "b\r\n", "b\rb\r?")
	add(t, &tr, "nothing", load(t, "%option nodefault\n%%"), "", "a")
	add(t, &tr, "lex file", load(t, `%x L A B C
%%
[-+\xe9]	return yytext[0];
[a-z]+!		{ yyless(yyleng - 1); return LOUD; }
[0-9]		yyless(2);
=		{ yyless(0); return AGAIN; }
^#		BEGIN(L);
<L>.*/\n	{ BEGIN(INITIAL); return LINE; }
"("		yy_push_state(A);
")"		yy_pop_state();
"{"		BEGIN(B);
<A>"["		BEGIN(C);
<A><<EOF>>	{ yy_pop_state(); return OPEN; }
<B><<EOF>>	BEGIN(C);
<C><<EOF>>	BEGIN(B);
<<EOF>>		return END;
`), "+\xe9ab!\n#x\n#\n\r#", "1", "=", "(", ")", "{")
	tr.run(t)
}

func TestFailAndIntegerValues(t *testing.T) {
	t.Parallel()
	source, err := gen.Source(lexer.MustCompile(lexer.NewRules[uint16]().
		Token(57346, `"[^"]*"`).Fail(errors.New("no \" closes 100%"), `"[^"]*`)), "p")
	require.NoError(t, err)
	got := sourcetest.Run(t, []sourcetest.Case{{Source: source, Inputs: []string{`"é""x`, "€", "\xff\xfea\x00"}}}, `
		s := p.NewScanner(input)
		for s.Next() {
			result += fmt.Sprintf("%d ", uint16(s.Kind()))
		}
		return result + s.Err().Error()`, false)
	assert.Equal(t, []string{`57346 1:4: no " closes 100%`, `1:1: unexpected "€"`, "1:1: the text is UTF-16: decode it first"}, got[0])
}

func TestRefusals(t *testing.T) {
	_, err := gen.Source(lexer.MustCompile(lexer.NewRules[string]().
		Keywords(map[string]string{"a": "A", "b": "B"}).Do(func(*lexer.Action[string]) {}).
		Token("Comment", `#.*`).Hidden().
		Token("Call", `\w+`).FollowedBy(` *\(`).
		Semicolons(lexer.Semicolons[string]{Kind: ";", After: []string{"A"}})), "p")
	assert.ErrorIs(t, err, errors.ErrUnsupported)
	assert.EqualError(t, err, `Semicolons: a generated scanner cannot have a layout
rule 1 (A): a generated scanner cannot have a Go action
rule 2 (Comment): a generated scanner cannot have Hidden tokens
rule 3 (Call): a generated scanner cannot have trailing context where neither it nor the head has a fixed length`)

	_, err = gen.Source(load(t, "%%\na yymore();\nb if (x) return B;\nc ECHO; return C;\nd n++;"), "p")
	assert.EqualError(t, err, "f.l:2:1: rule 1 (`a`): a generated scanner cannot have yymore\n"+
		"f.l:3:1: rule 2 (`b`): a generated scanner cannot have code that is not run and may decide the tokens\n"+
		"f.l:4:1: rule 3 (C): a generated scanner cannot have ECHO with return or yyless")

	_, err = gen.Source(lexer.Compile(lexer.NewRules[int]().Token(1, `(`)), "p")
	assert.ErrorAs(t, err, new(*lexer.CompileError))
	_, err = gen.Source(load(t, "%%"), "func")
	assert.EqualError(t, err, `"func" cannot be the name of a Go package`)
}

func TestOtherwiseIsRefused(t *testing.T) {
	_, err := gen.Source(lexer.MustCompile(lexer.NewRules[string]().Literal("Open", "{{").Otherwise("Text")), "p")
	assert.ErrorIs(t, err, errors.ErrUnsupported)
	assert.EqualError(t, err, "rule 2 (Text): a generated scanner cannot have Otherwise")
}
