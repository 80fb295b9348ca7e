package lexfile_test

import (
	"errors"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/lexer/lexer"
	"github.com/lexer/lexer/gen"
	"github.com/lexer/lexer/lexfile"
)

// strict ends a scan at the first match whose code may decide the tokens.
var strict = lexfile.OnUnknown(func(code lexfile.Code, match *lexer.Action[string]) { match.Fail(errors.New(code.String())) })

func TestFollowedCodeAgainstFlex(t *testing.T) {
	t.Parallel()
	for name, c := range map[string]struct {
		specification string
		inputs        []string
	}{
		"fatal errors":  {read(t, "testdata/fatal.l"), []string{"a b", "a!b", "a?b", "a#b", "a$b", "a%b", "a&b", "a(", "a[", "a{", "a<", "a'"}},
		"default rules": {read(t, "testdata/defaults.l"), []string{"", "a?\n-b", "a'b"}},
		"rare forms": {
			"%option nonocaseless\n%{\n#undef ECHO\n#define ECHO\n#define END (0)\n%}\n%%\n" +
				"\"a\rb\" return QUOTED;\n[\r;] return CLASS;\nc\rd return BARE;\n\\xg return NUL;\n<<EOF>> return END;\n",
			[]string{"A\rb\rc\rd xg \x00g"},
		},
		"a last | with no default": {"%option nodefault\n%%\na return A;\nb |\n", []string{"aa", "aba"}},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			assert.Empty(t, deciding(t, c.specification))
			program, _ := generate(t, c.specification)
			compare(t, program, c.specification, c.inputs...)
		})
	}
}

func TestFatalErrors(t *testing.T) {
	specification := read(t, "testdata/fatal.l")
	for input, want := range map[string]string{
		"!": "1:1: no shouting", "$": "1:1: no money", "?": "1:1: fatal error at f.l:15", "[": "1:2: no ] closes this", "'": "1:2: no ' closes this",
	} {
		assert.Equal(t, []string{"error: " + want}, tokens(t, specification, input))
	}

	const declarations = "%{\n_Noreturn void fail(int);\nvoid scan_error(void) __attribute__((__noreturn__));\n%}\n%%\n"
	for _, action := range []string{"throw Bad();", "::abort();", "std::exit(-1);", "longjmp(top, 1);", "ereport(ERROR, (x));", "fail(1);", "scan_error();"} {
		assert.Equal(t, []string{"error: 1:1: fatal error at f.l:6"}, tokens(t, declarations+"a "+action, "a"), action)
	}

	source, err := gen.Source(compile(t, specification), "p")
	require.NoError(t, err)
	assert.Contains(t, string(source), `"no shouting"`)
	assert.Contains(t, string(source), `"no ] closes this"`)

	replace := lexfile.Additions(func(code lexfile.Code) func(*lexer.Action[string]) {
		assert.True(t, code.Decides)
		return func(a *lexer.Action[string]) { a.SetKind("BAD") }
	})
	assert.Equal(t, outcome{tokens: "BAD 61\n"}, ourOutcome(compile(t, "%%\na exit(1);", replace), "a"))
}

func TestDoubtfulCodeAgainstFlex(t *testing.T) {
	t.Parallel()
	const specification = `%{
#define STOP 0
int depth, again;
void trim(void) { --yyleng; }
FILE *more(void) { return fmemopen("w", 1, "r"); }
%}
%x S OPEN CLOSED NEXT
%%
<*>w	return WORD;
a	TOKEN_OF(A);
b	{ if (yyleng) TOKEN_OF(A); }
c	{ RETURN_IF(yyleng, A); return B; }
d	{ enter(S); return B; }
ee	{ yyleng = 1; return B; }
ff	{ trim(); return B; }
g	return YY_NULL;
h	return STOP;
i	return '\0';
j	{ depth++; BEGIN(OPEN); }
k	BEGIN(OPEN);
l	BEGIN(NEXT);
m	COUNT;
n	{ yyleng = 1; return B; }
p+	{ if (yyleng > 1) exit(1); return B; }
o	{ depth++; BEGIN(CLOSED); }
<OPEN><<EOF>>	{ if (depth) exit(1); yyterminate(); }
<CLOSED><<EOF>>	{ if (!depth) yyterminate(); exit(1); }
<NEXT><<EOF>>	{ if (again++) yyterminate(); else yyin = more(); }
`
	program, _ := generate(t, specification)
	lenient, careful := compile(t, specification), compile(t, specification, strict)
	for input, harmless := range map[string]bool{
		"a": false, "b": false, "c": false, "da": false, "ee": false, "ff": false, "g": false, "h": false, "i": false,
		"j": false, "l": false, "o": false, "pp": false, "p": true, "k": true, "m": true, "n": true,
	} {
		input = "w" + input + "w"
		want, guess, got := flexOutcome(program, input), ourOutcome(lenient, input), ourOutcome(careful, input)
		assert.Equal(t, harmless, guess == want, "%s: %v, %v", input, guess, want)
		assert.NotContains(t, guess.tokens, lexfile.Unknown, input)
		assert.True(t, got.failed && strings.HasPrefix(want.tokens, got.tokens), "%s: %v, %v", input, got, want)
	}
	assert.Equal(t, len(deciding(t, specification)), strings.Count(convert(t, "f.l", specification), "Do(unconverted("))
}

func TestDoubts(t *testing.T) {
	for _, specification := range []string{
		"%%\na RETURN_END",
		"%%\na { switch (n) { case 1: TOK(A); } }",
		"%%\na { return_token(A); }",
		"%%\na die(\"bad\");",
		"%%\na assert(0);",
		"%%\na { if (n > 9) fatal_at(n); return A; }",
		"%%\na yyin = next;",
		"%option prefix=\"cfg\"\n%%\na cfgin = next;",
		"%%\n<<EOF>> exit(errors);",
		"%%\n<<EOF>> finish();",
		"%%\n<<EOF>> ERROR_TOKEN(A);",
		"%%\n<<EOF>> { if (n--) rewind(yyin); else return 0; }",
		"%%\n<<EOF>> { check(); yyterminate(); }\n%%\nvoid check() { if (depth) abort(); }",
		" enum kind { END, A };\n%%\na return END;",
		" const int END = 0;\n%%\na return END;",
		" #define yyterminate() return parser::make_END(location)\n%%\nb ;",
		"fun eof () = (if !depth > 0 then raise Open else (); EOF)\n%%\n%%\na => (continue ());",
		"fun error s = raise Fail s\nval eof = fn _ => (if !open then error \"x\" else (); EOF)\n%%\n%%\na => (continue ());",
		"fun eof () = if !open then ERROR else EOF\n%%\n%%\na => (continue ());",
	} {
		assert.Len(t, deciding(t, specification), 1, specification)
		assert.NotContains(t, ourOutcome(compile(t, specification), "a").tokens, lexfile.Unknown, specification)
		assert.True(t, ourOutcome(compile(t, specification, strict), "a").failed, specification)
		assert.Contains(t, convert(t, "f.l", specification), "Do(unconverted(", specification)
		_, err := gen.Source(compile(t, specification), "p")
		assert.ErrorIs(t, err, errors.ErrUnsupported, specification)
	}
}

func TestDefaultRules(t *testing.T) {
	for specification, want := range map[string]string{
		" #define ECHO send(yytext, yyleng)\n%%":                        `ECHO "a"`,
		" #define ECHO ((void) 0)\n%%":                                  "",
		" #define ECHO if (n) return A\n%%":                             `? "a"`,
		" #define ECHO errx(1, \"%s\", yytext)\n%%":                     "error: 1:1: fatal error at f.l:1",
		" #define yyterminate() return YY_NULL\n%%":                     `ECHO "a"`,
		" #define yyterminate() return END\n%%\na ;":                    `END ""`,
		"fun eof () = T.STOP (0, 0)\n%%\n%%\na => (A);":                 `A "a", STOP ""`,
		"local in fun eof () = (warn (); T.EOF) end\n%%\n%%\na => (A);": `A "a"`,
	} {
		assert.Equal(t, want, strings.Join(tokens(t, specification, "a"), ", "), specification)
	}
}

func TestHooksAgainstFlex(t *testing.T) {
	t.Parallel()
	// One scanner has all the hooks, and the first byte of the input chooses a hook.
	hooks := map[string]string{
		"1": "#define YY_USER_ACTION if (*yytext < 'a') chosen = *yytext; if (chosen == '1' && *yytext == 'b') break;",
		"2": "#define YY_INPUT(buf, n, max) { int c = getchar(); n = c == EOF ? 0 : (buf[0] = chosen == '2' ? c + 1 : c, 1); }",
		"3": "#define OWN_YYWRAP\nint yywrap(void) { if (chosen != '3') return 1; chosen = 0; yy_scan_string(\"a\"); return 0; }",
	}
	const rules = "%}\n%%\n[0-9] ;\na return A;\nb return B;\n"
	all := "%{\nint chosen;\n" + hooks["1"] + "\n" + hooks["2"] + "\n" + hooks["3"] + "\n" + rules
	program, _ := generate(t, all)
	compare(t, program, all, "0ab")
	for choice, hook := range hooks {
		specification := "%{\n" + hook + "\n" + rules
		assert.NotEqual(t, flexOutcome(program, choice+"ab"), ourOutcome(compile(t, specification), choice+"ab"), hook)
		assert.Len(t, deciding(t, specification), 1, hook)
	}
}

func TestHooks(t *testing.T) {
	for code, decides := range map[string]bool{
		"#define YY_USER_ACTION if (skipping) continue;":                    true,
		"#define YY_USER_ACTION if (yyleng > 99) exit(1);":                  true,
		"#define YY_USER_ACTION yyleng--;":                                  true,
		"#define YY_USER_ACTION for (i = 0; ; i++) { if (done(i)) break; }": false,
		"#define YY_USER_ACTION do { if (!n) break; n--; } while (0);":      false,
		"#define YY_USER_INIT yyin = fopen(name, mode);":                    false,
		"#define YY_BREAK":             true,
		"#define YY_BREAK n++; break;": false,

		"#define YY_INPUT(b, n, max) n = fread(b, 1, max, yyin)":                                       false,
		"#define YY_INPUT(b, n, max) { int c = getc(f); n = c == EOF ? YY_NULL : (b[0] = c, 1); }":     false,
		"#define YY_INPUT(b, n, max) n = get(b)\nint get(char *b) { memcpy(b, s + at, n); return n; }": false,
		"#define YY_INPUT(b, n, max) n = get(b)\nint get(char *b) { *b = getc(f) ^ key; return 1; }":   true,
		"#define YY_INPUT(b, n, max) n = elsewhere(b, max)":                                            true,
		"#define YY_INPUT(b, n, max) { b[0] = tolower(getchar()); n = 1; }":                            true,
		"#define YY_INPUT(b, n, max) do n = read(0, b, 1); while (n && *b == '\\r')":                   true,
		"#define YY_INPUT(b, n, max) n = at < end ? (b[0] = text[at++], 1) : 0":                        false,
		"#define YY_INPUT(b, n, max) n = at < end ? (b[0] = fold[text[at++]], 1) : 0":                  true,
		"#define YY_INPUT(b, n, max) get(b, &n)\nvoid get(char *b, int *n) { *n = read(0, b, 1); }":    false,
		"#define YY_INPUT(b, n, max) { n = min(max, s->end - s->at); memcpy(b, &s->text[s->at], n); }": false,
		"#define YY_INPUT(b, n, max) if (*text) { b[0] = *text++; n = 1; } else n = 0":                 false,
		"int Scanner::LexerInput(char *b, int max) { return decode(b, max); }":                         true,

		"int yywrap() { puts(\"done\"); return (1); }":           false,
		"#define yywrap() 1":                                     false,
		"#define yywrap() next_file()":                           true,
		"int calcwrap() { yyin = next(); return yyin == NULL; }": true,
		"#define calcwrap() next_file()":                         true,
		"int wordwrap() { return 0; }":                           false,
		"int yywrap() { if (depth) exit(1); return 1; }":         true,
		"int unwrap() { return 0; }\nint main() { unwrap(); }":   false,
	} {
		assert.Equal(t, decides, deciding(t, "%option prefix = \"calc\"\n%{\n"+code+"\n%}\n%%\na return A;") != nil, code)
	}
}
