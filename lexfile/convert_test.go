package lexfile_test

import (
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"math/rand/v2"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/lexer/lexer/internal/effort"
	"github.com/lexer/lexer/internal/gosource/sourcetest"
	"github.com/lexer/lexer/lexfile"
)

func convert(t *testing.T, name, specification string) string {
	t.Helper()
	file, err := lexfile.Parse(name, specification)
	require.NoError(t, err, specification)
	source, err := file.Convert("p")
	require.NoError(t, err, specification)
	return string(source)
}

// hostile has text that would be Go, if it got out of its string or comment.
const hostile = "/* a\n+build ignore\ngo:build ignore\n\x01\xff\ufeff\u202e `\" */\n//go:generate false\n" +
	"%{\n*/ }\nfunc init() { panic(\"out\") }\n%}\n%x type a-b\nfmt \"`\\\"\\\\\"\n%%\n" +
	"{fmt}\\0\\xff return Kind;\n\"`+`\" return Rules;\n\\\"\\) return Lexer;\n\"\\xe9\xc3\xa9\" return func;\nb return Func;\nc return _;\n" +
	"d return a::X;\ne return b::X;\nf return -1;\ng return 1;\nh return '\\\"';\ni return '\"';\nj return '\xe9';\nk return '`';\n" +
	"l return lexer;\nm return 'ab';\n[n\\xe9] return yytext[0];\n(o{40}){30}|p{1001,} return init;\nq+?r**\"\" BEGIN(type);\n" +
	"s { puts(\"\\\n*/\"); } // `\n"

// runnable returns converted source with a function ScanAll that lists an input's tokens.
// The compiler instantiates the whole library again for each type Kind, in each package
// that uses it. So the driver never sees Kind, and shareKind makes Kind an alias of int.
func runnable(t *testing.T, source string, shareKind bool) []byte {
	name := "s.Token().Kind.String()"
	if shareKind {
		name = "kindName(s.Token().Kind)"
		source = strings.NewReplacer("type Kind int\n", "type Kind = int\n", "func (k Kind) String()", "func kindName(k Kind)").Replace(source)
	}
	return fmt.Appendf([]byte(source), `
func ScanAll(input string) (result string) {
	s := Lexer.ScanString(input)
	for s.Next() {
		result += fmt.Sprintf("%%v %%s %%q\n", s.Token().Pos(), %s, s.Token().Text)
	}
	return result + fmt.Sprint(s.Err())
}
`, name)
}

func TestConvertedGivesTheSameTokens(t *testing.T) {
	// The Go tools would spend a quarter of their time on garbage and on idle threads.
	t.Setenv("GOGC", "off")
	t.Setenv("GOMEMLIMIT", "1GiB")
	t.Setenv("GOMAXPROCS", "1")
	specifications := []string{hostile, read(t, "testdata/actions.l"), read(t, "testdata/empty.l"), read(t, "testdata/c.l"),
		read(t, "testdata/fatal.l"), read(t, "testdata/defaults.l")}
	cases := []sourcetest.Case{
		{Inputs: []string{"`\"\\\x00\xff`+`\")\xe9ébcdefghijklmn\xe9s" + strings.Repeat("o", 1201) + strings.Repeat("p", 1002) + "qrb"}},
		{Inputs: []string{"\ufeffAgain-and twice glue-glue-on both ways tail7 !!hey !\n> a\r> QaA\x00 qaa\x00 é", "glue-", "!"}},
		{Inputs: []string{"#x y\n#\na@b @ 1@2 \n"}},
		{Inputs: []string{"#if x\nint f(L'\\'' + 1.e3f) @ <% u8\"a\\\n\" %> /* open"}},
		{Inputs: []string{"a b", "a!", "a?", "a(", "a[", "a{", "a<"}},
		{Inputs: []string{"a?b", "a'b"}},
	}
	for seed := range uint64(effort.Cases(6)) {
		g := generator{rand.New(rand.NewPCG(seed, 1)), seed%6 == 0}
		specifications = append(specifications, g.specification())
		cases = append(cases, sourcetest.Case{Inputs: []string{g.input(), g.input(), g.input(), g.input() + "a", g.input() + "\n"}})
	}
	for i, specification := range specifications {
		cases[i].Source = runnable(t, convert(t, "f.l", specification), i > 0)
	}
	tiger := convert(t, "dir/a\n\"%d.lex", read(t, "testdata/tiger.lex"))
	cases = append(cases, sourcetest.Case{Source: runnable(t, tiger, true), Inputs: []string{"if !"}})

	results := sourcetest.Run(t, cases, "return p.ScanAll(input)", true)
	for i, specification := range specifications {
		lex := compile(t, specification)
		for j, input := range cases[i].Inputs {
			var want strings.Builder
			s := lex.ScanString(input)
			for s.Next() {
				fmt.Fprintf(&want, "%v %s %q\n", s.Token().Pos(), s.Token().Kind, s.Token().Text)
			}
			assert.Equal(t, want.String()+fmt.Sprint(s.Err()), results[i][j], "%s\n%s\ninput %q", specification, cases[i].Source, input)
		}
	}
	assert.Equal(t, []string{"1:1 IF \"if\"\n1:4: the action at a\n\"%d.lex:20 has not been converted to Go"}, results[len(specifications)])
}

func TestConvertedTextStaysText(t *testing.T) {
	source := convert(t, "f.l", hostile)
	file, err := parser.ParseFile(token.NewFileSet(), "", source, 0)
	require.NoError(t, err)
	var functions []string
	for _, d := range file.Decls {
		if f, ok := d.(*ast.FuncDecl); ok {
			functions = append(functions, f.Name.Name)
		}
	}
	assert.Equal(t, []string{"String", "Rules", "firstByte"}, functions)
	assert.NotRegexp(t, `(?m)//go:|\+build|[\x00-\x08\x{202e}\x{feff}]`, source)
}

func TestConvertedReadsWell(t *testing.T) {
	source := convert(t, "dir/f.l", `/* A calculator. */
%option caseless
%x C

/*
 * Numbers.
 */
number	{digit}+("."{digit}*)?
digit	[[:digit:]]
%%
{number}	{ yylval = atof(yytext); /* may round */ return NUMBER; }
"print"		return PRINT;
"+"$		return '+';

	/* Comments nest. */
"(*"		BEGIN(C);
<C>"*)"		{ if (--depth < 0) return STRAY; }
%%
int depth;
`)
	assert.Contains(t, source, "\n// A calculator.\n")
	assert.Contains(t, source, "\tNUMBER Kind = iota + 256\n\tPRINT\n\tSTRAY\n\tECHO\n")
	assert.Contains(t, source, strings.ReplaceAll(`
		// Numbers.
		Define("number", ~{digit}+(\.{digit}*)?~).
		Define("digit", ~[0-9]~).

		// Not run: yylval = atof(yytext);
		// may round
		Token(NUMBER, ~{number}~).
		Literal(PRINT, "print").IgnoreCase().
		Literal('+', "+").FollowedBy(~\n~).

		// Comments nest.
		Skip(~\(\*~).Begin("C").
		In("C").
		// TODO: f.l:17: { if (--depth < 0) return STRAY; }
		Skip(~\*\)~).Do(unconverted("f.l:17")).
		Unmatched(ECHO)
`, "~", "`"))
	assert.True(t, strings.HasSuffix(source, "\n// Not run: int depth;\n"), source)
}

func TestConvertDeclaresTheKindsOfTODOs(t *testing.T) {
	for code, want := range map[string]string{
		"a return n == LIMIT ? A : tB;":                                             "A TB",
		"a { if (x) return token::A; else return (lower); }":                        "A Lower",
		"a { int kind = A; if (x) kind = B; return kind; }":                         "A B",
		"a RETURN_TOKEN(A, yytext);":                                                "A",
		"a return make(A, yyleng);":                                                 "A",
		"a return f();\n%%\nint g() { return B; }\nint f() { return x ? A : g(); }": "A B",
		"\tif (first) return START;\na ;":                                           "START",
		"%{\n#define YY_USER_ACTION if (n) return LIMIT;\n%}\na ;":                  "LIMIT",
		"%%\na => (if x then T.A (1, 2) else case y of P => B | Q => continue ());": "A B",
	} {
		var names []string
		for _, m := range regexp.MustCompile(`\tcase (\w+):`).FindAllStringSubmatch(convert(t, "", "%%\n"+code), -1) {
			if m[1] != "ECHO" {
				names = append(names, m[1])
			}
		}
		assert.ElementsMatch(t, strings.Fields(want), names, code)
	}
}

func TestConvertErrors(t *testing.T) {
	file, err := lexfile.Parse("f.l", "%%\na"+strings.Repeat("+", 100_000))
	require.NoError(t, err)
	_, err = file.Convert("p")
	assert.EqualError(t, err, "f.l:2:1: the pattern cannot be written in Go: expression nests too deeply")
	_, err = file.Convert("p; import")
	assert.EqualError(t, err, `"p; import" cannot be the name of a Go package`)
	_, err = new(lexfile.File).Convert("p")
	assert.Error(t, err)
}
