package main

import (
	"bufio"
	"io"
	"os"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func inScratch(t *testing.T) {
	t.Chdir(t.TempDir())
	for name, text := range map[string]string{
		"ok.l":     "%%\n[a-z]+\treturn WORD;\n\"<\"\treturn '<';\n[ \\r\\n]\n",
		"strict.l": "%option nodefault\n%%\na\t{ n++; return A; }\n",
		"odd.l":    "%x S\n%%\n[a-z]+\treturn WORD;\nif\treturn IF;\n<S>.\t;\n",
		"nest.l":   "%x C\n%%\n\"/*\" { depth = 1; BEGIN(C); }\n<C>\"*/\" { if (--depth == 0) BEGIN(INITIAL); }\n<C>.|\\n ;\n[a-z]+ return WORD;\n",
		"entry.l":  "%x S\n%%\n\tif (first) BEGIN(S);\n<*>a return A;\n",
		"bad.l":    "%%\n(a\t;\n",
		"a.txt":    "a",
		"b.txt":    "\ufeffab",
	} {
		require.NoError(t, os.WriteFile(name, []byte(text), 0o666))
	}
}

func TestCommands(t *testing.T) {
	inScratch(t)
	const (
		effect   = "nest.l:3:8: code is not run: depth = 1;\n"
		deciding = "nest.l:4:11: code is not run: if (--depth == 0) BEGIN(INITIAL); (may decide the tokens)\n"
		doubt    = `1:5: "*/" is up to code that is not run, at nest.l:4:11`
	)
	for _, c := range []struct {
		args, stdin    string
		code           int
		stdout, stderr string // ending in ... if only the start is given
	}{
		{"scan ok.l", "ab\r\n<", 0, "1:1\tWORD\t\"ab\"\n2:1\t'<'\t\"<\"\n", ""},
		{"scan -json ok.l", " <\xe9", 0, `{"kind":"'<'","text":"<","line":1,"column":2,"offset":1}` + "\n" +
			`{"kind":"ECHO","text":"\ufffd","line":1,"column":3,"offset":2,"hex":"e9"}` + "\n", ""},
		{"scan -json ok.l b.txt", "", 0, `{"kind":"WORD","text":"ab","line":1,"column":1,"offset":3}` + "\n", ""},
		{"scan ok.l -", "a", 0, "1:1\tWORD\t\"a\"\n", ""},
		{"scan -raw ok.l b.txt", "", 0, "1:1\tECHO\t\"\\xef\"\n...", ""},
		{"scan -encoding UTF-16LE ok.l", "a\x00", 0, "1:1\tWORD\t\"a\"\n", ""},
		{"scan strict.l b.txt none.txt a.txt", "", 1, "b.txt:1:1\tA\t\"a\"\na.txt:1:1\tA\t\"a\"\n",
			"b.txt:1:2: unexpected \"b\"\nab\n ^\nopen none.txt: ..."},
		{"scan bad.l", "", 1, "", "bad.l:2:1: missing closing )\n"},
		{"check strict.l", "", 0, "strict.l: NFA: 2 states; DFA: 2; minimized: 2; byte classes: 2\n", ""},
		{"check nest.l", "", 0, "nest.l: NFA...", deciding},
		{"check -effects nest.l", "", 0, "nest.l: NFA...", deciding + effect},
		{"scan nest.l", "a/*x*/b*/", 0, "1:1\tWORD\t\"a\"\n1:5\t?\t\"*/\"\n1:8\t?\t\"*/\"\n", deciding + doubt + ": from here on, the tokens may be wrong\n"},
		{"scan -strict nest.l", "a/*x*/b", 1, "1:1\tWORD\t\"a\"\n", deciding + doubt + "\n"},
		{"scan -strict nest.l", "a", 0, "1:1\tWORD\t\"a\"\n", deciding},
		{"scan -strict entry.l", "a", 1, "", "entry.l:3:2: code is not run: if (first) BEGIN(S); (may decide the tokens)\n" +
			"entry.l:3:2: any token may be up to this code, which is not run\n"},
		{"convert -package words nest.l", "", 0, "package words\n...", deciding},
		{"convert bad.l", "", 1, "", "bad.l:2:1: missing closing )\n"},
		{"convert -package 1 ok.l", "", 2, "", `invalid value "1" for flag -package: "1" cannot be the name of a Go package...`},
		{"check odd.l", "", 1, "odd.l: NFA: ...", "odd.l:4:1: rule 2 (IF) can never match: rule 1 (WORD) comes first and also matches \"if\"\n" +
			"odd.l: state \"S\" is never entered, unless by the caller or an action\n"},
		{"dot -stage nfa ok.l", "", 0, "digraph lexer {...", ""},
		{"explain odd.l if", "", 0, `"if" at offset 0 in state INITIAL: rule 1 (WORD) wins: it comes before rule 2 (IF)...`, ""},
		{"explain -state S odd.l", "\ufeffi", 0, `"i" at offset 0 in state S: rule 3 (Skip) wins...`, ""},
		{"explain -state T odd.l x", "", 1, "", "unknown state \"T\"\n"},
		{"", "", 2, "", "Lexer runs..."},
		{"-h", "", 0, "Lexer runs...", ""},
		{"scan -h", "", 0, "", "usage: lexer scan..."},
		{"help dot", "", 0, "", "usage: lexer dot..."},
		{"scan", "", 2, "", "usage: lexer scan..."},
		{"check ok.l ok.l", "", 2, "", "usage: lexer check..."},
		{"dot -stage x ok.l", "", 2, "", `invalid value "x" for flag -stage...`},
		{"scan -encoding x ok.l", "", 2, "", `invalid value "x" for flag -encoding...`},
		{"lint", "", 2, "", `lexer: unknown command "lint"...`},
	} {
		var stdout, stderr strings.Builder
		assert.Equal(t, c.code, run(strings.Fields(c.args), &job{stdin: strings.NewReader(c.stdin), stdout: &stdout, stderr: &stderr}), c.args)
		for _, pair := range [][2]string{{c.stdout, stdout.String()}, {c.stderr, stderr.String()}} {
			want, got := pair[0], pair[1]
			if start, ok := strings.CutSuffix(want, "..."); ok {
				want, got = start, got[:min(len(got), len(start))]
			}
			assert.Equal(t, want, got, c.args)
		}
	}
}

func TestScanAnswersEachLineAtOnce(t *testing.T) {
	inScratch(t)
	stdin, typing := io.Pipe()
	screen, stdout := io.Pipe()
	done := make(chan int)
	go func() { done <- run([]string{"scan", "ok.l"}, &job{stdin: stdin, stdout: stdout, stderr: io.Discard}) }()
	_, err := io.WriteString(typing, "a\n")
	require.NoError(t, err)
	line, err := bufio.NewReader(screen).ReadString('\n')
	require.NoError(t, err)
	assert.Equal(t, "1:1\tWORD\t\"a\"\n", line)
	typing.Close()
	assert.Zero(t, <-done)
}
