package main

import (
	"math/rand/v2"
	"strconv"
	"strings"
	"testing"
	"testing/iotest"
	"text/template"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/lexer/lexer"
	"github.com/lexer/lexer/internal/effort"
)

var (
	delimiters = [][2]string{
		{"{{", "}}"}, {"<%", "%>"}, {"[[", "]]"}, {"(*", "*)"}, {"${", "}"}, {`\(`, `\E`}, {"«", "»"},
		{"%%", "%%"}, {"|", "|"}, {"§", "§"}, {"<!--", "-->"}, {"{space}", "{left}"}, {"/", "/"},
	}
	testVariables = variables{"who": {"Zoë"}, "iffy": {"a", "", "b"}, "none": nil}
)

// spaced makes text/template print a list as this language does.
type spaced []string

func (s spaced) String() string { return strings.Join(s, " ") }

// A dialect is one pair of delimiters, with its lexer.
type dialect struct {
	left, right string
	lex         *lexer.Lexer[Kind]
}

func dialects(t *testing.T) []dialect {
	var all []dialect
	for _, pair := range delimiters {
		lex, err := newLexer(pair[0], pair[1])
		require.NoError(t, err)
		all = append(all, dialect{pair[0], pair[1], lex})
	}
	return all
}

// compare checks a template against text/template, to which each variable is a
// function. It reports whether the template is valid.
func (d dialect) compare(t *testing.T, source string) bool {
	t.Helper()
	source = strings.NewReplacer("{{", d.left, "}}", d.right).Replace(source)
	functions := template.FuncMap{}
	for name, items := range testVariables {
		functions[name] = func() spaced { return items }
	}
	reference, wantErr := template.New("").Delims(d.left, d.right).Funcs(functions).Parse(source)
	nodes, err := parse(d.lex, strings.NewReader(source))
	if wantErr != nil {
		require.Error(t, err, "%q: %v", source, wantErr)
		return false
	}
	require.NoError(t, err, "%q", source)

	var want, got strings.Builder
	require.NoError(t, reference.Execute(&want, ""), "%q", source)
	require.NoError(t, testVariables.execute(&got, nodes, ""), "%q", source)
	require.Equal(t, want.String(), got.String(), "%q", source)
	return true
}

func TestNoWarnings(t *testing.T) {
	for _, d := range dialects(t) {
		assert.Empty(t, d.lex.Warnings(), "%s %s", d.left, d.right)
	}
}

func TestWrittenTemplates(t *testing.T) {
	valid := []string{
		"", "plain\r\n", "{{who}}", "{{ who }}{{iffy}}{{none}}.",
		"\ufeff{{who}}", "\xff\xfe{{who}}\x00\xff",
		"a \r\n\t{{- who -}} \r\n b", "a {{who -}} {{- who}} b", "a {{-\nwho \t-}}\n", "a\f\u00a0 {{- who -}} \f",
		`{{"}}"}}`, `{{"a\" -}} {{\n"}}`, `{{"/*"}} "{{"\u00e9"}}`,
		"a {{/* }} \"\n{{ **/}} b", "a {{- /**/ -}} b",
		"{{if who}}a{{end}}", "{{if none}}a{{else}}b{{end}}", `{{if ""}}a{{end}}`,
		"{{range iffy}}<{{if .}}{{.}}{{else}}-{{end}}>{{end}}",
		"{{range iffy}}{{range who}}{{.}}{{end}}{{range none}}x{{else}}{{.}}{{end}}{{end}}",
	}
	invalid := []string{
		"{{", "{{who", `{{"a}}`, "{{/* a }}", "{{-who}}", `{{"\q"}}`, "{{if}}{{end}}", "{{if who}}",
		"{{end}}", "{{else}}", "{{if who}}{{else}}{{else}}{{end}}", "{{if who}}{{end who}}",
	}
	for _, d := range dialects(t) {
		for _, source := range valid {
			if d.right == `\E` && strings.Contains(source, `"`) {
				continue // in a string, this closer would be an escape
			}
			assert.True(t, d.compare(t, source), "%q with %s", source, d.left)
		}
		for _, source := range invalid {
			assert.False(t, d.compare(t, source), "%q with %s", source, d.left)
		}
	}
}

// A generator writes random templates with the delimiters {{ and }}.
type generator struct {
	*rand.Rand
	dialect
}

func (g generator) pick(choices ...string) string { return choices[g.IntN(len(choices))] }

func (g generator) action(code string) string {
	return g.pick("{{", "{{ ", "{{- ", "{{-\r\n") + code + g.pick("}}", "\n}}", " -}}", " \t-}}")
}

func (g generator) value() string {
	return g.pick("who", "iffy", "none", ".", `""`, strconv.Quote(g.right), strconv.Quote(`" -`+g.right+g.left))
}

func (g generator) template(depth int) string {
	var b strings.Builder
	for range g.IntN(6) {
		switch choice := g.IntN(6); {
		case choice == 0:
			b.WriteString(g.action(g.value()))
		case choice == 1:
			b.WriteString(g.pick("{{", "{{- ") + "/*" + g.pick("", "*", "\n", `"`, "{{ x") + "*/" + g.pick("}}", " -}}"))
		case choice == 2 && depth > 0:
			b.WriteString(g.action(g.pick("if "+g.value(), "range "+g.pick("who", "iffy", "none"))))
			b.WriteString(g.template(depth - 1))
			if g.IntN(2) == 0 {
				b.WriteString(g.action("else") + g.template(depth-1))
			}
			b.WriteString(g.action("end"))
		default:
			halfOpener := string([]rune(g.left)[:len([]rune(g.left))/2])
			b.WriteString(g.pick("a", "é", " ", "\t", "\n", "\r\n", "\f", "- ", `"`, "\xff", "\ufeff", halfOpener+" "))
		}
	}
	return b.String()
}

func TestRandomTemplates(t *testing.T) {
	cases := effort.Cases(300)
	ran := 0
	for seed, d := range dialects(t) {
		g := generator{rand.New(rand.NewPCG(uint64(seed), 0)), d}
		for range cases {
			if d.compare(t, g.template(3)) {
				ran++
			}
		}
	}
	assert.Equal(t, cases*len(delimiters), ran)
	assert.Greater(t, ran, cases)
}

func TestRun(t *testing.T) {
	in := iotest.OneByteReader(strings.NewReader("«range pet -» Hi, «.»! «end»«if owner»?«end»"))
	got, err := run(in, "«", "»", []string{"pet=Rex", "owner=", "pet=a=b"})
	require.NoError(t, err)
	assert.Equal(t, "Hi, Rex! Hi, a=b! ", got)
}

func TestMessages(t *testing.T) {
	for source, want := range map[string]string{
		"a {{\"b}}\n":                     "1:5: unterminated string",
		"a\r\n{{/* b }}":                  "2:3: unterminated comment",
		`{{"\q"}}`:                        "1:3: invalid escape in string",
		"{{range x}}{{y}}{{end}}":         "1:14: no variable y",
		"{{x x}}":                         `1:5: expected closing delimiter, found name "x"`,
		"{{if}}":                          `1:5: expected a value, found closing delimiter "}}"`,
		"{{@}}":                           `1:3: unexpected "@" in state "code"`,
		"a {{x":                           `1:6: unexpected end of input in state "code", entered at 1:3`,
		"a {{if x}}":                      "1:5: if without end",
		"{{end}}":                         "1:3: end without if or range",
		"{{if x}}{{else}}{{else}}{{end}}": "1:3: if with a second else",
	} {
		_, err := run(strings.NewReader(source), "{{", "}}", []string{"x=1"})
		assert.EqualError(t, err, want, "%q", source)
	}
}

func TestBadArguments(t *testing.T) {
	for _, delimiter := range []string{"", " }", "end", `">`, ".)"} {
		_, err := run(strings.NewReader(""), "{{", delimiter, nil)
		assert.ErrorContains(t, err, "must start with a symbol", "%q", delimiter)
	}
	_, err := run(strings.NewReader(""), "{{", "}}", []string{"x"})
	assert.EqualError(t, err, `argument "x" is not of the form name=item`)
}
