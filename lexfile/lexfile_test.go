package lexfile_test

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/text/encoding/unicode"

	"github.com/lexer/lexer"
	"github.com/lexer/lexer/inspect"
	"github.com/lexer/lexer/lexertest"
	"github.com/lexer/lexer/lexfile"
)

func ExampleParse() {
	file, err := lexfile.Parse("sum.l", `
digit	[0-9]
%%
{digit}+	{ yylval = atoi(yytext); return NUMBER; }
"+"		return '+';
[ \n]		;
`)
	if err != nil {
		panic(err)
	}
	fmt.Println(file.NotRun)
	fmt.Println(lexer.Compile(file.Rules).ScanString("1 + 23?").Collect())
	// Output:
	// [sum.l:4:12: code is not run: yylval = atoi(yytext);]
	// [NUMBER "1" '+' "+" NUMBER "23" ECHO "?"] <nil>
}

func tokens(t *testing.T, specification, input string) []string {
	t.Helper()
	return lexertest.Tokens(compile(t, specification).ScanString(input))
}

func notRun(t *testing.T, specification string) (list []string) {
	file, err := lexfile.Parse("", specification)
	require.NoError(t, err)
	for _, code := range file.NotRun {
		list = append(list, strings.Replace(code.String(), " code is not run:", "", 1))
	}
	return list
}

func TestMatchesBytesOfDecodedText(t *testing.T) {
	const specification = "%%\né+\treturn E;\n\\xff\treturn FF;\n"
	assert.Equal(t, []string{`E "é\xa9"`, `ECHO "\xc3"`, `ECHO "\xa8"`}, tokens(t, specification, "\ufeffé\xa9è"))
	assert.Equal(t, []string{`E "é"`}, tokens(t, specification, "\xff\xfe\xe9\x00"))
	assert.Equal(t, []string{`ECHO "a"`}, tokens(t, "%%", "a"))

	file, err := lexfile.Parse("", specification)
	require.NoError(t, err)
	assert.Equal(t, []string{`FF "\xff"`, `ECHO "\xfe"`}, lexertest.Tokens(lexer.Compile(file.Rules, lexer.RawBytes()).ScanString("\xff\xfe")))
}

func TestEndOfInput(t *testing.T) {
	const specification = "%x A B\n%%\na\tyy_push_state(A);\nb\tBEGIN(B);\n-\tyymore();\n<A><<EOF>>\tyy_pop_state();\n<B><<EOF>>\treturn OPEN;\n"
	assert.Equal(t, []string{`OPEN ""`}, tokens(t, specification, "b"))
	assert.Empty(t, tokens(t, specification, "a"))
	assert.Equal(t, []string{`END ""`}, tokens(t, specification+"<<EOF>>\treturn END;\n", "a"))
	assert.Equal(t, []string{`ECHO "-"`}, tokens(t, specification+"<<EOF>> if (!more()) yyterminate();", "-"))
	assert.Equal(t, []string{`OPEN ""`, `END ""`}, tokens(t, "%x S\n%%\na BEGIN S;\n<S><<EOF>> BEGIN 0; return OPEN;\n<<EOF>> return END;", "a"))
	assert.Equal(t, []string{`ECHO "--"`}, tokens(t, specification, "--"), "text that yymore holds is not lost")
}

func TestOptions(t *testing.T) {
	assert.Equal(t, []string{`T "abab"`}, tokens(t, "%option lex-compat\nD ab\n%%\n{D}{2}\treturn T;", "abab"))
	assert.Equal(t, []string{`T "abb"`}, tokens(t, "%option lex-compat\nD ab\n%%\n{D}+\treturn T;", "abb"))
	assert.Equal(t, []string{`T "A"`, `error: 1:2: unexpected "b"`},
		tokens(t, "%option case-insensitive prefix=\"x y\" nodefault C++ noyy_top_state\n%e 100\n%array\n%%\na return T;", "Ab"))
}

func TestCodeThatIsNotRun(t *testing.T) {
	const specification = `%top{
struct s {
};
}
%{
/* only a comment */
%}
%x S
	int depth;
%%
a	{ count++; return A; }
b	{ if (depth) { BEGIN(S); return X; } return B; }
c	|
d	ECHO; REJECT; return D;
e	return lookup(yytext);
f	printf("}; return \"");
g	BEGIN(saved);
<S>h	yyterminate();
%%
int main() {}
`
	assert.Equal(t, []string{
		"1:5: { ...", "9:2: int depth;", "11:5: count++;", "12:5: if (depth) { BEGIN(S); return X; }", "14:9: REJECT;",
		"15:3: return lookup(yytext);", `16:3: printf("}; return \"");`, "17:3: BEGIN(saved);", "18:6: yyterminate();", "20:1: int main() {}",
	}, notRun(t, specification))
	assert.Equal(t, []string{`A "a"`, `? "b"`, `ECHO "c"`, `? "c"`, `? "e"`, `? "g"`}, tokens(t, specification, "abcefg"))
	assert.Empty(t, compile(t, specification).Warnings(), "code that is not run may enter S")
}

func TestActionSharedWithEndOfInput(t *testing.T) {
	assert.Equal(t, []string{"3:3: yyterminate();"}, notRun(t, "%%\n<<EOF>> |\na yyterminate();"))
	assert.Equal(t, []string{"3:9: yyterminate();"}, notRun(t, "%%\na |\n<<EOF>> yyterminate();"))
	assert.Empty(t, notRun(t, "%%\n<<EOF>> yyterminate();"))
}

func TestKindThatIsUpToCode(t *testing.T) {
	for action, want := range map[string]string{
		"{\n#ifdef DEBUG\nputs(\"x\");\n  #endif\nreturn A;\n}":         "A",
		"{\n#if 0\nputs(\"x\"); return B;\n#else\nreturn A;\n#endif\n}": "?",
		"{ if (!n) break; return A; }":                                  "?",
		"{ while (n--) { if (x) break; } return A; }":                   "A",
		"{ char c = yytext[0]; return c; }":                             "?",
		"{ last = A; return A; }":                                       "A",
		"{ if (x) return B; return *yytext; }":                          "?",
		`{ printf("%s => (ID)", yytext); return A; }`:                   "A",
	} {
		assert.Equal(t, []string{want + ` "a"`}, tokens(t, "%%\na "+action, "a"), action)
		assert.NotEmpty(t, notRun(t, "%%\na "+action))
	}
}

func TestGoActions(t *testing.T) {
	var asked []string
	option := lexfile.Actions(func(code lexfile.Code) func(*lexer.Action[string]) {
		asked = append(asked, fmt.Sprint(code.Pos.Line, " ", code.Pattern, " ", code.Text))
		return func(a *lexer.Action[string]) {
			if *lexer.Data[int](a)++; code.Pattern == `\n` {
				a.SetKind("LINE")
			}
		}
	})
	file, err := lexfile.Load("testdata/count.l", option)
	require.NoError(t, err)
	assert.Equal(t, []string{`6 \n { ++lines; ++characters; return LINE; }`, "7 . { ++characters; return CHARACTER; }"}, asked)
	assert.Len(t, file.NotRun, 1, "the declarations")

	characters := 0
	s := lexer.Compile(file.Rules).ScanString("ab\nc", lexer.WithData(&characters))
	assert.Equal(t, []string{`LINE "\n"`}, lexertest.Tokens(s))
	assert.Equal(t, 4, characters)
}

func TestML(t *testing.T) {
	specification := read(t, "testdata/tiger.lex")
	assert.Equal(t, []string{`IF "if"`, `ID "if2"`, `PUNCT ":="`, `NUM "12"`, `PUNCT ";"`, `? "!"`, `error: 2:9: unexpected "@"`},
		tokens(t, specification, "if if2 := (* if ?\n*) 12;?!@"))
	assert.Equal(t, []string{
		"1:1: type lexresult = Tokens.token ...", "12:27: (valOf (Int.fromString yytext))", `18:11: complain "("`, "20:11: if loud then A else B",
	}, notRun(t, specification))
	assert.Equal(t, []string{`D "12"`, `HIGH "é"`}, tokens(t, "d=[0-9];\n%%\n^{d}{1,2}$ => (D);\n\\h+ => (HIGH);\n\\n=>(lex());", "12\né"))
	assert.Equal(t, []string{`A "#"`, `A "b"`}, tokens(t, "%%\n%%\n#\n | \"b\"\n => ((A));\n. => ((continue()));", "#?b"))
	assert.Equal(t, []string{`ARROW "=>"`}, tokens(t, "%%\n\"=>\" return ARROW;\n%%\n/* => (x); */", "=>"))
}

func TestFilesAsPeopleSaveThem(t *testing.T) {
	for name, input := range map[string]string{"c.l": "#if\nx = 1.5; /* c */ f(\"s\")", "tiger.lex": "if x (* c *) 1"} {
		clean := read(t, filepath.Join("testdata", name))
		want, wantNotRun := tokens(t, clean, input), notRun(t, clean)
		utf16, err := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(clean)
		require.NoError(t, err)
		for _, variant := range []string{
			"\ufeff" + clean, utf16, strings.ReplaceAll(clean, "\n", "\r\n"), strings.ReplaceAll(clean, "\n", "\r"), strings.TrimSpace(clean),
			strings.Replace(clean, ";\n", ";\r", 3),
			strings.ReplaceAll(clean, "\n", " \t\n"), strings.NewReplacer("The tokens", "Caf\xe9", "a brace", "\xe9", "back", "\xe9").Replace(clean),
		} {
			assert.Equal(t, want, tokens(t, variant, input))
			assert.Len(t, notRun(t, variant), len(wantNotRun))
		}
	}
}

func TestEachLoneSurrogateIsOneCharacter(t *testing.T) {
	for _, text := range []string{
		"\xff\xfe+\x00\x00\xdc\x00\xdc=\xd8\x00\xde!",
		"\xfe\xff\x00+\xdc\x00\xdc\x00\xd8=\xde\x00!",
	} {
		_, err := lexfile.Parse("", text)
		assert.ErrorContains(t, err, "found \"+\ufffd\ufffd😀\ufffd\"")
	}
}

func TestErrors(t *testing.T) {
	for specification, want := range map[string]string{
		"":                              "1:1: expected %% and then the rules",
		"a\n%%":                         "1:1: a has no definition",
		"+\n%%":                         `1:1: expected a name and its definition, a % directive, or %%, found "+"`,
		"%\x00%\x00":                    "1:2: a NUL byte: the file looks like UTF-32, or UTF-16 without a byte order mark; save it as UTF-8",
		"D a\nD b\n%%":                  "2:1: D is defined twice",
		"%bogus\n%%":                    "1:1: unknown directive %bogus",
		"%option stack casless\n%%":     `1:15: unknown option "casless"`,
		"%{\n%%":                        "1:1: no %} closes this",
		"%%\r\n\"é\"{D} ;":              `2:4: no definition "D"`,
		"D a{D}\n%%\nx{D} ;":            `3:2: in {D}: definition "D" is circular`,
		"D [a\nE {D}+\n%%\nx{E} ;":      "4:2: in {D}: missing closing ]",
		"D a /* c */\n%%\n{D} ;":        "3:1: in {D}: a blank in a definition must be quoted or escaped",
		"%%\na(b ;":                     "2:2: missing closing )",
		"%%\nab) ;":                     "2:3: unexpected )",
		"%%\n\"ab ;\n":                  `2:1: missing closing "`,
		"%%\n[z-a] ;":                   `2:5: the range 'z'-'a' is backwards`,
		"%%\n[[:alhpa:]] ;":             "2:2: unknown class [:alhpa:]",
		"%%\n+ ;":                       "2:1: nothing comes before +",
		"%%\na| ;":                      "2:3: missing pattern",
		"%%\na{3,2} ;":                  "2:2: { must start a name, or a count such as {2}, {2,} or {2,5} below 1048576",
		"%%\na/b$ ;":                    "2:4: a pattern can have only one trailing context, / or $",
		"%%\n(a/b) ;":                   "2:3: trailing context cannot be in parentheses or a definition",
		"%%\n\\400 ;":                   `2:1: \400 is more than a byte`,
		"%%\n<X>a ;":                    `2:2: unknown start condition "X"`,
		"%%\n<= ;":                      `2:2: expected a start condition (write \< or "<" to match that character), found "= ;"`,
		"%%\n<*>{\na ;\n":               "2:1: no } closes this",
		"%%\na { if (x) {\n}\n%%":       "2:3: no } closes this action",
		"%%\na ; /* c\n":                "2:5: no */ closes this",
		"%%\n%%\na => (A)\nb => (B);":   `4:1: expected ;, found "b => (B);"`,
		"%%\n%%\na => (A);\nb => (B;\n": "4:6: no ) closes this",
	} {
		_, err := lexfile.Parse("f.l", specification)
		assert.EqualError(t, err, "f.l:"+want, "%q", specification)
	}

	_, err := lexfile.Load("testdata/missing.l")
	assert.ErrorIs(t, err, fs.ErrNotExist)
	file, err := lexfile.Parse("f.l", "%%\na ;\n\"\" return X;")
	require.NoError(t, err)
	assert.EqualError(t, lexer.Compile(file.Rules).Err(), "f.l:3:1: rule 2 (X): `\"\"`: matches only the empty string, and a token is never empty")
}

func TestPatternsThatExplode(t *testing.T) {
	doubling := "D0 (?x:a" + strings.Repeat(" ", 200) + ")\n" // blanks use up the budget faster than nodes do
	for i := range 60 {
		doubling += fmt.Sprintf("D%d {D%d}{D%d}\n", i+1, i, i)
	}
	for _, specification := range []string{doubling + "%%\n{D60} ;", "%%\na{99999}{99999}{99999}{99999} ;"} {
		_, err := lexfile.Parse("f.l", specification)
		var over *lexer.LimitError
		assert.ErrorAs(t, err, &over)
	}
	_, err := lexfile.Parse("f.l", "%%\n"+strings.Repeat("(", 1e4))
	assert.ErrorContains(t, err, "nest more than")
}

// FuzzParse checks that any file gives a positioned error or rules that work.
func FuzzParse(f *testing.F) {
	names, err := filepath.Glob("testdata/*.l*")
	require.NoError(f, err)
	for _, name := range names {
		f.Add(read(f, name), "if 12 twice !a /* c")
	}
	f.Fuzz(func(t *testing.T, specification, input string) {
		file, err := lexfile.Parse("f.l", specification)
		if err != nil {
			e, ok := errors.AsType[*lexfile.Error](err)
			require.True(t, ok && e.Pos.Line > 0 && e.Pos.Column > 0, "%v", err)
			return
		}
		lex := lexer.Compile(file.Rules, lexer.MaxCompileMemory(4<<20))
		in, err := lex.Inspect()
		if err != nil {
			return
		}
		if _, err := lex.ScanString(input).Collect(); err != nil {
			require.ErrorAs(t, err, new(*lexer.ScanError))
		}
		if _, err := file.Convert("p"); err != nil {
			require.ErrorAs(t, err, new(*lexfile.Error))
		}
		in.Warnings()
		in.Explain(input[:min(len(input), 50)], lexer.Initial)
		in.Regexp(1, lexer.Initial, 1000)
		require.NoError(t, in.WriteDOT(io.Discard, inspect.Stage(len(input)%3)))
	})
}
