package scan_test

import (
	"io"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/lexer/lexer"
	"github.com/lexer/lexer/internal/heap"
	"github.com/lexer/lexer/lexertest"
)

func indented() *rules {
	return newRules().Skip(`[ \t\f]+`).Skip(`\\\r?\n`).Skip(`#[^\r\n]*`).Token(";", `\r\n?|\n`).
		Token("w", `\w+`).Literal("(", "(").Literal(")", ")").
		Indentation(lexer.Indentation[string]{Newline: ";", Indent: "{", Dedent: "}", Open: []string{"("}, Close: []string{")"}})
}

// kinds checks the kinds of the tokens, joined, each way and with each line ending.
func kinds(t *testing.T, r *rules, input, want string) {
	t.Helper()
	l := compile(t, r)
	for _, ending := range []string{"\n", "\r\n"} {
		eachWay(l, strings.ReplaceAll(input, "\n", ending), nil, func(s *scanner, way string) {
			var got strings.Builder
			for s.Next() {
				got.WriteString(s.Token().Kind)
			}
			if s.Err() != nil {
				got.WriteString(" " + s.Err().Error())
			}
			assert.Equal(t, want, got.String(), "%.40q (%s)", input, way)
		})
	}
}

func TestIndentation(t *testing.T) {
	for input, want := range map[string]string{
		"":                               "",
		"\n  \n# c":                      "",
		"a":                              "w;",
		"a\n b\n  c\nd\n":                "w;{w;{w;}}w;",
		"a\n b\n  c":                     "w;{w;{w;}}",
		"a\n  b\n\n # c\n      \n  d\n ": "w;{w;w;}",
		"a (\n    b\nc)\n d":             "w(ww);{w;}",
		"a \\\n   b\nc":                  "ww;w;",
		" a":                             "{w;}",
		"a\n\tb\n\t c\n\f\td":            "w;{w;{w;}w;}",
		"a\n    b\n  c":                  "w;{w; 3:3: the indentation matches no enclosing block",
		"a\n\tb\n        c":              "w;{w; 3:9: the indentation mixes tabs and spaces in a way that depends on the width of a tab",
		"a\n    b\n\tc":                  "w;{w; 3:2: the indentation mixes tabs and spaces in a way that depends on the width of a tab",
		"a ((b)\n":                       `w((w) 1:3: unexpected end of input: "(" is never closed`,
		"a\n  b\n\\\n  c\n":              "w;{w;w;}",
		"a\n\\\n\\\n  b\n":               "w;{w;}",
		"a\n  \\\nb\n  c":                "w;{w;w;}",
		"a\n b @":                        `w;{w 2:4: unexpected "@"`,
	} {
		kinds(t, indented(), input, want)
	}
	kinds(t, indented().EOF("$"), "a\n b", "w;{w;}$")
	kinds(t, indented(), strings.Repeat("a\n  b c\n", 3000), strings.Repeat("w;{ww;}", 3000))
	expectAt(t, indented(), "a\r  b\rc", `1:1 w "a"`, `1:2 ; "\r"`, `2:1 { "  "`, `2:3 w "b"`, `2:4 ; "\r"`, `3:1 } ""`, `3:1 w "c"`, `3:2 ; ""`)
	failure(t, compile(t, indented()).ScanString("  a\n b"), lexer.ErrIndentation)
}

func semicolons() *rules {
	return newRules().Skip(`\s+`).Skip(`//[^\n]*`).Token("c", `/\*(?s:.)*?\*/`).Token("w", `\w+`).Literal("+", "+").Literal(";", ";").
		Semicolons(lexer.Semicolons[string]{Kind: ";", After: []string{"w"}, Comments: []string{"c"}})
}

func TestSemicolons(t *testing.T) {
	for input, want := range map[string]string{
		"a\n\nb":           "w;w;",
		"a +\nb;\n":        "w+w;",
		"a // c\nb /**/ c": "w;wcw;",
		"a /*\n*/ b /**/":  "wc;wc;",
		"\n/*\n*/":         "c",
	} {
		kinds(t, semicolons(), input, want)
	}
	for _, ending := range []string{"\n", "\r\n", "\r"} {
		expectAt(t, semicolons(), "a "+ending+"b", `1:1 w "a"`, `1:3 ; "\n"`, `2:1 w "b"`, `2:2 ; "\n"`)
	}
}

func TestTabWidth(t *testing.T) {
	tabs := func(width int) *rules {
		return newRules().Skip(`[ \t]+`).Token(";", `\r?\n`).Token("w", `\w+`).
			Indentation(lexer.Indentation[string]{Newline: ";", Indent: "{", Dedent: "}", TabWidth: width})
	}
	kinds(t, tabs(4), "a\n\tb\n    c\n  \td\n", "w;{w;w;w;}")
	kinds(t, tabs(2), "a\n\tb\n    c\n", "w;{w;{w;}}")
	assert.ErrorContains(t, lexer.Compile(tabs(-1)).Err(), "TabWidth is -1")
}

func TestSemicolonOptions(t *testing.T) {
	r := newRules().Skip(`\s+`).Token("c", `/\*(?s:.)*?\*/`).Token("h", `#.*`).Hidden().Token(`\`, `\\\r?\n`).
		Keywords(map[string]string{".": ".", "+": "+", "(": "(", ")": ")", "{": "{", "}": "}"}).
		Token("w", `\w+`).Do(func(a *action) {
		if a.Text() == "else" {
			a.SetKind("e")
		}
	}).Semicolons(lexer.Semicolons[string]{
		Kind: ";", After: []string{"w", ")", "}"}, Comments: []string{"c"}, Unless: []string{".", "e"}, Continuations: []string{`\`},
		Open: []string{"("}, Close: []string{")"}, BlockOpen: []string{"{"}, BlockClose: []string{"}"},
	})
	for input, want := range map[string]string{
		"a.b()\n  .c()":            "w.w().w();",
		"a\n/**/ # h\n\n.b\n/**/c": "wc.w;cw;",
		"a /*\n*/ .b /*\n*/ c":     "wc.wc;w;",
		"{a}\nelse {b}\nc":         "{w}e{w};w;",
		"(\na +\nb\n)":             "(w+w);",
		"f(a\n{\nb\n(c\n)\n}\n)\n": "w(w{w;(w);});",
		"a \\\n b\nc":              "ww;w;",
		"a\n@":                     `w; 2:1: unexpected "@"`,
		"{ (a)\n":                  `{(w); 1:1: unexpected end of input: "{" is never closed`,
	} {
		kinds(t, r, input, want)
	}
	kinds(t, r, strings.Repeat("a\n.b(c\n)\n", 2000), strings.Repeat("w.w(w);", 2000))
	kinds(t, r, "a"+strings.Repeat("\n#", 3000)+"\n.b", "w.w;")
}

func TestBlankLinesAreNotKept(t *testing.T) {
	for _, r := range []*rules{indented(), semicolons().Skip(`#`)} {
		var most int64
		base := heap.Live()
		measure := readerFunc(func([]byte) (int, error) {
			most = heap.Live() - base
			return 0, io.EOF
		})
		s := compile(t, r).Scan(io.MultiReader(strings.NewReader("a\n"), cycle(strings.Repeat("#\n", 1<<10), 4<<10), measure, strings.NewReader("b")))
		s.Peek(1)
		s.Mark()
		assert.Len(t, lexertest.Tokens(s), 4)
		assert.Less(t, most, int64(2<<20))
	}
}

// A mark or a state switch at any token, inserted or not, loses and repeats none.
func TestLayoutIsStillAScanner(t *testing.T) {
	for input, r := range map[string]*rules{
		"a\n b\n  c (\n)\nd\n e\n  f": indented().EOF("$"), "a /*\n*/ b\nc": semicolons(),
		"a\n b\n": newRules().Token("w", `\w| +`).Literal(";", "\n").Indentation(lexer.Indentation[string]{Newline: ";", Indent: "{"}),
	} {
		l := compile(t, r)
		all := lexertest.Positioned(l.ScanString(input))
		for i := range all {
			s := l.Scan(readers["one byte"](strings.NewReader(input)))
			for range i {
				s.Peek(i % 3)
				s.Next()
			}
			resumes(t, s, 2, all[i:])
		}
	}

	s := compile(t, indented().In("line").Token("Line", `.+`).Pop()).ScanString("a\n  b c\n")
	assert.True(t, s.Accept("w") && s.Accept(";") && s.Accept("{"))
	s.Push("line")
	assert.Equal(t, []string{`Line "b c"`, `; "\n"`, `} ""`}, lexertest.Tokens(s))
}

func TestSwitchAfterADedentGoesBackOverUnmatchedText(t *testing.T) {
	l := compile(t, indented().In("line").Token("Line", `.+`).Pop())
	s := l.ScanString(" a\n@b", lexer.Recover(func(*lexer.ScanError) {}))
	assert.True(t, s.Accept("{") && s.Accept("w") && s.Accept(";") && s.Accept("}"))
	s.Push("line")
	assert.Equal(t, []string{`Line "@b"`, `; ""`}, lexertest.Tokens(s))
}

func TestUnmatchedTextIsNotIndentation(t *testing.T) {
	reports := 0
	s := compile(t, indented()).ScanString("a\n  b\n@ c", lexer.Recover(func(*lexer.ScanError) { reports++ }))
	assert.Equal(t, []string{`w "a"`, `; "\n"`, `{ "  "`, `w "b"`, `; "\n"`, `} ""`, `w "c"`, `; ""`}, lexertest.Tokens(s))
	assert.Equal(t, 1, reports)
}

func TestLayoutFaults(t *testing.T) {
	assert.EqualError(t, lexer.Compile(words().Indentation(lexer.Indentation[string]{Newline: "NL", Indent: "In"})).Err(),
		"Indentation: no rule makes a token of the kind NL, for a line break")
	assert.ErrorContains(t, lexer.Compile(indented().Semicolons(lexer.Semicolons[string]{})).Err(), "the rules have a layout already")
	assert.ErrorContains(t, lexer.Compile(words().Indentation(lexer.Indentation[string]{})).Err(), "three different kinds")
	assert.ErrorContains(t, lexer.Compile(words().Semicolons(lexer.Semicolons[string]{After: []string{"w"}, Comments: []string{"w"}})).Err(), "two roles")
}
