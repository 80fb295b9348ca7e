package lexfile_test

import (
	"encoding/hex"
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/lexer/lexer"
	"github.com/lexer/lexer/inspect"
	"github.com/lexer/lexer/internal/effort"
	"github.com/lexer/lexer/internal/workload"
	"github.com/lexer/lexer/lexfile"
)

// harness prints each token of a generated scanner, and each ECHO, on a line.
const harness = `
#include <stdio.h>
enum { FIRST = 255, %s };
static const char *names[] = { %s };
static const char *argument;
static void show(int kind);
#define ECHO show(0)
/* As if from a header. */
#define TOKEN_OF(kind) return kind
#define RETURN_IF(test, kind) if (test) return kind
#define enter(state) BEGIN(state)
#define die() exit(1)
#define COUNT (void) 0
#define yyerror(message) exit(1)
#define yybegin(state) BEGIN(state) /* flex has it after 2.6.4 */
#include "scan.c"
#if !defined(yywrap) && !defined(OWN_YYWRAP)
int yywrap(void) { return 1; }
#endif
static void show(int kind) {
	static int count;
	if (++count > 1000000) abort(); /* the specification loops */
	if (kind > FIRST || kind == 0) printf("%%s ", kind ? names[kind - FIRST - 1] : "ECHO");
	else printf("'%%c' ", kind);
	int length = yy_c_buf_p == yytext ? 0 : yyleng; /* at the end of input, yyleng counts a NUL */
	for (int i = 0; i < length; i++) printf("%%02x", (unsigned char)yytext[i]);
	printf("\n");
}
int main(int count, char **arguments) {
	argument = arguments[1];
	for (int kind; (kind = yylex());) show(kind);
	return 0;
}
`

// generate builds flex's scanner for a specification. It returns the program and
// flex's warnings.
func generate(t *testing.T, specification string) (program, warnings string) {
	for _, tool := range []string{"flex", "cc"} {
		if _, err := exec.LookPath(tool); err != nil {
			t.Skip(tool, " is not installed")
		}
	}
	names := []string{"UNUSED"}
	for _, m := range regexp.MustCompile(`(?:return \(?|TOK\(|TOKEN_OF\()([A-Z]\w*)`).FindAllStringSubmatch(specification, -1) {
		if !slices.Contains(names, m[1]) {
			names = append(names, m[1])
		}
	}
	dir := t.TempDir()
	main := fmt.Sprintf(harness, strings.Join(names, ", "), `"`+strings.Join(names, `", "`)+`"`)
	require.NoError(t, os.WriteFile(filepath.Join(dir, "main.c"), []byte(main), 0o666))
	require.NoError(t, os.WriteFile(filepath.Join(dir, "scan.l"), []byte(specification), 0o666))
	for _, args := range [][]string{{"flex", "-o", "scan.c", "scan.l"}, {"cc", "-w", "-pipe", "-o", "scan", "main.c"}} {
		cmd := exec.Command(args[0], args[1:]...)
		cmd.Dir, cmd.Env = dir, append(os.Environ(), "LC_ALL=C")
		out, err := cmd.CombinedOutput()
		require.NoError(t, err, "%s\n%s", out, specification)
		warnings += string(out)
	}
	return filepath.Join(dir, "scan"), warnings
}

// compare checks that flex and we give the same tokens, and fail at the same token.
func compare(t *testing.T, program, specification string, inputs ...string) {
	lex := compile(t, specification)
	for _, input := range inputs {
		require.Equal(t, flexOutcome(program, input), ourOutcome(lex, input), "%s\ninput %.200q", specification, input)
	}
}

// An outcome is the tokens of a scan, as the harness prints them, and whether it failed.
type outcome struct {
	tokens string
	failed bool
}

func flexOutcome(program, input string, arguments ...string) outcome {
	cmd := exec.Command(program, arguments...)
	cmd.Stdin = strings.NewReader(input)
	out, err := cmd.Output()
	return outcome{string(out), err != nil}
}

func ourOutcome(lex *lexer.Lexer[string], input string) outcome {
	tokens, err := lex.Scan(strings.NewReader(input)).Collect()
	var out strings.Builder
	for _, token := range tokens {
		fmt.Fprintf(&out, "%s %s\n", token.Kind, hex.EncodeToString([]byte(token.Text)))
	}
	return outcome{out.String(), err != nil}
}

func TestWrittenSpecificationsAgainstFlex(t *testing.T) {
	t.Parallel()
	path, err := workload.GoSource("runtime/cgo")
	require.NoError(t, err)
	files, err := filepath.Glob(filepath.Join(path, "*.[ch]"))
	require.NoError(t, err)
	require.NotEmpty(t, files)
	var sources strings.Builder
	for _, name := range files[:max(effort.Size(len(files)), 1)] {
		sources.WriteString(read(t, name))
	}

	for name, inputs := range map[string][]string{
		"count.l":  {"", "one\ntwo é\r\n\x00three"},
		"card.l":   {"1234 5678 9012 3456\n1234-5678-90123456\n1234 5678\n 1234567890123456\n12345678901234567\n\n1234567890123456\r\n1234567890123456"},
		"c.l":      {sources.String(), "x = L'\\'' + 1.e3f + .5 - 0xFFul @ <% u8\"a\\\n\" %> /* open"},
		"macros.l": {"if 12 -- a <<x>> ab! b?"},
		"empty.l":  {"#x y\n#\na@b @ 1@2 %a %%b ~ ~x~\n#z\n"},
		"layout.l": {"ab1c;def;gh"},
		"actions.l": {
			"Again-and twice glue-glue-on both ways tail7 !!hey !\n> a > QaA\x00 qaa\x00 é",
			"again-again-1 !",
		},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			specification := read(t, filepath.Join("testdata", name))
			program, _ := generate(t, specification)
			compare(t, program, specification, inputs...)
		})
	}
}

type generator struct {
	*rand.Rand
	posix bool // the specification is posix-compat, under which flex has no (? groups
}

func (g generator) pick(choices ...string) string { return choices[g.IntN(len(choices))] }

func (g generator) character() string {
	if !g.posix && g.IntN(25) == 0 {
		return `(?s:.)`
	}
	return g.pick("a", "a", "b", "b", "c", "A", `\n`, `\ b`, `"a"`, `\x61`, `\142`, `\0`, `\xe9`, `\-`, "-", "]", ".",
		`[ab]`, `[^a]`, `[a-c]`, `[]a]`, `[b-]`, `[^\n ]`, `[@-B]`, `[[:upper:]]`, `[[:^alpha:]c]`, `[[:alpha:]]{-}[a]`, `[a]{+}[[:cntrl:]]`)
}

// pattern returns a pattern that does not match the empty string.
func (g generator) pattern(depth int) string {
	if depth == 0 {
		return g.pick(g.character(), g.character(), g.character(), g.character(), "{D}", "{E}", `"ab"`, `"b a"`, "a^", "$a")
	}
	a, b := g.pattern(depth-1), g.pattern(g.IntN(depth))
	if !g.posix && g.IntN(4) == 0 {
		return g.pick("(?i:"+a+")", "(?-i:"+a+")", "(?x: "+g.character()+" /* c */ "+g.character()+" )", a+"(?#c)"+b)
	}
	return g.pick(a+b, a+b, a+"|"+b, "("+a+"|"+b+")", "("+a+")"+g.pick("+", "{2}", "{1,3}", "{2,}"), a+g.character()+"+", a+"{1,2}",
		a+"("+b+")"+g.pick("*", "?"))
}

func (g generator) specification() string {
	option := g.pick("", "", "caseless", "nodefault")
	if g.posix {
		option = "posix-compat"
	}
	var s strings.Builder
	fmt.Fprintf(&s, "%%option stack %s\n%%s S\n%%x X\nD %s|b\nE {D}%s\n%%%%\n",
		option, g.character(), g.character())
	gives := g.IntN(3) == 0 // flex's ^ takes no notice of yyless
	for i := range 2 + g.IntN(7) {
		pattern := g.pattern(g.IntN(4))
		if !gives {
			pattern = g.pick("", "", "", "^") + pattern
		}
		action := g.pick("", "", "", "BEGIN(S);", "BEGIN X;", "BEGIN(INITIAL);", "yy_push_state(X);", "yy_push_state(S); yy_pop_state();")
		if gives {
			action += g.pick("", "yyless(1);", "ECHO; yyless(1);", "yymore();")
		}
		action += g.pick("", "ECHO;", fmt.Sprintf("return T%d;", i), fmt.Sprintf("return T%d;", i), "return '+';")
		fmt.Fprintf(&s, "%s%s%s\t%s\n", g.pick("", "", "", "<S>", "<X>", "<*>", "<INITIAL,X>"), pattern,
			g.pick("", "", "", "", "$", "/"+g.character(), "/c+"), g.pick(action, "{ "+action+" }"))
	}
	if g.IntN(2) == 0 { // a head that may be empty, with a way out of its state
		fmt.Fprintf(&s, "<X>%s/%s\tBEGIN(INITIAL); %s\n", g.pick(`""`, "c*", "(ab)?"), g.pick(g.character(), `"ab"`), g.pick("", "return EMPTY;"))
	}
	// The last byte of each input is a token, so that yymore has nothing left over.
	return strings.Replace(s.String(), "%%\n", "%%\n<*>#\treturn LAST;\n", 1)
}

func (g generator) input() string {
	var s strings.Builder
	for range g.IntN(200) {
		s.WriteString(g.pick("a", "a", "a", "b", "b", "c", "A", "B", " ", "\n", "\r", "-", "]", "^", "$", "\x00", "\xe9"))
	}
	return s.String() + "#"
}

func TestRandomSpecificationsAgainstFlex(t *testing.T) {
	t.Parallel()
	const inputsEach = 4
	var built, compared atomic.Int64 // specifications built, and inputs compared
	t.Cleanup(func() {
		assert.GreaterOrEqual(t, compared.Load(), built.Load()*inputsEach*3/4, "too many inputs were passed over")
	})
	for seed := range uint64(effort.Cases(12)) {
		t.Run(strconv.Itoa(int(seed)), func(t *testing.T) {
			t.Parallel()
			g := generator{rand.New(rand.NewPCG(seed, 0)), seed%6 == 0}
			var specification, program, warnings string
			// Flex may split "dangerous" trailing context wrongly, so another specification is drawn.
			for draws := 0; draws == 0 || strings.Contains(warnings, "dangerous trailing context"); draws++ {
				require.Less(t, draws, 10, "too many specifications were passed over")
				specification = g.specification()
				program, warnings = generate(t, specification)
			}
			built.Add(1)
			lex := compile(t, specification)
			var inputs []string
			for range inputsEach {
				inputs = append(inputs, g.input())
			}
			if strings.Contains(specification, "yymore") {
				// A match that takes in the # may join it to nothing, and flex drops that.
				inputs = slices.DeleteFunc(inputs, func(input string) bool {
					tokens, _ := lex.ScanString(input).Collect()
					return len(tokens) == 0 || tokens[len(tokens)-1].Kind != "LAST"
				})
			}
			compare(t, program, specification, inputs...)
			compared.Add(int64(len(inputs)))

			// We see every rule that flex says cannot be matched.
			var hidden []string
			for _, w := range lex.Warnings() {
				if w.Problem == inspect.NeverMatches {
					hidden = append(hidden, strings.Split(w.String(), ":")[1])
				}
			}
			for _, m := range regexp.MustCompile(`:(\d+): warning, rule cannot be matched`).FindAllStringSubmatch(warnings, -1) {
				assert.Contains(t, hidden, m[1], specification)
			}
		})
	}
}

func read(t testing.TB, name string) string {
	text, err := os.ReadFile(name)
	require.NoError(t, err)
	return string(text)
}

func compile(t *testing.T, specification string, options ...lexfile.Option) *lexer.Lexer[string] {
	t.Helper()
	file, err := lexfile.Parse("f.l", specification, options...)
	require.NoError(t, err, specification)
	lex := lexer.Compile(file.Rules)
	require.NoError(t, lex.Err(), specification)
	return lex
}
