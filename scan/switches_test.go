package scan_test

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/lexer/lexer"
	"github.com/lexer/lexer/internal/effort"
	"github.com/lexer/lexer/internal/heap"
	"github.com/lexer/lexer/internal/oracle"
	"github.com/lexer/lexer/internal/workload"
)

// Where the start state changes often, the scanner learns to expect the changes.
// These tests have it expect them rightly and wrongly.

// An event is a token, and the start state after it.
type event struct {
	kind, offset, length int
	state                string
}

// A habit is what a parser does after a token.
type habit func(s *lexer.Scanner[int], r *rand.Rand)

// trace scans to the end. If meddle is set it also looks ahead and goes back,
// which must change nothing.
func trace(s *lexer.Scanner[int], after habit, meddle *rand.Rand) (events []event, end string) {
	firstMark := 0 // a scan goes another way until it has one
	if meddle != nil {
		firstMark = 1 << meddle.IntN(18)
	}
	for r := rand.New(rand.NewPCG(1, 1)); s.Next(); {
		token := s.Token()
		if meddle != nil && meddle.IntN(40) == 0 {
			s.Peek(1 + meddle.IntN(9))
		}
		after(s, r)
		events = append(events, event{token.Kind, token.Pos().Offset, len(token.Text), s.State()})
		if meddle != nil && meddle.IntN(200) == 0 && len(events) > firstMark {
			m := s.Mark()
			for range meddle.IntN(20) {
				s.Next()
			}
			s.Rewind(m)
		}
	}
	return events, fmt.Sprint(s.Err())
}

// sameTrace compares the block engine with the careful loop, and returns the
// number of tokens.
func sameTrace(t *testing.T, g *oracle.Generator, l *lexer.Lexer[int], input string, after habit) int {
	t.Helper()
	require.NoError(t, l.Err())
	want, wantEnd := trace(l.ScanString(input, workload.Engine(engines["careful"])), after, nil)
	for i, engine := range []string{"fastest", "fastest", "blocks", "blocks"} {
		meddle := []*rand.Rand{nil, g.Rand}[i%2]
		got, end := trace(l.Scan(g.Reader(input, 1<<(10+g.IntN(9))), workload.Engine(engines[engine])), after, meddle)
		requireSame(t, want, got, func() string { return "engine " + engine })
		require.Equal(t, wantEnd, end, engine)
	}
	return len(want)
}

func TestRandomSwitches(t *testing.T) {
	for seed := range uint64(effort.Cases(120)) {
		g := oracle.NewGenerator(seed)
		g.Plain, g.Walled = seed%4 != 0, true
		list := randomRules(t, g, 3)
		next := map[string][]int{} // by state and kind: the state to begin, if there is such a one
		for _, state := range stateNames {
			for range len(list) + 1 {
				next[state] = append(next[state], g.IntN(8))
			}
		}
		strayOdds := 2 << g.IntN(12) // one switch in strayOdds is random
		sameTrace(t, g, lexer.Compile(translate(list).Unmatched(-1)), g.Input(1<<(8+g.IntN(8))), func(s *lexer.Scanner[int], r *rand.Rand) {
			to := next[s.State()][s.Token().Kind+1]
			if r.IntN(strayOdds) == 0 {
				to = r.IntN(8)
			}
			if to < len(stateNames) {
				s.Begin(stateNames[to])
			}
		})
	}
}

// template has strings with code in them, so that a Pop has several places to go,
// skipped comments that nest, and more keywords than a tag has codes.
func template() *lexer.Rules[int] {
	r := lexer.NewRules[int]().Skip(`[ \n]+`)
	for i := range 150 {
		r.Literal(10+i, fmt.Sprint("k", i))
	}
	return r.Token(0, `[a-z][a-z0-9]*`).Literal(1, `"`).Push("string").Literal(2, "}").Pop().Literal(3, "<").Skip(`\(\*`).Push("comment").
		In("string").Token(4, `[^"{]+`).Literal(1, `"`).Pop().Literal(5, "{").Push("code").
		In("code").Include(lexer.Initial).
		In("comment").Skip(`[^(*]+|.`).Skip(`\(\*`).Push("comment").Skip(`\*\)`).Pop().
		In("tag").Token(6, `[^>]+`).Literal(7, ">")
}

func templateText(g *oracle.Generator, size, nestOdds int) string {
	var text strings.Builder
	for text.Len() < size {
		fmt.Fprintf(&text, "k%d x ", g.IntN(200))
		if g.IntN(nestOdds) == 0 {
			text.WriteString([]string{`"a {k140 "b" <c>} d"`, "(* a (* b *) c *)"}[g.IntN(2)])
		} else {
			text.WriteString([]string{`"a b"`, `""`, "(* \" *)", "<a \">\n"}[g.IntN(4)])
		}
	}
	return text.String()
}

func TestRegularSwitches(t *testing.T) {
	l := lexer.Compile(template())
	tags := func(s *lexer.Scanner[int], _ *rand.Rand) {
		switch s.Token().Kind {
		case 3:
			s.Push("tag")
		case 7:
			s.Pop()
		}
	}
	for seed, ending := range []string{"", `} "`, `"never closed`, "@"} {
		g := oracle.NewGenerator(uint64(seed))
		input := templateText(g, 200_000+effort.Size(200_000), 3<<(2*seed)) + ending + templateText(g, 100*(seed%2), 2)
		require.Greater(t, sameTrace(t, g, l, input, tags), 50_000)
	}
}

// A batch goes on through the Begins that the parser is expected to make. Whenever
// the parser first does something else, the tokens must stay right.
func TestExpectedBegins(t *testing.T) {
	l := lexer.Compile(lexer.NewRules[int]().Skip(` `).Token(0, `\w+`).In(lexer.Initial, "in").Literal(1, `"`).In("in").Token(2, `[^"]+`))
	input := strings.Repeat(`a b "c d" e "" `, 3000)
	surprises := []func(*lexer.Scanner[int]){
		func(s *lexer.Scanner[int]) { s.Peek(3) },
		func(s *lexer.Scanner[int]) { s.Push(s.State()); s.Pop() },
		func(s *lexer.Scanner[int]) { m := s.Mark(); s.Next(); s.Begin("in"); s.Next(); s.Rewind(m) },
	}
	habit := func(surprise func(*lexer.Scanner[int]), at int) habit {
		return func(s *lexer.Scanner[int], _ *rand.Rand) {
			if s.Token().Pos().Offset == at {
				surprise(s)
			}
			if s.Token().Kind == 1 {
				s.Begin(map[string]string{lexer.Initial: "in", "in": lexer.Initial}[s.State()])
			}
		}
	}
	want, _ := trace(l.ScanString(input, workload.Engine(engines["careful"])), habit(nil, -1), nil)
	for _, surprise := range surprises {
		for _, e := range want[len(want)-900:][:8] {
			got, _ := trace(l.ScanString(input, workload.Engine(engines["blocks"])), habit(surprise, e.offset), nil)
			requireSame(t, want, got, func() string { return fmt.Sprint("at ", e.offset) })
		}
	}
}

// A switch that fails is an error at its token, though a block had foreseen it.
func TestExpectedSwitchFails(t *testing.T) {
	l := lexer.Compile(lexer.NewRules[int]().In(lexer.Initial, "in").Skip(` `).Token(0, `a`).Literal(1, "(").Push("in").Literal(2, ")").Pop())
	filler := strings.Repeat("a (a (a)) ", 20_000)
	for _, engine := range engines {
		_, err := l.ScanString(filler+"(a ((a"+filler, workload.Engine(engine), lexer.MaxStackDepth(2)).Collect()
		require.ErrorContains(t, err, "1:200005: states nest too deep")
		_, err = l.ScanString(filler+"a ) "+filler, workload.Engine(engine)).Collect()
		require.ErrorContains(t, err, "1:200003: nothing to pop")
	}
}

// These states together are a little too large for one table, which shows only
// once most of it is built. A scan must not find that out again and again.
func TestOversizedRouteIsTriedOnce(t *testing.T) {
	r := lexer.NewRules[int]().In(stateNames...).Skip(` `).Token(0, `\pL+`).Token(2, `[0-9]{35}`)
	for i, state := range stateNames {
		r.In(state).Literal(1, ";").Begin(stateNames[(i+1)%len(stateNames)])
	}
	l, input := lexer.MustCompile(r), strings.Repeat("one two; ", 1<<20)
	scan := func() {
		s := l.ScanString(input)
		for s.Next() {
		}
		require.NoError(t, s.Err())
	}
	scan() // builds the tables that the Lexer keeps
	require.Less(t, heap.Allocated(scan), uint64(1<<20))
}
