package scan_test

import (
	"errors"
	"fmt"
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

var stateNames = []string{lexer.Initial, "one", "two"}

// translate writes the oracle's rules for the real lexer. Kinds are indices.
func translate(list []oracle.Rule) *lexer.Rules[int] {
	r := lexer.NewRules[int]().In(stateNames...)
	for i, rule := range list {
		workload.AddRule(r, i, rule, stateNames)
		if rule.Begin > 0 {
			r.Begin(stateNames[rule.Begin-1])
		}
	}
	return r
}

// randomRules returns rules that compile: it draws again if one can match only
// the empty string.
func randomRules(t testing.TB, g *oracle.Generator, states int) []oracle.Rule {
	for {
		list := g.Rules(states)
		err := lexer.Compile(translate(list)).Err()
		if err == nil {
			return list
		}
		if _, ok := errors.AsType[*lexer.LimitError](err); !ok {
			require.ErrorContains(t, err, "only the empty string", "%v", list)
		}
	}
}

func asOracle(tokens []lexer.Token[int]) (list []oracle.Token) {
	at := func(p lexer.Position) oracle.Position {
		return oracle.Position{Offset: p.Offset, Line: p.Line, Column: p.Column}
	}
	for _, t := range tokens {
		list = append(list, oracle.Token{Rule: t.Kind, Text: t.Text, Pos: at(t.Pos()), End: at(t.End())})
	}
	return list
}

func requireSame[T comparable](t testing.TB, want, got []T, context func() string) {
	t.Helper()
	if slices.Equal(want, got) {
		return
	}
	i := 0
	for i < min(len(want), len(got)) && want[i] == got[i] {
		i++
	}
	from := max(i-1, 0)
	require.Failf(t, "tokens differ", "token %d\nwant %#v\ngot  %#v\n%s", i, want[from:min(i+2, len(want))], got[from:min(i+2, len(got))], context())
}

// agree scans input in every way, and compares with the oracle. Unmatched text
// becomes tokens, or is recovered from, or ends the scan.
func agree(t testing.TB, g *oracle.Generator, list []oracle.Rule, inputs ...string) {
	t.Helper()
	strict, lenient, slow := lexer.Compile(translate(list)), lexer.Compile(translate(list).Unmatched(-1)), oracle.New(list)
	unmatched := func(t oracle.Token) bool { return t.Rule < 0 }
	for _, input := range inputs {
		if strings.HasPrefix(input, "\xff\xfe") || strings.HasPrefix(input, "\xfe\xff") || strings.HasPrefix(input, "\ufeff") {
			continue
		}
		want := slow.Scan(input)
		for name, engine := range engines {
			context := func() string { return fmt.Sprintf("engine %s\nrules %v\ninput %.300q", name, list, input) }
			scan := func(l *lexer.Lexer[int], options ...lexer.ScanOption) ([]oracle.Token, error) {
				options = append(options, workload.Engine(engine))
				s := l.ScanString(input, options...)
				if size := []int{0, 1, 7, 3000, 1 << 20}[g.IntN(5)]; size > 0 {
					s = l.Scan(g.Reader(input, size), options...)
				}
				tokens, err := s.Collect()
				return asOracle(tokens), err
			}

			got, err := scan(lenient)
			require.NoError(t, err)
			requireSame(t, want, got, context)

			passed := 0
			got, err = scan(strict, lexer.Recover(func(e *lexer.ScanError) { passed += e.End.Offset - e.Pos.Offset }))
			require.NoError(t, err)
			requireSame(t, slices.DeleteFunc(slices.Clone(want), unmatched), got, context)
			for _, token := range want {
				if unmatched(token) {
					passed -= len(token.Text)
				}
			}
			require.Zero(t, passed, "bytes reported, less bytes unmatched")

			got, err = scan(strict)
			first := slices.IndexFunc(want, unmatched)
			if first < 0 {
				require.NoError(t, err)
				requireSame(t, want, got, context)
				continue
			}
			requireSame(t, want[:first], got, context)
			e, _ := errors.AsType[*lexer.ScanError](err)
			require.ErrorIs(t, err, lexer.ErrUnmatched)
			assert.Equal(t, want[first].Pos.Offset, e.Pos.Offset)
		}
	}
}

func TestRandomRules(t *testing.T) {
	for seed := range uint64(effort.Cases(600)) {
		g := oracle.NewGenerator(seed)
		g.Plain = seed%3 == 0
		agree(t, g, randomRules(t, g, 1+g.IntN(3)), g.Input(g.IntN(8)), g.Input(20), g.Input(50))
	}
}

// Long inputs cross the edges of lanes, blocks and chunks.
func TestRandomRulesOnLongInput(t *testing.T) {
	for seed := range uint64(effort.Cases(30)) {
		g := oracle.NewGenerator(seed)
		g.Plain, g.Walled = seed%2 == 0, true
		size := 1000 + g.IntN(18000)
		if seed%15 == 0 {
			size = 140_000
		}
		agree(t, g, randomRules(t, g, 1+g.IntN(2)), g.Input(size))
	}
}

// enginesAgree compares each engine with the careful loop, which is fast enough
// for rules that look far ahead.
func enginesAgree(t testing.TB, g *oracle.Generator, list []oracle.Rule, input string) {
	l := lexer.Compile(translate(list).Unmatched(-1))
	want, wantErr := l.ScanString(input, workload.Engine(engines["careful"])).Collect()
	for name, engine := range engines {
		got, err := l.Scan(g.Reader(input, 1<<g.IntN(18)), workload.Engine(engine)).Collect()
		require.Equal(t, fmt.Sprint(wantErr), fmt.Sprint(err))
		requireSame(t, asOracle(want), asOracle(got), func() string { return fmt.Sprintf("engine %s\nrules %v", name, list) })
	}
}

func TestEnginesAgreeOnLongTokens(t *testing.T) {
	for seed := range uint64(effort.Cases(40)) {
		g := oracle.NewGenerator(seed)
		g.Plain = true
		var input strings.Builder
		for input.Len() < 20_000 {
			input.WriteString(strings.Repeat(g.Input(1+g.IntN(3)), 1<<g.IntN(11)))
		}
		enginesAgree(t, g, randomRules(t, g, 1+g.IntN(2)), input.String())
	}
}
