package scan_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/lexer/lexer"
	"github.com/lexer/lexer/internal/heap"
	"github.com/lexer/lexer/lexertest"
)

// withHidden lists the tokens of a scan, each after its hidden ones.
func withHidden(s *scanner, peek int) string {
	var out strings.Builder
	for more := true; more; {
		s.Peek(peek)
		more = s.Next()
		for _, token := range s.Hidden() {
			fmt.Fprintf(&out, "<%v %s>", token.Pos(), token.Text)
		}
		out.WriteString(s.Token().Kind + " ")
	}
	return out.String()
}

func TestHidden(t *testing.T) {
	commented := func() *rules {
		return words().Token("Comment", `#\w*`).Hidden().
			Token("Doc", `@\w*`).Hidden().Do(func(a *action) { a.SetText(strings.ToUpper(a.Text())) }).
			Literal("", "-").Do(func(a *action) { a.Skip() })
	}
	for _, c := range []struct {
		rules       *rules
		input, want string
	}{
		{commented(), "#a #b c d #e - @f 1 #g", "<1:1 #a><1:4 #b>Word Word <1:11 #e><1:16 @F>Int <1:21 #g> "},
		{commented(), "#a", "<1:1 #a> "},
		{commented().EOF("EOF"), "a #b", "Word <1:3 #b>EOF  "},
		{commented().Semicolons(lexer.Semicolons[string]{Kind: ";", After: []string{"Word"}}), "a #b\n#c\nd", "Word <1:3 #b>; <2:1 #c>Word ;  "},
		{indented().Token("Comment", `%\w*`).Hidden(), "a\n%b\n c", "w ; <2:1 %b>{ w ; }  "},
	} {
		for _, peek := range []int{0, 1, 4} {
			eachWay(compile(t, c.rules), c.input, nil, func(s *scanner, way string) {
				assert.Equal(t, c.want, withHidden(s, peek), way)
			})
		}
	}

	eachWay(compile(t, commented()), "a "+strings.Repeat("#c ", 30_000)+"( b", nil, func(s *scanner, way string) {
		require.True(t, s.Accept("Word") && s.Accept("Open"), way)
		m := s.Mark()
		s.Push(lexer.Initial)
		assert.Len(t, s.Hidden(), 30_000, way)
		next(t, s)
		assert.Empty(t, s.Hidden())
		s.Rewind(m)
		assert.Len(t, s.Hidden(), 30_000, way)
	})
}

func TestGroup(t *testing.T) {
	var inAction []string
	l := compile(t, words().Token("Number", `#(?P<base>0x)?(?P<digits>[0-9a-f]+)(?P<unit>%?)`).Do(func(a *action) {
		digits, _ := a.Group("digits")
		inAction = append(inAction, digits.Pos().String())
		a.SetText(digits.Text)
	}).Token("Key", `@(?P<digits>\d+)`).FollowedBy(`:`).Skip(`:`).
		Semicolons(lexer.Semicolons[string]{Kind: ";", After: []string{"Number"}}))
	eachWay(l, "a #0xff% @12:\n#7", nil, func(s *scanner, way string) {
		var got []string
		for inAction = nil; s.Next(); {
			s.Peek(2)
			s.Begin(s.State())
			for _, name := range []string{"base", "digits", "unit", "none"} {
				if g, ok := s.Group(name); ok {
					got = append(got, fmt.Sprint(name, " ", g.Pos(), g))
				}
			}
		}
		assert.Equal(t, []string{`base 1:4 Number "0x"`, `digits 1:6 Number "ff"`, `unit 1:8 Number "%"`, `digits 1:11 Key "12"`,
			`digits 2:2 Number "7"`, `unit 2:3 Number ""`}, got, way)
		assert.Equal(t, []string{"1:6", "2:2"}, inAction, way)
	})
}

func TestSetText(t *testing.T) {
	r := newRules().Skip(` `).Token("Word", `\pL+`).Do(func(a *action) { a.SetText(strings.ToLower(a.Text())) }).
		Do(func(a *action) { a.SetKind(map[string]string{"if": "If", "foo": "Word"}[a.Text()]) }).
		Token("String", `"[^"]*"`).Do(func(a *action) { a.SetText(a.Text()[1 : len(a.Text())-1]) }).
		Literal("Two", "!").Do(func(a *action) { a.SetText("one"); a.Emit("One"); a.SetText("two") }).
		Literal("", "?").Do(func(a *action) { a.SetText("x"); a.Less(1) })
	eachWay(compile(t, r), `Foo IF "" "a" ! ?`, nil, func(s *scanner, way string) {
		s.Peek(3)
		tokens, err := s.Collect()
		var got []string
		for _, token := range tokens {
			got = append(got, fmt.Sprint(token.Pos(), token.End(), token))
		}
		assert.Equal(t, []string{`1:1 1:4 Word "foo"`, `1:5 1:7 If "if"`, `1:8 1:10 String ""`, `1:11 1:14 String "a"`,
			`1:15 1:16 One "one"`, `1:15 1:16 Two "two"`}, got, way)
		assert.EqualError(t, err, "1:17: action cannot call Less after SetText")
	})
}

func TestCollect(t *testing.T) {
	r := indented().Literal("Bang", "!").Do(func(a *action) { a.SetText("bang") })
	input := strings.Repeat("one two\n  three ! four\n", 9000)
	var got []string
	tokens, err := compile(t, r).Scan(strings.NewReader(input)).Collect()
	require.NoError(t, err)
	for _, token := range tokens {
		got = append(got, fmt.Sprint(token.Pos(), token))
	}
	requireSame(t, lexertest.Positioned(compile(t, r).ScanString(input)), got, func() string { return "" })

	l, input := lexer.MustCompile(lexer.NewRules[int]().Skip(` `).Token(1, `\w+`)), strings.Repeat("token ", 200_000)
	l.ScanString(input).Collect() // builds the tables
	assert.Less(t, heap.Allocated(func() { l.ScanString(input).Collect() }), uint64(9*len(input)))
}
