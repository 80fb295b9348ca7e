package lexer_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/lexer/lexer"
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
			got := ""
			for s.Next() {
				got += s.Token().Kind
			}
			if s.Err() != nil {
				got += " " + s.Err().Error()
			}
			assert.Equal(t, want, got, "%.40q (%s)", input, way)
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
