package scan_test

import (
	"errors"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/lexer/lexer"
	"github.com/lexer/lexer/internal/heap"
	"github.com/lexer/lexer/internal/workload"
	"github.com/lexer/lexer/lexertest"
)

// Wherever a scan stands, and whatever it has used, the next is like a new Scanner's.
func TestResetCarriesNothingOver(t *testing.T) {
	eachMixture(t, 200, 0.9, func(m *mixture) bool {
		seed := m.seed
		var faults []string
		s := m.lex.Scan(strings.NewReader(m.input), append(m.options(&faults), lexer.Filename("old"), lexer.MaxStackDepth(1))...)
		var kept []lexer.Token[string]
		for len(kept) < int(seed%20) && s.Next() {
			kept = append(kept, s.Token())
			m.parse(s, len(kept))
		}
		s.Peek(int(seed % 3))
		described, err, reported := describeTokens(kept...), s.Err(), len(faults)
		message := describeFault(err)

		input := newMixture(seed + 1).input
		if seed%2 == 0 {
			s.ResetString(input)
		} else {
			s.Reset(strings.NewReader(input))
		}
		fresh := m.lex.ScanString(input)
		for more := true; more; {
			require.Equal(t, observe(fresh), observe(s), "seed %d", seed)
			more = fresh.Next()
			require.Equal(t, more, s.Next(), "seed %d", seed)
		}
		require.Equal(t, describeFault(fresh.Err()), describeFault(s.Err()), "seed %d", seed)
		require.Equal(t, described, describeTokens(kept...), "seed %d", seed)
		require.Equal(t, message, describeFault(err), "seed %d", seed)
		require.Len(t, faults, reported, "seed %d", seed)
		return true
	})
}

func TestResetDropsData(t *testing.T) {
	l := compile(t, newRules().Token("x", `x`).Do(func(a *action) {
		count := lexer.Data[int](a)
		*count++
		a.SetText(strings.Repeat("x", *count))
	}))
	s := l.ScanString("xx", lexer.WithData(new(3)))
	assert.Equal(t, `x "xxxx"`, next(t, s))
	s.ResetString("xx")
	assert.Equal(t, []string{`x "x"`, `x "xx"`}, lexertest.Tokens(s))
}

func TestRewindToBeforeReset(t *testing.T) {
	s := compile(t, words()).ScanString("a b")
	old := s.Mark()
	s.ResetString("c d")
	s.Mark()
	next(t, s)
	s.Rewind(old)
	assert.False(t, s.Next())
	assert.ErrorContains(t, s.Err(), "cannot rewind to a mark that this scanner did not make")
}

func TestResetAfterAPanic(t *testing.T) {
	for where, s := range callbacks(t, "", func() { panic("mine") }) {
		assert.Panics(t, func() { s.Collect() }, where)
		s.ResetString("c d")
		assert.Equal(t, []string{`Word "c"`, `Word "d"`}, lexertest.Tokens(s), where)
	}
}

func TestResetFromACallback(t *testing.T) {
	var s *scanner
	for where, each := range callbacks(t, "w ", func() { s.ResetString("c d") }) {
		s = each
		assert.ErrorContains(t, failure(t, s, nil), "1:3: Reset was called from an action", where)
	}
}

func TestResetWithoutRules(t *testing.T) {
	var zero scanner
	zero.ResetString("a")
	assert.ErrorContains(t, zero.Err(), "zero value")

	l := lexer.Compile(newRules().Token("x", `(`))
	s := l.ScanString("a")
	s.Reset(strings.NewReader("b"))
	assert.False(t, s.Next())
	assert.True(t, errors.Is(s.Err(), l.Err()))
}

func TestSpan(t *testing.T) {
	r := withSemicolons(letters().Token("s", `"[^"]*"`).Do(func(a *action) { a.SetText("set") }).EOF("eof"))
	input := "\ufeffa \"é\"\nb\n" + strings.Repeat("c ", 40_000) + "d"
	eachWay(compile(t, r), input, []lexer.ScanOption{lexer.StartAt(lexer.Position{Offset: 7, Line: 2, Column: 1})}, func(s *scanner, way string) {
		for more := true; more; {
			more = s.Next()
			token := s.Token()
			if start, end := token.Span(); start != token.Pos().Offset || end != token.End().Offset {
				require.Fail(t, "wrong span", "%v at %v: %d to %d (%s)", token, token.Pos(), start, end, way)
			}
		}
	})
	start, end := lexer.Token[string]{Text: "made up"}.Span()
	assert.Equal(t, [2]int{}, [2]int{start, end})
}

func TestShortScanAllocatesLittle(t *testing.T) {
	heap.NeedPools(t)
	const eof, runs = 1000, 200
	list := workload.Go()
	l := lexer.MustCompile(workload.Rules(list).EOF(eof).Semicolons(lexer.Semicolons[int]{Kind: eof + 1, After: workload.Kinds(list, "ident", ")")}))
	parse := func(s *lexer.Scanner[int]) {
		for s.Next() && s.Token().Pos().Line > 0 && s.Token().Kind != eof {
		}
	}
	for _, line := range []string{`x := f("é", 1)`, "\tif err := s.Scan(a, b); err != nil { return fmt.Errorf(\"%w\", err) } // so\n", "return x\r\n"} {
		reused := l.ScanString("")
		for most, scan := range map[int]func(){
			1: func() {
				reused.ResetString(line)
				parse(reused)
			},
			2: func() { parse(l.ScanString(line)) },
		} {
			assert.LessOrEqual(t, testing.AllocsPerRun(runs, scan), float64(most), line)
		}
	}
	s := l.ScanString("")
	bytes := heap.Allocated(func() {
		for range 100 * runs {
			s.ResetString("f(x)")
			parse(s)
		}
	})
	assert.Less(t, bytes/(100*runs), uint64(192), "128, and a share of the table that is built meanwhile")
}

func TestScanThatIsDroppedAllocatesOnlyItsQueue(t *testing.T) {
	heap.NeedPools(t)
	const runs, line = 200, "if err := s.Scan(a, b); err != nil { return fmt.Errorf(x, err) }"
	l := lexer.MustCompile(workload.Rules(workload.Go()))
	_, err := l.ScanString(strings.Repeat(line, 5000)).Collect() // builds the block table
	require.NoError(t, err)
	for name, scan := range map[string]func(){
		"at its first token": func() { l.ScanString(line).Next() },
		"at an error": func() {
			for s := l.ScanString(line + " ?"); s.Next(); {
			}
		},
		"when Peek finds the end": func() {
			s := l.ScanString(line)
			for _, ok := s.Peek(1); ok; _, ok = s.Peek(1) {
				s.Next()
			}
		},
	} {
		bytes := heap.Allocated(func() {
			for range runs {
				scan()
			}
		})
		assert.Less(t, bytes/runs, uint64(3300), name)
	}
}
