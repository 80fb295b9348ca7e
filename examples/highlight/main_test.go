package main

import (
	"go/scanner"
	"go/token"
	"html"
	"os"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func run(t *testing.T, source string, asHTML bool) (out, diagnostics string) {
	var o, d strings.Builder
	require.NoError(t, highlight(&o, &d, "<f>", source, asHTML))
	return o.String(), d.String()
}

func TestTerminal(t *testing.T) {
	const want = "\x1b[1;35mfunc\x1b[0m() \x1b[34mf\x1b[0m(\x1b[36m1e+3\x1b[0m) \x1b[2m/* é\x1b[0m\n\x1b[2m*/\x1b[0m\n"
	for _, source := range []string{
		"func() f(1e+3) /* é\n*/\n",
		"\ufefffunc() f(1e+3) /* é\r\n*/\r\n",
		"func() f(1e+3) /* é\r*/\r",
		"\xfe\xff" + strings.Replace(regexp.MustCompile(`(?s).`).ReplaceAllString("func() f(1e+3) /* é\n*/\n", "\x00$0"), "é", "\xe9", 1),
	} {
		out, diagnostics := run(t, source, false)
		assert.Equal(t, want, out)
		assert.Empty(t, diagnostics)
	}
}

func TestFileCannotDriveTheTerminal(t *testing.T) {
	out, _ := run(t, "//\x1b[2J\u009b\u202e", false)
	assert.Equal(t, "\x1b[2m//\ufffd[2J\ufffd\ufffd\x1b[0m", out)
}

func TestGoesOnThroughErrors(t *testing.T) {
	out, diagnostics := run(t, "a < @ \"\\q\" // \xff!\n\"<b>\nif", true)
	assert.Contains(t, out, "<title>&lt;f&gt;</title>")
	_, body, _ := strings.Cut(out, "<pre>\n")
	assert.Equal(t, `a &lt; <span class="error" title="unexpected &#34;@&#34;">@</span> `+
		`<span class="string">&#34;</span><span class="error" title="unknown escape">\q</span><span class="string">&#34;</span> `+
		`<span class="comment">// </span><span class="error" title="the text is not valid UTF-8">�</span><span class="comment">!</span>
<span class="error" title="unexpected end of line: `+"`&#34;`"+` is not closed">&#34;</span><span class="string">&lt;b&gt;</span>
<span class="keyword">if</span></pre>
`, body)
	assert.Equal(t, `<f>:1:5: unexpected "@"
<f>:1:8: unknown escape
<f>:1:15: the text is not valid UTF-8
<f>:2:5: unexpected end of line: `+"`\"`"+` is not closed
`, diagnostics)
}

func TestUnclosedKeepsItsColour(t *testing.T) {
	for _, c := range []struct{ source, out, fault string }{
		{"a /* if", "a \x1b[4;31m/\x1b[0m\x1b[2m* if\x1b[0m", `1:8: unexpected end of input: "/*" is never closed`},
		{"a `if", "a \x1b[4;31m`\x1b[0m\x1b[32mif\x1b[0m", "1:6: unexpected end of input: \"`\" is never closed"},
		{`a "if`, "a \x1b[4;31m\"\x1b[0m\x1b[32mif\x1b[0m", `1:6: unexpected end of input: "\"" is never closed`},
		{"a 'x\nb", "a \x1b[4;31m'\x1b[0m\x1b[32mx\x1b[0m\nb", `1:5: unexpected end of line: "'" is not closed`},
	} {
		out, diagnostics := run(t, c.source, false)
		assert.Equal(t, c.out, out)
		assert.Equal(t, "<f>:"+c.fault+"\n", diagnostics)
	}
}

func TestNoWarnings(t *testing.T) {
	assert.Empty(t, lex.Warnings())
}

func TestAgainstGoScanner(t *testing.T) {
	source, err := os.ReadFile("main.go")
	require.NoError(t, err)
	out, diagnostics := run(t, string(source), true)
	assert.Empty(t, diagnostics)
	_, body, _ := strings.Cut(out, "<pre>\n")
	assert.Equal(t, string(source)+"\n", html.UnescapeString(regexp.MustCompile(`<[^>]*>`).ReplaceAllString(body, "")))

	var want, got []string
	var s scanner.Scanner
	s.Init(token.NewFileSet().AddFile("", -1, len(source)), source, nil, scanner.ScanComments)
	for _, kind, text := s.Scan(); kind != token.EOF; _, kind, text = s.Scan() {
		if kind.IsKeyword() || kind == token.COMMENT || kind == token.INT {
			want = append(want, text)
		}
	}
	for _, m := range regexp.MustCompile(`"(?:keyword|comment|number)">([^<]*)`).FindAllStringSubmatch(body, -1) {
		got = append(got, html.UnescapeString(m[1]))
	}
	assert.Equal(t, want, got)
}
