package participlelex

import (
	"fmt"
	"io"
	"math/rand/v2"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/alecthomas/participle/v2"
	plexer "github.com/alecthomas/participle/v2/lexer"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/lexer/lexer"
)

var _ plexer.StringDefinition = (*Definition[int])(nil)

// theirs and ours are one language: settings, with lists and strings that nest.
var (
	theirs = plexer.MustStateful(plexer.Rules{
		"Root": {
			{Name: "space", Pattern: `\s+`},
			{Name: "Comment", Pattern: `#[^\n]*`},
			{Name: "Name", Pattern: `\pL+`},
			{Name: "Number", Pattern: `\d+`},
			{Name: "Mark", Pattern: `[=,\[\]]`},
			{Name: "Quote", Pattern: `"`, Action: plexer.Push("String")},
		},
		"String": {
			{Name: "Unquote", Pattern: `"`, Action: plexer.Pop()},
			{Name: "Open", Pattern: `\{`, Action: plexer.Push("Code")},
			{Name: "Text", Pattern: `[^"{]+`},
		},
		"Code": {
			{Name: "Close", Pattern: `\}`, Action: plexer.Pop()},
			plexer.Include("Root"),
		},
	})
	ours = lexer.MustCompile(lexer.NewRules[string]().
		Skip(`\s+`).
		Token("Comment", `#[^\n]*`).
		Token("Name", `\pL+`).
		Token("Number", `\d+`).
		Token("Mark", `[=,\[\]]`).
		Literal("Quote", `"`).Push("String").
		In("String").
		Literal("Unquote", `"`).Pop().
		Literal("Open", "{").Push("Code").
		Token("Text", `[^"{]+`).
		In("Code").
		Literal("Close", "}").Pop().
		Include(lexer.Initial).
		In("String", "Code").EOF("EOF")) // as in participle, the parser misses what is not closed
)

type settings struct {
	Names  []string `parser:"( @Name '='"`
	Values []*value `parser:"  @@ )*"`
}

type value struct {
	Pos, EndPos plexer.Position
	Number      *int     `parser:"  @Number"`
	List        []*value `parser:"| '[' @@ (',' @@)* ']'"`
	Parts       []*part  `parser:"| Quote @@+ Unquote"`
}

type part struct {
	Text string `parser:"  @Text"`
	Code *value `parser:"| Open @@ Close"`
}

func randomValue(r *rand.Rand, depth int) string {
	space := []string{"", " ", "\n\t", "\r\n", " # né\n"}[r.IntN(5)]
	switch r.IntN(1 + min(depth, 3)) {
	case 1:
		return space + "\"é\n世 #\""
	case 2:
		return space + "[" + randomValue(r, depth-1) + "," + randomValue(r, depth-1) + "]"
	case 3:
		return space + `"a{` + randomValue(r, depth-1) + `}"`
	}
	return space + fmt.Sprint(r.IntN(1000))
}

// randomSettings returns a text, which half of the time has a fault put in.
func randomSettings(r *rand.Rand) string {
	text := ""
	for range r.IntN(6) {
		text += "clé =" + randomValue(r, 5) + "\n"
	}
	if r.IntN(2) == 0 {
		return text
	}
	// A lone CR ends a line here, and not in participle.
	runes := []rune(strings.ReplaceAll(text, "\r", ""))
	i := r.IntN(len(runes) + 1)
	return string(runes[:i]) + []string{"?", `"`, "]", "}", "{", "x"}[r.IntN(6)] + string(runes[i:])
}

func define[K lexer.Kind](t *testing.T, lex *lexer.Lexer[K], extra ...K) *Definition[K] {
	t.Helper()
	d, err := New(lex, extra...)
	require.NoError(t, err)
	return d
}

// list describes each token of r through EOF, or else up to the place of an error.
func list(t *testing.T, d plexer.Definition, r io.Reader) (tokens []string) {
	t.Helper()
	names := plexer.SymbolsByRune(d)
	s, err := d.Lex("f", r)
	require.NoError(t, err)
	for {
		token, err := s.Next()
		if err != nil {
			return append(tokens, fmt.Sprint(place(t, err), " error"))
		}
		tokens = append(tokens, fmt.Sprintf("%v+%d %s %q", token.Pos, token.Pos.Offset, names[token.Type], token.Value))
		if token.EOF() {
			return tokens
		}
	}
}

func place(t *testing.T, err error) plexer.Position {
	t.Helper()
	var e participle.Error
	require.ErrorAs(t, err, &e)
	return e.Position()
}

func TestAgainstParticiplesLexer(t *testing.T) {
	d := define(t, ours)
	theirParser := participle.MustBuild[settings](participle.Lexer(theirs), participle.Elide("Comment"))
	ourParser := participle.MustBuild[settings](participle.Lexer(d), participle.Elide("Comment"))
	r := rand.New(rand.NewPCG(1, 2))
	const cases = 500
	parsed := 0
	for range cases {
		text := randomSettings(r)
		slow := iotest.OneByteReader(strings.NewReader(text))
		require.Equal(t, list(t, theirs, strings.NewReader(text)), list(t, d, slow), "%q", text)

		want, wantErr := theirParser.ParseString("f", text)
		got, err := ourParser.ParseString("f", text)
		require.Equal(t, want, got, "%q", text)
		if wantErr != nil {
			require.Equal(t, place(t, wantErr), place(t, err), "%q", text)
			continue
		}
		require.NoError(t, err, "%q", text)
		parsed++
	}
	assert.InDelta(t, 0.5, float64(parsed)/cases, 0.3, "both outcomes should be common")
}

type kind int

const (
	word kind = iota
	shout
	end
	alsoWord
)

func (k kind) String() string { return [...]string{"Word", "Shout", "End", "Word"}[k] }

func TestKinds(t *testing.T) {
	lex := lexer.MustCompile(lexer.NewRules[kind]().
		Token(word, ` `).Hidden().
		Token(word, `[a-z]+`).
		Token(word, `[A-Z]+`).Do(func(a *lexer.Action[kind]) { a.SetKind(shout) }).
		EOF(end))
	assert.Equal(t, []string{`f:1:1+0 Word "a"`, `f:1:3+2 Shout "B"`, `f:1:4+3 End ""`, `f:1:4+3 EOF ""`},
		list(t, define(t, lex, shout, word), strings.NewReader("a B")))

	s, err := define(t, lex).LexString("f", "a B")
	require.NoError(t, err)
	_, err = plexer.ConsumeAll(s)
	assert.EqualError(t, err, "f:1:3: an action set the kind Shout, which was not given to participlelex.New")

	_, err = New(lex, alsoWord)
	assert.EqualError(t, err, `the kinds 0 and 3 are both named "Word"`)
}

func TestRulesWithAFault(t *testing.T) {
	_, err := New(lexer.Compile(lexer.NewRules[string]().Token("Open", `(`)))
	var e *lexer.CompileError
	assert.ErrorAs(t, err, &e)
}

func TestErrors(t *testing.T) {
	lex := lexer.MustCompile(lexer.NewRules[string]().Literal("String", `"`).Then(`\pL*"`))
	assert.Empty(t, lex.Warnings())
	d := define(t, lex)
	parser := participle.MustBuild[struct {
		Text string `parser:"@String"`
	}](participle.Lexer(d))

	_, err := parser.ParseString("f", `"a1"`)
	assert.EqualError(t, err, "f:1:3: unexpected \"1\" after `\"a`")
	var e *lexer.ScanError
	require.ErrorAs(t, err, &e)
	assert.Equal(t, "\"a1\"\n^~^", e.Excerpt())

	_, err = parser.ParseBytes("f", []byte(`"a`))
	assert.EqualError(t, err, `f:1:3: unexpected end of input: "\"" is never closed`)
	assert.ErrorIs(t, err, lexer.ErrIncomplete)

	_, err = parser.Parse("f", iotest.ErrReader(io.ErrClosedPipe))
	assert.ErrorIs(t, err, io.ErrClosedPipe)
}

func TestWith(t *testing.T) {
	plain := define(t, ours)
	moved := plain.With(lexer.StartAt(lexer.Position{Line: 7})).With(lexer.ByteColumns())
	assert.Equal(t, []string{`f:7:1+0 Name "é"`, `f:7:3+2 EOF ""`}, list(t, moved, strings.NewReader("é")))
	assert.Equal(t, []string{`f:1:1+0 Name "é"`, `f:1:2+2 EOF ""`}, list(t, plain, strings.NewReader("é")))
}
