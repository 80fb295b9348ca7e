package lexer_test

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/lexer/lexer"
	"github.com/lexer/lexer/internal/effort"
	"github.com/lexer/lexer/internal/oracle"
	"github.com/lexer/lexer/internal/probe"
	"github.com/lexer/lexer/internal/workload"
)

var allEngines = []probe.Engine{probe.Fastest, probe.Blocks, probe.Plain, probe.Careful}

// modifiedRules returns random rules that compile. Kinds are indices, and -1 is unmatched.
func modifiedRules(t *testing.T, g *oracle.Generator, states []string) ([]oracle.Rule, *lexer.Lexer[int]) {
	g.Modifiers = true
	for {
		list := g.Rules(len(states))
		r := lexer.NewRules[int]().In(states...)
		for kind, rule := range list {
			workload.AddRule(r, kind, rule, states)
			if rule.Begin > 0 {
				r.Begin(states[rule.Begin-1])
			}
		}
		l := lexer.Compile(r.Unmatched(-1))
		if l.Err() == nil {
			return list, l
		}
		if _, limited := errors.AsType[*lexer.LimitError](l.Err()); !limited {
			require.ErrorContains(t, l.Err(), "only the empty string", "%v", list)
		}
	}
}

// A span is a token of a rule, or a broken token from its Pos to where it was Stuck.
type span struct {
	rule, start, end int
	unclosed         bool
}

// agreeWithOracle scans input in every way under RecoverAll, and returns the number of faults.
func agreeWithOracle(t *testing.T, g *oracle.Generator, list []oracle.Rule, l *lexer.Lexer[int], input string) int {
	var wantTokens, wantFaults []span
	for _, token := range oracle.New(list).Scan(input) {
		if token.Broken {
			wantFaults = append(wantFaults, span{0, token.Pos.Offset, token.End.Offset, token.End.Offset == len(input)})
		}
		if token.Rule < 0 || !list[token.Rule].Skip {
			wantTokens = append(wantTokens, span{rule: token.Rule, start: token.Pos.Offset, end: token.End.Offset})
		}
	}
	for _, engine := range allEngines {
		for way := range 3 {
			var tokens, faults []span
			options := []lexer.ScanOption{workload.Engine(engine), lexer.RecoverAll(func(e *lexer.ScanError) {
				unclosed := errors.Is(e, lexer.ErrUnclosed) && errors.Is(e, lexer.ErrIncomplete)
				require.NotEqual(t, unclosed, errors.Is(e, lexer.ErrUnmatched), "%v", e)
				faults = append(faults, span{0, e.Pos.Offset, e.Stuck.Offset, unclosed})
			})}
			s := l.ScanString(input, options...)
			if way == 1 {
				s = l.Scan(iotest.OneByteReader(strings.NewReader(input)), options...)
			} else if way == 2 {
				s = l.Scan(g.Reader(input, 1<<g.IntN(13)), options...)
			}
			for s.Next() {
				token := s.Token()
				tokens = append(tokens, span{rule: token.Kind, start: token.Pos().Offset, end: token.End().Offset})
			}
			require.NoError(t, s.Err())
			if !slices.Equal(wantTokens, tokens) || !slices.Equal(wantFaults, faults) {
				context := fmt.Sprintf("engine %d, way %d\nrules %v\ninput %.300q", engine, way, list, input)
				require.Equal(t, wantTokens, tokens, context)
				require.Equal(t, wantFaults, faults, context)
			}
		}
	}
	return len(wantFaults)
}

// explainsLikeOracle checks that Explain finds the oracle's tokens.
func explainsLikeOracle(t *testing.T, list []oracle.Rule, l *lexer.Lexer[int], input string) {
	list = slices.Clone(list)
	for i := range list {
		list[i].Skip = false
	}
	var want, got []span
	for _, token := range oracle.New(list).Scan(input) {
		want = append(want, span{rule: token.Rule, start: token.Pos.Offset, end: token.End.Offset})
	}
	in, err := l.Inspect()
	require.NoError(t, err)
	contests, err := in.Explain(input, lexer.Initial)
	require.NoError(t, err)
	for _, c := range contests {
		rule := c.Winner%(len(list)+1) - 1 // Unmatched is the last rule
		got = append(got, span{rule: rule, start: c.Offset, end: c.Offset + len(c.Text)})
	}
	require.Equal(t, want, got, "rules %v\ninput %q", list, input)

	for _, w := range l.Warnings() {
		if w.HiddenBy != 0 {
			require.NotEqual(t, w.Rule, w.HiddenBy, "rules %v", list)
			require.False(t, slices.ContainsFunc(got, func(s span) bool { return s.rule == w.Rule-1 }), "%v\nrules %v", w, list)
		}
	}
}

func TestModifiersAgainstOracle(t *testing.T) {
	faults := 0
	for seed := range uint64(effort.Cases(400)) {
		g := oracle.NewGenerator(seed)
		g.Walled = seed%40 == 0
		list, l := modifiedRules(t, g, []string{lexer.Initial, "one"}[:1+g.IntN(2)])
		inputs := []string{"a" + g.Input(g.IntN(8)), g.Input(1)[:1] + "b" + g.Input(60)}
		if g.Walled {
			inputs[0] += g.Input(2000 + g.IntN(8000)) // across the edges of lanes and blocks
		}
		for _, input := range inputs {
			faults += agreeWithOracle(t, g, list, l, input)
		}
		explainsLikeOracle(t, list, l, inputs[1])
	}
	assert.Greater(t, faults, effort.Cases(400)/2)
}
