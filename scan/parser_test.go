package scan_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/lexer/lexer"
	"github.com/lexer/lexer/internal/effort"
	"github.com/lexer/lexer/internal/oracle"
	"github.com/lexer/lexer/internal/workload"
	"github.com/lexer/lexer/lexertest"
)

func TestPeek(t *testing.T) {
	eachWay(compile(t, words()), "a 1 @", nil, func(s *scanner, way string) {
		token, ok := s.Peek(2)
		assert.True(t, ok)
		assert.Equal(t, `Int "1"`, token.String())
		for _, n := range []int{-1, 0, 3, 1 << 30} {
			_, ok = s.Peek(n)
			assert.False(t, ok)
		}
		assert.NoError(t, s.Err(), "the error has not been reached")
		assert.Equal(t, []string{`Word "a"`, `Int "1"`, `error: 1:5: unexpected "@"`}, lexertest.Tokens(s), way)
	})
}

func TestErrorRightAfterTheCurrentToken(t *testing.T) {
	s := compile(t, words().In("raw").Token("Raw", `.+`)).ScanString("a @")
	next(t, s)
	token, ok := s.Peek(1)
	assert.False(t, ok)
	assert.Equal(t, "1:3", token.Pos().String())
	assert.ErrorIs(t, s.Err(), lexer.ErrUnmatched)
	_, err := s.Expect("Word")
	assert.Equal(t, s.Err(), err)

	s.Begin("raw")
	assert.NoError(t, s.Err())
	assert.EqualError(t, s.Expected("a value"), `1:2: expected a value, found Raw " @"`)
}

func TestAcceptAndExpect(t *testing.T) {
	l := compile(t, words())
	s := l.ScanString("f(a x", lexer.Filename("f.txt"))
	assert.False(t, s.Accept("Int"))
	assert.True(t, s.Accept("Int", "Word"))
	assert.Equal(t, "f", s.Token().Text)

	_, err := s.Expect("Word", "Int", "Word", "Comma")
	assert.EqualError(t, err, `f.txt:1:2: expected Word, Int or ",", found "("`)
	token, err := s.Expect("Open")
	assert.NoError(t, err)
	assert.Equal(t, "(", token.Text)

	s.Next()
	_, err = s.Expect("Close", "Comma")
	assert.EqualError(t, err, `f.txt:1:5: expected ")" or ",", found Word "x"`)
	assert.ErrorIs(t, err, lexer.ErrUnexpected)
	assert.Equal(t, `Word "x"`, next(t, s), "Expect has stayed where it was")
	for range 2 {
		_, err = s.Expect("Close")
		assert.EqualError(t, err, `f.txt:1:6: expected ")", found end of input`)
		s.Next()
		s.Begin(lexer.Initial)
	}

	_, err = l.ScanString("@").Expect("Word")
	assert.ErrorIs(t, err, lexer.ErrUnmatched)
	l = compile(t, words().EOF("EOF"))
	_, err = l.ScanString("1").Expect("EOF")
	assert.EqualError(t, err, `1:1: expected end of input, found Int "1"`)
	_, err = l.ScanString("").Expect("Int")
	assert.EqualError(t, err, `1:1: expected Int, found end of input`)
}

func TestRewind(t *testing.T) {
	l := compile(t, quoted())
	eachWay(l, `a "b" @`, nil, func(s *scanner, way string) {
		start := s.Mark()
		all := lexertest.Tokens(s)
		end := s.Mark()
		s.Rewind(start)
		assert.NoError(t, s.Err())
		next(t, s)
		next(t, s)
		inside := s.Mark()
		for range 2 {
			assert.Equal(t, all[2:], lexertest.Tokens(s), way)
			s.Rewind(inside)
			assert.Equal(t, `string Quote "\""`, s.State()+" "+s.Token().String())
		}
		s.Rewind(end)
		assert.Equal(t, all[4:], lexertest.Tokens(s))
	})

	s := l.ScanString("a")
	s.Rewind(l.ScanString("b").Mark())
	assert.EqualError(t, s.Err(), "1:1: cannot rewind to a mark that this scanner did not make")
}

// After a rewind, one token may span what were many chunks of the stream.
func TestRewindIntoALongToken(t *testing.T) {
	l := compile(t, words().In("all").Token("All", `[^)]+`).Literal("Close", ")").Begin(lexer.Initial))
	body := strings.Repeat("word é\r\n", 40_000)
	firsts := []int{79_000}
	if effort.Long() {
		firsts = append(firsts, 20_000, 100_000)
	}
	for _, first := range firsts {
		eachWay(l, "("+body+") x", nil, func(s *scanner, way string) {
			next(t, s)
			m := s.Mark()
			for i := 0; i < first && s.Next(); i++ {
			}
			s.Rewind(m)
			s.Begin("all")
			require.True(t, s.Next() && s.Token().Text == body, way)
			assert.Equal(t, []string{`40001:1 Close ")"`, `40001:3 Word "x"`}, lexertest.Positioned(s), way)
			s.Rewind(m)
			tokens, err := s.Collect()
			require.NoError(t, err)
			assert.Len(t, tokens, 80_002, way)
		})
	}
}

func TestLookingAheadAndActions(t *testing.T) {
	runs := 0
	l := compile(t, words().Literal("Bang", "!").Do(func(a *action) { runs++; a.ReadThrough(";"); a.Push("same") }).
		In("same").Include(lexer.Initial).EOF("EOF").In("raw").Token("Raw", `.+`))
	rest := []string{`Word "b"`, `Bang "! c;"`, `Word "d"`, `EOF ""`}

	s := l.ScanString("a b ! c; d")
	next(t, s)
	m := s.Mark()
	s.Peek(3)
	s.Begin("same") // the text is scanned as before, so the action stands
	assert.Equal(t, rest, lexertest.Tokens(s))
	s.Rewind(m)
	assert.Equal(t, rest, lexertest.Tokens(s))
	assert.Equal(t, 1, runs)

	s.Rewind(m)
	s.Begin("raw")
	assert.EqualError(t, failure(t, s, lexer.ErrActionUndone),
		`1:2: in state "raw" the text is scanned another way, but the action for 1:5 has already run: switch state before looking that far ahead`)
	assert.Equal(t, 1, runs)
}

// A model of the caller's view: an offset and a state, from which the oracle
// can scan afresh.
func TestRandomParser(t *testing.T) {
	for seed := range uint64(effort.Cases(150)) {
		g := oracle.NewGenerator(seed)
		g.Walled = true
		list := randomRules(t, g, 3)
		input := "#" + g.Input(1<<(6+g.IntN(8)))
		l, slow := lexer.Compile(translate(list).Unmatched(-1)), oracle.New(list)
		s := l.Scan(g.Reader(input, 1<<g.IntN(14)), workload.Engine(engines[[]string{"fastest", "blocks"}[seed%2]]))

		type place struct{ at, state int }
		var here place
		after := func(p place, n int) (token oracle.Token, _ place, ok bool) {
			for range n {
				if token, p.state, ok = slow.Next(input, p.at, p.state); !ok {
					break
				}
				p.at = token.End.Offset
			}
			return token, p, ok
		}
		same := func(want oracle.Token, got lexer.Token[int]) {
			if want.Rule != got.Kind || want.Text != got.Text || want.Pos.Offset != got.Pos().Offset {
				require.Fail(t, "tokens differ", "seed %d: want %v, got %v at %d", seed, want, got, got.Pos().Offset)
			}
		}
		marks, places := []lexer.Mark[int]{s.Mark()}, []place{here}
		for range 60 {
			switch n := 1 << g.IntN(8); g.IntN(6) {
			case 0:
				want, _, more := after(here, n)
				got, ok := s.Peek(n)
				if require.Equal(t, more, ok, seed); ok {
					same(want, got)
				}
			case 1:
				here.state = g.IntN(3)
				s.Begin(stateNames[here.state])
			case 2:
				marks, places = append(marks, s.Mark()), append(places, here)
			case 3:
				i := g.IntN(len(marks))
				s.Rewind(marks[i])
				here = places[i]
			default:
				for range n {
					want, p, more := after(here, 1)
					if require.Equal(t, more, s.Next(), seed); !more {
						s.Rewind(marks[0])
						here = places[0]
						break
					}
					same(want, s.Token())
					here = p
				}
			}
			require.Equal(t, stateNames[here.state], s.State(), seed)
		}
	}
}

func TestRecover(t *testing.T) {
	var reports []string
	options := []lexer.ScanOption{lexer.Recover(func(e *lexer.ScanError) {
		assert.ErrorIs(t, e, lexer.ErrUnmatched)
		reports = append(reports, fmt.Sprintf("%v-%v %.12q %d", e.Pos, e.End, e.Text, len(e.Text)))
	})}
	input := "a @€# b\n?" + strings.Repeat("$", 70_000) + "1 !"
	eachWay(compile(t, words()), input, options, func(s *scanner, way string) {
		reports = nil
		m := s.Mark()
		for range 2 {
			assert.Equal(t, []string{`Word "a"`, `Word "b"`, `Int "1"`}, lexertest.Tokens(s), way)
			s.Rewind(m)
		}
		assert.Equal(t, []string{`1:3-1:6 "@€#" 5`, `2:1-2:70002 "?$$$$$$$$$$$" 256`, `2:70004-2:70005 "!" 1`}, reports, way)
	})
}

func TestRecoverReportsOnlyWhatTheCallerPasses(t *testing.T) {
	var log []string
	l := compile(t, words().In("raw").Token("Raw", `[^ ]+`).Pop())
	eachWay(l, "(@a # # b ?", []lexer.ScanOption{lexer.Recover(func(e *lexer.ScanError) { log = append(log, e.Text) })}, func(s *scanner, way string) {
		log = nil
		next(t, s)
		s.Peek(9)
		s.Push("raw")
		for s.Peek(9); s.Next(); {
			log = append(log, s.Token().Text)
		}
		assert.Equal(t, []string{"@a", "#", "#", "b", "?"}, log, way)
	})
}

func TestRecoverInAnotherStateAfterRewind(t *testing.T) {
	var log []string
	s := compile(t, words().In("letters").Skip(`[a-z ]`)).ScanString("a 12 @ b", lexer.Recover(func(e *lexer.ScanError) { log = append(log, e.Text) }))
	m := s.Mark()
	for _, state := range []string{lexer.Initial, "letters", "letters", lexer.Initial} {
		s.Rewind(m)
		s.Begin(state)
		s.Collect()
	}
	assert.Equal(t, []string{"@", "12"}, log)
}

func TestExcerpt(t *testing.T) {
	l := compile(t, words())
	for input, want := range map[string]string{
		"one\r\n\ttwo é @ three\r\nfour": "\ttwo é @ three\n\t      ^",
		"\ufeff日本 @\x1b":                 "日本 @\ufffd\n     ^",
		strings.Repeat("x\n", 40_000) + strings.Repeat("é", 60) + " @" + strings.Repeat("é", 60): "..." +
			strings.Repeat("é", 49) + " @" + strings.Repeat("é", 49) + "...\n" + strings.Repeat(" ", 53) + "^",
	} {
		assert.Equal(t, want, failure(t, l.ScanString(input), lexer.ErrUnmatched).Excerpt())
		assert.Equal(t, want, failure(t, l.Scan(strings.NewReader(input)), lexer.ErrUnmatched).Excerpt())
	}

	s := l.ScanString("a\nb c")
	token, _ := s.Peek(3)
	var e *lexer.ScanError
	require.ErrorAs(t, token.Errorf("undefined: %s", token.Text), &e)
	assert.Equal(t, "2:3: undefined: c\nb c\n  ^", e.Error()+"\n"+e.Excerpt())
}

func TestChangingAToken(t *testing.T) {
	s := compile(t, words()).ScanString("\n hello")
	next(t, s)
	token := s.Token()
	upper := token.WithText("HELLO, WORLD")
	assert.Equal(t, `2:2 2:7 Word "HELLO, WORLD"`, fmt.Sprint(upper.Pos(), upper.End(), upper))
	token.Text = token.Text[1:3]
	assert.Equal(t, "2:3 2:5", fmt.Sprint(token.Pos(), token.End()))
	token.Text = strings.ToUpper(token.Text)
	assert.Zero(t, token.Pos())
	assert.Zero(t, lexer.Token[string]{}.End())

	assert.False(t, s.Next())
	assert.Equal(t, "2:7", s.Token().Pos().String())
}

// Looking ahead, going back and switching to the same state change nothing, with
// any actions and any layout, and each action and report still happens once.
func TestLookingAroundChangesNothing(t *testing.T) {
	compiled := 0
	for seed := range uint64(effort.Cases(300)) {
		g := oracle.NewGenerator(seed)
		l, input := lexer.Compile(randomActions(t, g)), "#"+g.Input(1<<(4+g.IntN(9)))
		if l.Err() != nil {
			continue // a head that is empty without its context
		}
		compiled++
		run := func(engine string, meddle func(*lexer.Scanner[int])) (tokens, actions, reports []string) {
			s := l.Scan(g.Reader(input, 1<<g.IntN(12)), workload.Engine(engines[engine]), lexer.WithData(&actions),
				lexer.Recover(func(e *lexer.ScanError) { reports = append(reports, fmt.Sprint(e.Pos, e.End)) }))
			for meddle(s); s.Next(); meddle(s) {
				tokens = append(tokens, fmt.Sprint(s.Hidden(), s.Token().Pos(), s.Token(), s.State()))
			}
			return append(tokens, fmt.Sprint(s.Err())), actions, reports
		}
		wantTokens, wantActions, wantReports := run("careful", func(*lexer.Scanner[int]) {})
		tokens, actions, reports := run([]string{"fastest", "blocks"}[seed%2], func(s *lexer.Scanner[int]) { lookAround(g, s) })
		require.Equal(t, wantTokens, tokens, seed)
		require.Equal(t, wantActions, actions, seed)
		require.Equal(t, wantReports, reports, seed)
	}
	assert.Greater(t, compiled, effort.Cases(300)/2)
}

// lookAround may peek, go back, or switch to the state that s is in.
func lookAround[K lexer.Kind](g *oracle.Generator, s *lexer.Scanner[K]) {
	switch g.IntN(8) {
	case 0:
		s.Peek(1 << g.IntN(6))
	case 1:
		s.Begin(s.State())
	case 2:
		m := s.Mark()
		for range g.IntN(20) {
			s.Next()
		}
		s.Rewind(m)
	}
}

// randomActions returns rules with all sorts of actions, and maybe a layout. The
// actions list their positions in the scan's Data.
func randomActions(t *testing.T, g *oracle.Generator) *lexer.Rules[int] {
	type action = lexer.Action[int]
	g.Walled = true
	r := lexer.NewRules[int]().In(stateNames...).Token(-2, `\n`).Skip(` +`)
	for kind, rule := range randomRules(t, g, 1) {
		r.Token(kind, rule.Head)
		if g.IntN(6) == 0 {
			r.Hidden()
		}
		state := stateNames[g.IntN(3)]
		effects := []func(*action){
			(*action).Skip,
			(*action).More,
			func(a *action) { a.Emit(9) },
			func(a *action) { a.Emit(9); a.More() },
			func(a *action) { a.Emit(9); a.Emit(1); a.Begin(state) },
			func(a *action) { a.Begin(state) },
			func(a *action) { a.ReadLine() },
			func(a *action) { a.Less(len(strings.TrimSuffix(a.Text()[1:], "a")) + 1) },
			func(a *action) { a.SetKind(len(a.Text()) % 5) },
			func(a *action) { a.SetText(strings.ToUpper(a.Text())) },
		}
		if effect := g.IntN(2 * len(effects)); effect < len(effects) {
			r.Do(func(a *action) {
				*lexer.Data[[]string](a) = append(*lexer.Data[[]string](a), a.Pos().String())
				effects[effect](a)
			})
		}
	}
	switch r.EOF(-3); g.IntN(4) {
	case 0:
		r.Semicolons(lexer.Semicolons[int]{Kind: -4, After: []int{0, 1}, Comments: []int{2, -2}})
	case 1:
		r.Semicolons(lexer.Semicolons[int]{Kind: -4, After: []int{0, 1}, Comments: []int{2, -2}, Unless: []int{1, 3}})
	case 2:
		r.Indentation(lexer.Indentation[int]{Newline: -2, Indent: -4, Dedent: -5, Comments: []int{2}})
	}
	return r
}
