package lexer_test

import (
	"io"
	"os"
	"regexp"
	"strings"
	"testing"
	"testing/iotest"
	"testing/synctest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/lexer/lexer"
	"github.com/lexer/lexer/lexertest"
)

func TestRecipesPageShowsTheExamples(t *testing.T) {
	read := func(name string) string {
		text, err := os.ReadFile(name)
		require.NoError(t, err)
		return string(text)
	}
	squeeze := func(text string) string { return strings.Join(strings.Fields(text), "") }
	examples := squeeze(read("example_recipes_test.go") + read("example_recipes_parser_test.go"))
	page := read("docs/recipes.md")

	blocks := regexp.MustCompile("(?s)```go\\s(.*?)```").FindAllStringSubmatch(page, -1)
	require.NotEmpty(t, blocks)
	for _, block := range blocks {
		assert.True(t, strings.Contains(examples, squeeze(block[1])), "no Example file has this block:\n%s", block[1])
	}
	assert.Equal(t, strings.Count(page, "\n## "), strings.Count(examples, "funcExample_"), "recipes and Examples")
}

func TestRecipesHaveNoWarnings(t *testing.T) {
	for i, lex := range []*lexer.Lexer[string]{
		templateLexer, settingLexer, directiveLexer, countedLexer, heredocLexer, nestingLexer,
		slashLexer, plainSQL, mySQL, headerLexer, typedefLexer, queryLexer,
	} {
		assert.Empty(t, lex.Warnings(), "lexer %d", i)
	}
}

func TestRecipesOnAwkwardInput(t *testing.T) {
	for lex, cases := range map[*lexer.Lexer[string]]map[string]string{
		templateLexer: {
			"":            ``,
			"{{a}}{{}}":   `Open "{{" Name "a" Close "}}" Open "{{" Close "}}"`,
			"}} {\r\n{":   `Text "}} {\r\n{"`,
			"a{{\r\nb}}}": `Text "a" Open "{{" Name "b" Close "}}" Text "}"`,
			"a{{":         `Text "a" Open "{{" error: 1:4: unexpected end of input in state "code", entered at 1:2`,
		},
		settingLexer: {
			"a=":               `Key "a" Equals "="`,
			"a= \t":            `Key "a" Equals "="`,
			"a=b ":             `Key "a" Equals "=" Value "b"`,
			"a= # c\r\nb=c#d":  `Key "a" Equals "=" Key "b" Equals "=" Value "c"`,
			"a=\r\nb=é  f\r\n": `Key "a" Equals "=" Key "b" Equals "=" Value "é  f"`,
			"# a=b\rc=\fd\re":  `Key "c" Equals "=" Value "d" Key "e"`,
		},
		directiveLexer: {
			"\ufeff #a":          `Directive " #a"`,
			"a \r\n\r\n\t#b\r#c": `Name "a" Directive "\t#b" Directive "#c"`,
			"a #b\n \n#":         `Name "a" Hash "#" Name "b" Hash "#"`,
		},
		countedLexer: {
			"2:\r\n1:\xc3,":         `Data "\r\n" Data "\xc3" Comma ","`,
			"0:0:":                  `Data "" Data ""`,
			"3:ab":                  `error: 1:1: unexpected end of input: the token that starts here lacks 1 of its 3 counted bytes`,
			"999999999:":            `error: 1:1: the token that starts here is too long: over the limit of 67108864 set by the option MaxTokenSize`,
			"99999999999999999999:": `error: 1:1: the count is too large`,
		},
		heredocLexer: {
			"<<E\r\na\r\nE\r\nb": `Heredoc "<<E\r\na\r\nE" Newline "\r\n" Name "b"`,
			"<<E\nE":             `Heredoc "<<E\nE"`,
			"<<E\r\rE\r\r":       `Heredoc "<<E\r\rE" Newline "\r" Newline "\r"`,
			"a <<E\n E\n":        `Name "a" error: 1:3: no line E ends this heredoc`,
		},
		nestingLexer: {
			"/**//***/":     `Comment "/**/" Comment "/***/"`,
			"/*/\r\n/**/*/": `Comment "/*/\r\n/**/*/"`,
			"a /* /* */":    `Name "a" error: 1:11: unexpected end of input in state "comment", entered at 1:3`,
		},
		slashLexer: {
			"/a/ / 2":          `Regex "/a/" Op "/" Name "2"`,
			"/* a */ /b/ // c": `Regex "/b/"`,
			"// a/\r\n/=\\//":  `Regex "/=\\//"`,
			"a /* b */ /= c":   `Name "a" Op "/=" Name "c"`,
			"return /a/":       `Return "return" Regex "/a/"`,
			"(a)\n/b/c":        `Op "(" Name "a" Close ")" Op "/" Name "b" Op "/" Name "c"`,
			"/* a/":            `error: 1:1: unexpected end of input: "/*" is never closed`,
			"/a\r\n/":          `error: 1:1: "/" is not closed: unexpected end of line at 1:3`,
		},
		mySQL: {
			"# a\r\nLIMIT limits #": `Limit "LIMIT" Name "limits"`,
		},
	} {
		for input, want := range cases {
			bytewise := iotest.OneByteReader(strings.NewReader(input))
			for _, s := range []*scanner{lex.ScanString(input), lex.Scan(bytewise)} {
				assert.Equal(t, want, strings.Join(lexertest.Tokens(s), " "), "%q", input)
			}
		}
	}
}

// openPipe gives text, and then blocks its reader. Under synctest, a test that
// waits for more fails as a deadlock.
func openPipe(t *testing.T, text string) io.Reader {
	r, w := io.Pipe()
	t.Cleanup(func() { w.Close() })
	return io.MultiReader(strings.NewReader(text), r)
}

func TestRecipesDoNotWaitOnAnOpenPipe(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		for input, want := range map[string][]string{"\n": nil, "a\n\n": {"a"}, "a\r\nb\r\n\r\n": {"a", "b"}} {
			fields, _, err := readHeader(openPipe(t, input))
			require.NoError(t, err)
			assert.Equal(t, want, fields)
		}
		for input, want := range map[string]string{"0:": "", "1:\r": "\r", "2:a\xc3": "a\xc3"} {
			tok, err := countedLexer.Scan(openPipe(t, input)).Expect("Data")
			require.NoError(t, err)
			assert.Equal(t, want, tok.Text)
		}
	})
}

func TestRecipeKeepsTheBody(t *testing.T) {
	for _, header := range []string{"\n", "a\r\n\r\n", "\ufeffa\n\n"} {
		for _, want := range []string{"", "\n\r\r", "\xff\xfe\x00", "\ufeffa", strings.Repeat("b\n", 50_000)} {
			_, body, err := readHeader(strings.NewReader(header + want))
			require.NoError(t, err)
			assert.NoError(t, iotest.TestReader(body, []byte(want)), "%q", header)
		}
	}
	_, _, err := readHeader(strings.NewReader("a\r\nb"))
	assert.ErrorIs(t, err, lexer.ErrIncomplete)
}

func TestRecipeMustDeclareBeforeAccept(t *testing.T) {
	types := typeNames{}
	s := typedefLexer.ScanString("id id id", lexer.WithData(&types))
	require.True(t, s.Accept("Name"))
	require.False(t, s.Accept("Comma"))
	types["id"] = true
	assert.Equal(t, []string{`Name "id"`, `Type "id"`}, lexertest.Tokens(s))
}

func TestRecipeTokenizerRepeatsItsError(t *testing.T) {
	for input, want := range map[string]error{`"a`: lexer.ErrUnclosed, "\ufeffa": lexer.ErrUnmatched, "\xff\xfea\x00": lexer.ErrUnmatched} {
		tokenizer := NewTokenizer(input)
		for range 2 {
			_, _, _, err := tokenizer.Next()
			assert.ErrorIs(t, err, want, "%q", input)
		}
	}
}
