package lexfile_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/lexer/lexer"
	"github.com/lexer/lexer/lexertest"
	"github.com/lexer/lexer/lexfile"
)

// deciding returns the text of the code that may decide the tokens.
func deciding(t *testing.T, specification string) (list []string) {
	file, err := lexfile.Parse("f.l", specification)
	require.NoError(t, err)
	for _, code := range file.NotRun {
		if code.Decides {
			list = append(list, code.Text)
		}
	}
	return list
}

// checkKind checks the kind that a specification gives the text "a", or "" for no token.
// The kind must be Unknown if and only if some code is marked as deciding.
func checkKind(t *testing.T, specification, want, name string) {
	t.Helper()
	got := strings.TrimSuffix(strings.Join(tokens(t, specification, "a"), ", "), ` "a"`)
	assert.Equal(t, want, got, name)
	assert.Equal(t, want == lexfile.Unknown, deciding(t, specification) != nil, name)
}

func TestCThatDecides(t *testing.T) {
	const before = `%{
#define NUMBER 257
#define ALIAS NUMBER
#define SCALE(n) (256 + n)
#define SCALED SCALE(3)
#define TOK(x) return x
#define SAME TOK
#define JOIN(a, b) a##b
#define PREFIXED(x) { yylval = #x; return JOIN(T_, x); }
#define LOG(...) printf(__VA_ARGS__)
#define MAYBE(x) if (ok) return x
#define LOOP LOOP
#define LAST last
#define NEXT input
#define GONE return A
#undef GONE
#ifdef DEBUG
#define EITHER return A
#define BOTH puts("a"); return A
#else
#define EITHER return B
#define BOTH return A
#endif
enum { A = 300, B };
const int C = 5;
int last, Saved = A;
%}
%x S
%%
a `
	const after = `
b { Assigned = 1; record.B = 2; }
%%
#define LATER return A
static int count(void) { if (yyleng > 1) return 1; ECHO; return 0; }
static void skip(void) { while (input() != '\n'); }
void enter(state) int state; { unput(state); }
void Scanner::outer() const { inner(); }
void inner() { if (again) outer(); else yy_pop_state(); }
void die(char *s) { puts(s); exit(1); }
void fatal(char *s) { die(s); }
void *allocate(int C) { void *p = malloc(C); if (!p) fatal("full"); C = 0; return p; }
`
	for action, want := range map[string]string{
		// Effects.
		"n++;":                                                                         "",
		"{ count(); return A; }":                                                       "A",
		"{ p = allocate(1); return B; }":                                               "B",
		"{ if (x) n++; else n--; }":                                                    "",
		"{ if (!n) break; n++; }":                                                      "",
		"{ stream.input(); x = input; }":                                               "",
		`puts("return BEGIN(S) REJECT");`:                                              "",
		"{ p = malloc(1); if (!p) exit(1); return C; }":                                "C",
		"{ switch (n) { case 1: break; } return A; }":                                  "A",
		"return (int) yytext[0];":                                                      "'a'",
		"{ yylval.number = 1; return number; }":                                        "number",
		"{ if ((p = strdup(yytext)) == NULL) fatal(s); return A; }":                    "A",
		"{ SAVE_TEXT; return A; }":                                                     "A",
		"{ FILE *f; Value v; x = c ? A : B; n = (int) MAX; }":                          "",
		"{ EXTRA(s)->line++; }":                                                        "",
		`{ p = malloc(1); if (!p) panic("full"); return A; }`:                          "A",
		`{ err("bad"); error(1, "bad"); job.abort(); }`:                                "",
		"{ yytext[yyleng - 1] = 0; n += yyleng; *yytext = 1; ++yytext[0]; return A; }": "A",
		"return lower_case;":                                                           "lower_case",

		// Code that decides.
		"if (x) return A;":                            "?",
		"if (x) BEGIN(S);":                            "?",
		"x ? BEGIN(S) : 0;":                           "?",
		"{ if (x) n++; else yy_push_state(S); }":      "?",
		"BEGIN(saved);":                               "?",
		"{ if (c) REJECT; return A; }":                "?",
		"REJECT;":                                     "?",
		"unput('b');":                                 "?",
		"{ c = input(); return A; }":                  "?",
		"yyless(n);":                                  "?",
		"if (x) yymore();":                            "?",
		"yy_switch_to_buffer(b);":                     "?",
		"return last;":                                "?",
		"return Saved;":                               "?",
		"return Assigned;":                            "?",
		"{ int K = f(); return K; }":                  "?",
		"{ *yytext = 'b'; return *yytext; }":          "?",
		"{ if (x) continue; return A; }":              "?",
		"{ if (x) { for (;;) {} break; } BEGIN(S); }": "?",
		"do { if (x) break; return A; } while (0);":   "?",
		"goto elsewhere;":                             "?",
		"skip();":                                     "?",
		"{ enter(2); return A; }":                     "?",
		"outer();":                                    "?",
		"exit(0);":                                    "?",
		"exit(status);":                               "?",
		"{ if (x) return A; exit(1); }":               "?",

		// Macros.
		"return NUMBER;":               "NUMBER",
		"TOK(ALIAS);":                  "ALIAS",
		"return SCALED;":               "SCALED",
		"SAME(A);":                     "A",
		"PREFIXED(JOIN(I, F))":         "T_IF",
		`LOG("%d", (1, 2)); TOK((A));`: "A",
		"LOOP;":                        "",
		"GONE;":                        "",
		"LATER;":                       "",
		"BOTH;":                        "A",
		"EITHER;":                      "?",
		"MAYBE(A);":                    "?",
		"return LAST;":                 "?",
		"NEXT();":                      "?",
	} {
		checkKind(t, before+action+after, want, action)
	}
}

func TestMLThatDecides(t *testing.T) {
	for action, want := range map[string]string{
		"n := !n + 1; continue()":                             "",
		"if x then (warn (); continue()) else continue()":     "",
		"let val n = f yytext in g n; Tokens.INT (n, 0) end":  "INT",
		"case f x of SOME n => INT n | NONE => (e (); INT 0)": "INT",
		"if a then A else if b then (f (); A) else A":         "A",

		"if !n = 0 then YYBEGIN S else (); continue()":                "?",
		"if x then (YYBEGIN S; continue()) else continue()":           "?",
		"case f x of SOME n => INT n | NONE => (e (); continue ())":   "?",
		"let val _ = leave (fn () => YYBEGIN S) in continue() end":    "?",
		"INT (f yytext) handle Overflow => (continue())":              "?",
		"STRING (YYBEGIN S; !text)":                                   "?",
		"YYBEGIN (!saved); A":                                         "?",
		"continue(); A":                                               "?",
		"if a then A else case b of P => B | Q => if c then A else A": "?",
		"keyword yytext":                                              "?",
		"REJECT()":                                                    "?",
		"raise Error; continue()":                                     "?",
	} {
		checkKind(t, "%%\n%s S;\n%%\na => ("+action+");", want, action)
	}
}

func TestUnknownTokenWhereTextWouldBeSkipped(t *testing.T) {
	const specification = `%x C
%%
"/*"     { depth = 1; BEGIN(C); }
<C>"*/"  { if (--depth == 0) BEGIN(INITIAL); }
<C>.|\n  ;
[a-z]+   return WORD;
"!"      { yyless(0); BEGIN(next); }
<C><<EOF>> { if (depth) return OPEN; yyterminate(); }
`
	assert.Equal(t, []string{`WORD "a"`, `? "!"`, `? "*/"`, `? ""`}, tokens(t, specification, "a!/*x*/b"))

	assert.Equal(t, []string{`WORD "a"`, "error: 1:5: f.l:4:12: code is not run: if (--depth == 0) BEGIN(INITIAL);"},
		lexertest.Tokens(compile(t, specification, strict).ScanString("a/*x*/b")))
}

func TestEndOfInputThatOnlyStops(t *testing.T) {
	for _, action := range []string{"{ yypop_buffer_state(); if (!YY_CURRENT_BUFFER) yyterminate(); }", "if (x) return 0;", "exit(0);"} {
		assert.Empty(t, tokens(t, "%%\n<<EOF>> "+action, ""), action)
	}
	assert.Equal(t, []string{`? ""`}, tokens(t, "%%\n<<EOF>> { if (x) yyterminate(); return END; }", ""))
}

func TestDecidingCodeOutsideActions(t *testing.T) {
	assert.Equal(t, []string{"#define YY_USER_ACTION if (n++ > 9) return LIMIT;", "if (first) return START;", "raw() { BEGIN(S); }"}, deciding(t, `%{
#define YY_USER_INIT n = 0;
#define YY_USER_ACTION if (n++ > 9) return LIMIT;
%}
%x S
%%
	int local;
	if (first) return START;
a	;
%%
void raw() { BEGIN(S); }
void reset() { BEGIN(INITIAL); yy_scan_string(s); }
`))
}

func TestMacroIsReportedWhereItIsUsed(t *testing.T) {
	assert.Equal(t, []string{"1:2: #define T(x) n++; m++; return x", "3:5: T(A)"}, notRun(t, " #define T(x) n++; m++; return x\n%%\na { T(A); }"))
	assert.Len(t, notRun(t, " #define T(x) return x\n%%\na T(A);"), 1)
}

func TestMacrosThatExplode(t *testing.T) {
	doubling := "%{\n#define M0 ;\n"
	for i := range 60 {
		doubling += fmt.Sprintf("#define M%d M%d M%d\n", i+1, i, i)
	}
	_, err := lexfile.Parse("f.l", doubling+"%}\n%%\na M60")
	assert.EqualError(t, err, "f.l:65:3: the code is too large, once its macros are expanded")
	_, err = lexfile.Parse("f.l", " #define F(x) x\n%%\na "+strings.Repeat("F(", 300))
	assert.ErrorContains(t, err, "macros nest more than 200 deep")
}

func TestEmptyHead(t *testing.T) {
	assert.Equal(t, []string{`B "b"`}, tokens(t, "%%\na*/b BEGIN(INITIAL);\nb return B;", "b"), "no switch, so flex would loop")
	assert.Equal(t, []string{`? "b"`}, tokens(t, "%x S\n%%\n\"\"/b if (x) BEGIN(S);", "b"))

	const held = "%x S\n%%\na { yymore(); BEGIN(S); }\nb return B;\n<S>c*/"
	assert.Equal(t, []string{`A "a"`, `B "b"`}, tokens(t, held+"b BEGIN(0); return A;", "ab"))
	assert.Equal(t, []string{`? "ab"`}, tokens(t, held+"b+ BEGIN(0); return A;", "ab"), "it is not known where the held text ends")
	assert.Len(t, deciding(t, held+"b+ BEGIN(0); return A;"), 1)
}

func TestAdditions(t *testing.T) {
	const specification = `%x C
%s D
%%
[0-9]+		{ yylval = atoi(yytext); return NUMBER; }
<D>"+"		|
<C>"-"		{ n++; return yytext[0]; }
"/*"		{ depth = 1; BEGIN(C); }
<C>"*/"		{ if (--depth == 0) BEGIN(INITIAL); }
`
	var asked, seen []string
	file, err := lexfile.Parse("", specification, lexfile.Additions(func(code lexfile.Code) func(*lexer.Action[string]) {
		asked = append(asked, fmt.Sprintf("%v %q %v", code.States(), code.Kind, code.Decides))
		return func(a *lexer.Action[string]) {
			seen = append(seen, a.Kind()+" "+a.State())
			if code.Decides && slices.Contains(code.States(), "C") {
				a.Begin(lexer.Initial)
			}
		}
	}))
	require.NoError(t, err)
	assert.Empty(t, file.NotRun)
	assert.Equal(t, []string{`[D INITIAL] "NUMBER" false`, `[C D] "?" false`, `[D INITIAL] "" false`, `[C] "" true`}, asked)
	assert.Equal(t, []string{`NUMBER "1"`, `'-' "-"`, `NUMBER "2"`}, lexertest.Tokens(lexer.Compile(file.Rules).ScanString("1/*-*/2")))
	assert.Equal(t, []string{"NUMBER INITIAL", " C", "'-' C", " C", "NUMBER INITIAL"}, seen)
}

func TestWarnings(t *testing.T) {
	for specification, want := range map[string]string{
		"%%\n[a-z]+ if (c) REJECT;\nif REJECT;\nif return IF;": "[]",
		"%%\na REJECT;\n. ;\nb if (c) return B;":               "[f.l:4:1: rule 3 (`b`) can never match: rule 2 (`.`) comes first and also matches \"b\"]",
		"%%\n[ \t]* ;\n[0-9]* return NUMBER;\n\\n ;\n^x*$ ;":   "[]",
		"%%\nx*$ ;\n\\n ;":                "[f.l:2:1: rule 1 (`x*$`) also matches the empty string, which never makes a token]",
		"%x S\n%%\na+b ;\na*/b BEGIN(S);": "[]",
		"%x A B C D\n%%\na f();\nb BEGIN 2;\nc saved = C;\n%%\nf() { BEGIN(A); }": `[state "D" is never entered, unless by the caller or an action]`,
		"%x A\n #define GO if (x) BEGIN(A)\n%%\na GO;":                            "[]",
		"%%\n%s A;\n%%\na => (if x then YYBEGIN A else (); REJECT());\na => (B);": "[]",
	} {
		assert.Equal(t, want, fmt.Sprint(compile(t, specification).Warnings()), specification)
	}
}
