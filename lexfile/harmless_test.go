package lexfile_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
)

// checkDoubt checks that harmless code is not doubted, and that we give flex's outcome, want.
// Other code must be doubted, and our outcome without that code must differ from flex's.
func checkDoubt(t *testing.T, specification, input string, want outcome, harmless bool) {
	t.Helper()
	assert.Equal(t, harmless, ourOutcome(compile(t, specification), input) == want, "%s\nflex gives %v", specification, want)
	assert.Equal(t, harmless, deciding(t, specification) == nil, specification)
}

func TestActionsAgainstFlex(t *testing.T) {
	t.Parallel()
	const head = `%option prefix="cfg"
%{
#include <assert.h>
#define NEED(x) do { if (!(x)) exit(1); } while (0)
#define SHORTEN cfgleng--
int depth;
char *p, *q, *list[2];
char *alloc(int n) { return depth ? p : 0; }
struct { char *text; } value, *v = &value;
void close_one(void) { if (!depth) exit(1); depth--; }
void quit_at_top(void) { if (!depth) exit(0); }
void check_depth(void) { if (!depth) die(); }
void grow(void) { if (!depth) { p = realloc(0, 8 * (depth + 1)); if (!p) exit(1); } }
void include(void) { cfg_scan_string("77"); }
int is_dup(char *s) { return 1; }
int cfgless(int n) { return n; }
int cfgwrap(void) { return 1; }
int wordwrap(void) { return 0; }
%}
%%
[0-9] return D;
`
	cases := []struct {
		action   string
		harmless bool
	}{
		{`cfg_scan_string("77");`, false},
		{`include();`, false},
		{`cfgpush_buffer_state(cfg_scan_bytes("77", 2));`, false},
		{`cfg_flush_buffer(YY_CURRENT_BUFFER);`, false},
		{`cfgrestart(stdin);`, false},
		{`cfgleng--; return A;`, false},
		{`SHORTEN; return A;`, false},
		{`cfgleng >>= 1; return A;`, false},
		{`(cfgleng)--; return A;`, false},
		{`int *length = &cfgleng; --*length; return A;`, false},
		{`cfg_init_buffer(YY_CURRENT_BUFFER, stdin);`, false},
		{`depth = 1 & cfgleng; depth += cfgleng >= 1; p = &cfgtext[1]; if (cfgleng) ++depth; return A;`, true},
		{`cfgtext++; return A;`, false},
		{`return cfgleng + 64;`, false},
		{`cfgless(1); p = cfgtext; return A;`, true},
		{`yyless(cfgleng - 1); return A;`, true},

		{`if (!depth) exit(1); depth--;`, false},
		{`if (p == NULL) exit(1);`, false},
		{`if (!p) die();`, false},
		{`NEED(depth);`, false},
		{`assert(depth > 0); depth--;`, false},
		{`p = alloc(1); if (!p) exit(1);`, false},
		{`list[depth++] = malloc(1); if (!list[depth++]) exit(1);`, false},
		{`close_one();`, false},
		{`quit_at_top();`, false},
		{`check_depth();`, false},
		{`if (is_dup(yytext)) exit(1);`, false},
		{`if (!fopen(yytext, "r")) exit(1);`, false},
		{`p = malloc(1); if (!q) exit(1);`, false},
		{`p = malloc(1); if (p) exit(1);`, false},
		{`p = malloc(1); if (p != NULL) exit(1);`, false},
		{`p = calloc(1, 1); if (!*p) exit(1);`, false},
		{`p = malloc(1); if (!p || !depth) exit(1);`, false},
		{`p = malloc(1); if (!p) depth++; else exit(1);`, false},
		{`p = malloc(1); p = q; if (!p) exit(1);`, false},
		{`if (depth) p = malloc(1); if (!p) exit(1);`, false},
		{`if (!depth) depth++; else p = malloc(1); if (!p) exit(1);`, false},
		{`p = depth ? malloc(1) : 0; if (!p) exit(1);`, false},
		{`p = strchr(strdup(yytext), '!'); if (!p) exit(1);`, false},
		{`p = malloc(1); do { if (!p) exit(1); p = 0; } while (depth++ < 1);`, false},
		{`if ((p = malloc(1)) == NULL || q == NULL) exit(1);`, false},
		{`p = malloc(1); if (!p) exit(1); return A;`, true},
		{`char *s = (char *) malloc(sizeof(char) * (yyleng + 1)); if (NULL == s) { die(); } return A;`, true},
		{`v->text = strdup(yytext); if (v->text == 0) abort();`, true},
		{`if (!(p = strdup(yytext))) exit(1);`, true},
		{`if ((p = cfgalloc(1)) == NULL) return B; return A;`, true},
		{`p = malloc(1); NEED(p);`, true},
		{`p = malloc(1); assert(p != NULL);`, true},
		{`p = malloc(1); if (p == (char *) NULL) exit(1);`, true},
		{`grow();`, true},
	}
	rules := make([]string, len(cases))
	for i, c := range cases {
		rules[i] = fmt.Sprintf("\\x%x. { %s }\n", 0x80+i, c.action)
	}
	program, _ := generate(t, head+strings.Join(rules, ""))
	for i, c := range cases {
		input := string([]byte{'1', byte(0x80 + i), '2', '3'})
		checkDoubt(t, head+rules[i], input, flexOutcome(program, input), c.harmless)
	}
}

func TestInputHooksAgainstFlex(t *testing.T) {
	t.Parallel()
	const (
		putOne = "if (c == EOF) r = 0; else { b[0] = c; r = 1; }"
		rules  = "\n%}\n%%\n[a-z] return LOWER;\n.|\\n return OTHER;\n"
		input  = "aB-c\nd\xff-e"
	)
	cases := []struct {
		body     string
		harmless bool
	}{
		{"int c = getchar(); if (c == EOF) r = 0; else { b[0] = fold[c]; r = 1; }", false},
		{"int c = getchar(); if (c != EOF) c = fold[c]; " + putOne, false},
		{"int c = getchar(); if (c != EOF) c = *(fold + c); " + putOne, false},
		{"int c = getchar(); if (c == dash) c = n; " + putOne, false},
		{"r = fread(b, 1, max, yyin); for (n = 0; n < r; n++) b[n] = fold[(unsigned char) b[n]];", false},
		{"r = fread(b, 1, 1, yyin); *b = fold[(unsigned char) *b];", false},
		{"int c; do c = getchar(); while (c == dash); " + putOne, false},
		{"int c; while ((c = getchar()) != EOF && drop[c]); " + putOne, false},
		{"int c; for (n = 0; n <= 1; n++) c = getchar(); " + putOne, false},
		{"int c; getchar(); c = getchar(); " + putOne, false},
		{"int c; r = 0; while (r < max && (c = getchar()) != EOF) if (c != dash) b[r++] = c;", false},
		{"int c; r = 0; while (r < max && (c = getchar()) != EOF) { if (n++ & 1) b[r++] = c; }", false},
		{"int c; r = 0; while (r < max && (c = getchar()) != EOF) { b[r++] = c; if (c == '-') r--; }", false},
		{"int c; r = 0; while (r < max && (c = getchar()) != EOF) { b[r] = c; if (c == '-') r++; }", false},
		{"int c; r = 0; while ((c = getchar()) != EOF && r < 1) b[r++] = c;", false},
		{"int c; r = 0; while ((c = getchar()) != EOF) { b[0] = c; r = 1; }", false},
		{"do r = fread(b, 1, 1, yyin); while (r && *b == dash);", false},
		{"r = fread(b, 1, max, yyin); if (r) memmove(b, b + 1, --r);", false},
		{"r = fread(b, 1, max, yyin); if (r) r -= 1;", false},
		{"n = fread(b, 1, max, yyin); if (n) n -= 1; r = n;", false},
		{"r = fread(b, 1, max, yyin); b[0]++;", false},
		{"r = fgets(b, max, yyin) ? strlen(b) - 1 : 0;", false},
		{"r = fread(b, 1, 1, yyin); if (*b) r = 0;", false},
		{"int c; r = 0; while (r < max && (c = getchar()) != EOF) { if (c == '-') n++; else b[r++] = c; }", false},
		{"int c; r = 0; while (r < max && (c = getchar()) != EOF && c != '\\n') b[r++] = c;", false},
		{"int c = getchar(); if (c == '-') c = 0; " + putOne, false},
		{"char c = getchar(); " + putOne, false}, // the byte 0xff passes for EOF where char is signed
		{"int c = getchar(); n++; " + putOne, true},
		{"int c = getchar(); if (c == '\\n') n++; " + putOne, true},
		{"int c = getc(yyin); if (c == -1) r = 0; else { *b = (char) c; r = 1; total += r; }", true},
		{"int c = getchar(); ++n; (r) = (c < 0) ? YY_NULL : ((b)[0] = c, 1);", true},
		{"int c; if ((c = fgetc(yyin)) != -1) { b[0] = c; r = 1; } else r = 0;", true},
		{"int c = getchar(); n--; total += c == '\\n'; " + putOne, true},
		{"int c = getchar(); if (c == 10) { total++; n = 0; } else n++; " + putOne, true},
		{"int c = getchar(); r = c == (-1) ? 0 : (b[0] = c, 1);", true},
		{"int c = '*', i; for (i = 0; i < max && (c = getchar()) != EOF && c != '\\n'; ++i) b[i] = c; if (c == '\\n') b[i++] = c; r = i;", true},
		{"int c = getchar(); r = 0; if (c == -1) n = 1; else { b[0] = c; r = 1; }", true},
		{"b[0] = getchar(); r = !feof(stdin);", true},
		{"int c; r = 0; while (r < max && (c = getchar()) != -1) b[r++] = c;", true},
		{"int i, c; for (i = 0; i < max && (c = getchar()) != EOF; i++) { b[i] = c; n++; } r = i;", true},
		{"int c; for (r = 0; r < max;) { c = getchar(); if (c == EOF) break; b[r++] = c; if (c == '\\n') break; }", true},
		{"r = 0; do { int c = getchar(); if (c == EOF) break; b[r++] = c; } while (r < max);", true},
		{"r = fread(b, 1, max, yyin); n++; total += r;", true},
		{"while ((r = read(0, b, max)) == -1 && errno == EINTR);", true},
	}
	// One scanner has all the hooks, and its argument chooses one.
	all := `%{
int n, total, dash = '-';
char drop[256] = {['-'] = 1}, fold[256] = {['a'] = 'a', ['B'] = 'b'};
#define YY_INPUT(b, r, max) switch (atoi(argument)) {`
	for i, c := range cases {
		all += fmt.Sprintf(" \\\ncase %d: { %s } break;", i, strings.Replace(c.body, "char c =", "signed char c =", 1))
	}
	program, _ := generate(t, all+" }"+rules)
	for i, c := range cases {
		checkDoubt(t, "%{\n#define YY_INPUT(b, r, max) { "+c.body+" }"+rules, input, flexOutcome(program, input, fmt.Sprint(i)), c.harmless)
	}
}
