package scan_test

import (
	"fmt"
	"io"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/lexer/lexer"
	"github.com/lexer/lexer/internal/effort"
	"github.com/lexer/lexer/internal/oracle"
	"github.com/lexer/lexer/internal/workload"
)

// islands has text with islands of code.
func islands() *rules {
	return newRules().Otherwise("Text").Token("Open", `\{\{|\s*\{\{-`).Push("code").
		In("code").Literal("Close", "}}").Pop().Skip(` `).Token("Word", `\w+`).In(lexer.Initial)
}

func TestOtherwise(t *testing.T) {
	expect(t, islands(), "a{{x}}{{y}}", `Text "a"`, `Open "{{"`, `Word "x"`, `Close "}}"`, `Open "{{"`, `Word "y"`, `Close "}}"`)
	expect(t, islands(), "a { é\xff {  {{- x}} {", `Text "a { é\xff {"`, `Open "  {{-"`, `Word "x"`, `Close "}}"`, `Text " {"`)
	expect(t, islands(), "")
	expect(t, islands().Unmatched("?"), "??{{?}}", `Text "??"`, `Open "{{"`, `? "?"`, `Close "}}"`)
	expect(t, newRules().Otherwise("Text"), "a\nb", `Text "a\nb"`)
	expect(t, newRules().Skip(`,`).Otherwise("Text"), "ab,,c", `Text "ab"`, `Text "c"`)
	expect(t, newRules().Literal("Text", "<").Otherwise("Text"), "ab<<c", `Text "ab"`, `Text "<"`, `Text "<"`, `Text "c"`)
	expect(t, newRules().Literal("If", "if").NotFollowedBy(`\w`).Otherwise("Text"), "a ifs if", `Text "a ifs "`, `If "if"`)
	expect(t, newRules().Token("Use", `^use`).Otherwise("Text"), "a use\nuse", `Text "a use\n"`, `Use "use"`)
}

func TestOtherwiseWithModifiers(t *testing.T) {
	r := newRules().Literal("<", "<<").Otherwise("Head").Begin("body").
		In("body").Literal("<", "<<").Otherwise("Body").Do(func(a *action) { a.SetText(strings.ToUpper(a.Text())) })
	expect(t, r, "a<b<<c<d<<", `Head "a<b"`, `< "<<"`, `Body "C<D"`, `< "<<"`)

	s := compile(t, newRules().Literal("<", "<<").Otherwise("Text").Hidden()).ScanString("a<b<<")
	assert.Equal(t, `< "<<"`, next(t, s))
	assert.Equal(t, `[Text "a<b"]`, fmt.Sprint(s.Hidden()))
}

func TestIncludeBringsOtherwise(t *testing.T) {
	r := newRules().Literal("1", "1").Begin("one").Literal("2", "2").Begin("two").Otherwise("Text").
		In("one").Include(lexer.Initial).Literal("!", "!").
		In("two").Include("one").Otherwise("Own").Literal("3", "3").Begin("three").
		In("three").Include("two")
	expect(t, r, "a!1a!a2aa!3b", `Text "a!"`, `1 "1"`, `Text "a"`, `! "!"`, `Text "a"`, `2 "2"`, `Own "aa"`, `! "!"`, `3 "3"`, `Own "b"`)
}

// A run is finished once another rule matches, though that match could go on.
func TestOtherwiseComesAtOnce(t *testing.T) {
	for _, engine := range engines {
		s := compile(t, islands()).Scan(io.MultiReader(strings.NewReader("a b{{"), mustNotRead(t)), workload.Engine(engine))
		assert.Equal(t, `Text "a b"`, next(t, s))
	}
}

func TestOtherwiseHeedsMaxTokenSize(t *testing.T) {
	l := compile(t, islands())
	for _, limit := range []int{10, 20_000, 70_000} {
		options, text := []lexer.ScanOption{lexer.MaxTokenSize(limit)}, strings.Repeat("a ", limit/2-2)+"a"
		eachWay(l, "{{}}"+text+"{{}}"+text+"a{a a", options, func(s *scanner, way string) {
			tokens, err := s.Collect()
			require.Len(t, tokens, 5, way)
			assert.True(t, tokens[2].Text == text, way)
			requireLimit(t, err, "MaxTokenSize")
		})
	}
}

func TestOtherwiseTakesLinearTime(t *testing.T) {
	l := compile(t, islands())
	for _, unit := range []string{" ", "a ", "{", "{ ", "a{{}}", strings.Repeat(" ", 100) + "a"} {
		input := strings.Repeat(unit, effort.Size(1_000_000)/len(unit))
		for _, engine := range []string{"fastest", "plain"} {
			assert.Less(t, costOf(l, input, nil, workload.Engine(engines[engine])).steps, 60*len(input), "%q (%s)", unit, engine)
		}
	}
}

func TestOtherwiseIsUnmatchedJoined(t *testing.T) {
	const text = -1
	runs := 0
	for seed := range uint64(effort.Cases(400)) {
		g := oracle.NewGenerator(seed)
		g.Plain, g.Modifiers, g.Walled = seed%3 == 0, seed%2 == 0, seed%10 == 0
		list := g.Rules(1 + g.IntN(3))
		unmatched := lexer.Compile(translate(list).Unmatched(text))
		if unmatched.Err() != nil {
			continue
		}
		otherwise := lexer.Compile(translate(list).In(stateNames...).Otherwise(text))
		require.NoError(t, otherwise.Err())
		input := "a" + g.Input(1<<g.IntN(8))
		if g.Walled {
			input += g.Input(1 << (10 + g.IntN(7)))
		}

		tokens, wantErr := unmatched.ScanString(input).Collect()
		var want []oracle.Token
		for _, token := range asOracle(tokens) {
			if last := len(want) - 1; token.Rule == text && last >= 0 && want[last].Rule == text && want[last].End.Offset == token.Pos.Offset {
				want[last].Text, want[last].End = input[want[last].Pos.Offset:token.End.Offset], token.End
				continue
			}
			want = append(want, token)
		}
		if slices.ContainsFunc(want, func(token oracle.Token) bool { return token.Rule == text && len(token.Text) > 4 }) {
			runs++
		}
		for name, engine := range engines {
			for _, s := range []*lexer.Scanner[int]{
				otherwise.ScanString(input, workload.Engine(engine)),
				otherwise.Scan(g.Reader(input, 1<<g.IntN(14)), workload.Engine(engine)),
			} {
				got, err := s.Collect()
				require.Equal(t, fmt.Sprint(wantErr), fmt.Sprint(err))
				requireSame(t, want, asOracle(got), func() string {
					return fmt.Sprintf("seed %d, engine %s\nrules %v\ninput %.300q", seed, name, list, input)
				})
			}
		}
	}
	assert.Greater(t, runs, effort.Cases(400)/4)
}
