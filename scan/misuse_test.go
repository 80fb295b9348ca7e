package scan_test

import (
	"cmp"
	"fmt"
	"io"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/lexer/lexer"
	"github.com/lexer/lexer/lexertest"
)

// moves are the calls that the caller's code must not make while the scanner runs it.
var moves = map[string]func(*scanner){
	"Next":     func(s *scanner) { s.Next() },
	"Peek":     func(s *scanner) { s.Peek(1) },
	"Begin":    func(s *scanner) { s.Begin(lexer.Initial) },
	"Push":     func(s *scanner) { s.Push(lexer.Initial) },
	"Pop":      func(s *scanner) { s.Pop() },
	"Rewind":   func(s *scanner) { s.Rewind(lexer.Mark[string]{}) },
	"Snapshot": func(s *scanner) { s.Snapshot() },
	"Rest":     func(s *scanner) { s.Rest() },
}

// callEverything calls each method of a scanner that has ended.
func callEverything(t *testing.T, s *scanner) {
	t.Helper()
	err := s.Err()
	require.Error(t, err)
	for _, move := range moves {
		move(s)
	}
	s.Rewind(s.Mark())
	s.State()
	s.Hidden()
	s.Group("name")
	s.Token().Pos()
	assert.Empty(t, s.Token().Text)
	assert.False(t, s.Accept("Word", ""))
	_, expected := s.Expect("Word")
	assert.Equal(t, err, expected)
	assert.Equal(t, []string{"error: " + err.Error()}, lexertest.Tokens(s))
}

func TestZeroScanner(t *testing.T) {
	var s scanner
	assert.EqualError(t, s.Err(), "the Scanner is a zero value: get one from a Lexer's Scan or ScanString")
	callEverything(t, &s)
}

func TestCopyIsTheSameScan(t *testing.T) {
	l := compile(t, words())
	s := l.ScanString(strings.Repeat("one two ", 20_000))
	next(t, s)
	c, old := *s, *s
	assert.Equal(t, `Word "two"`, next(t, &c))
	assert.Equal(t, `Word "one"`, next(t, s))
	assert.Len(t, lexertest.Tokens(s), 39_997)
	assert.Empty(t, lexertest.Tokens(&c))

	// Each of these takes the memory that the first scan has given back.
	a, b := l.ScanString(strings.Repeat("a ", 20_000)), l.ScanString(strings.Repeat("12345 ", 20_000))
	for range 20_000 {
		require.Equal(t, `Word "a"Int "12345"`, next(t, a)+next(t, b))
		require.False(t, old.Next())
		require.Empty(t, old.Token().Text)
	}
}

func TestOldCopyAssignedBack(t *testing.T) {
	l, text := compile(t, words()), strings.Repeat("1 22222 ", 30)
	want := lexertest.Tokens(l.ScanString(text))
	s := l.ScanString(strings.Repeat("aa bb ", 20))
	next(t, s)
	saved := *s
	assert.Len(t, lexertest.Tokens(s), 39)
	other := l.ScanString(text)
	next(t, other)
	*s = saved
	assert.Empty(t, lexertest.Tokens(s))
	assert.Equal(t, want[1:], lexertest.Tokens(other))
}

// callbacks returns scanners of "a", a filler, and "b" that call f between them.
func callbacks(t *testing.T, filler string, f func()) map[string]*scanner {
	l := compile(t, words().Literal("Bang", "!").Do(func(*action) { f() }).
		Literal("More", "+").Do(func(a *action) { a.More(); f() }))
	return map[string]*scanner{
		"action":       l.ScanString(filler + "a ! b " + filler),
		"lone action":  l.ScanString(filler + "a +b " + filler),
		"last action":  l.ScanString(filler + "a !"),
		"recover":      l.ScanString(filler+"a @b "+filler, lexer.Recover(func(*lexer.ScanError) { f() })),
		"last recover": l.ScanString(filler+"a @", lexer.RecoverAll(func(*lexer.ScanError) { f() })),
		"reader": l.Scan(io.MultiReader(strings.NewReader(filler+"a "), readerFunc(func(p []byte) (int, error) {
			f()
			return copy(p, "b"), io.EOF
		}))),
	}
}

func TestCallbackMovesTheScanner(t *testing.T) {
	for method, move := range moves {
		for _, words := range []int{0, 9000} {
			for _, peek := range []int{0, 1} {
				var s *scanner
				for where, each := range callbacks(t, strings.Repeat("w ", words), func() { move(s) }) {
					s = each
					count := 0
					for s.Peek(peek); s.Next(); s.Peek(peek) {
						count++
					}
					assert.Equal(t, words+1, count, "%s from %s", method, where)
					assert.EqualError(t, s.Err(), fmt.Sprintf(
						"1:%d: %s was called from an action, a Recover function or a reader, or after a panic in one", 2*words+1, method), where)
					callEverything(t, s)
				}
			}
		}
	}
}

func TestPanicInACallback(t *testing.T) {
	for _, words := range []int{0, 9000} {
		for where, s := range callbacks(t, strings.Repeat("w ", words), func() { panic("mine") }) {
			assert.PanicsWithValue(t, "mine", func() { s.Collect() }, where)
			assert.Equal(t, "a", s.Token().Text, where)
			assert.False(t, s.Next(), where)
			assert.ErrorContains(t, s.Err(), "after a panic", where)
			callEverything(t, s)
		}
	}
}

func TestActionKeptTooLong(t *testing.T) {
	var kept *action
	l := compile(t, words().Literal("Bang", "!").Do(func(a *action) { kept = a }))
	for _, use := range []func(*action){
		func(a *action) { a.Less(0) }, func(a *action) { a.ReadLine() }, func(a *action) { a.ReadThrough(";") },
		func(a *action) { a.Pos() }, func(a *action) { a.Pop() }, func(a *action) { a.SetText("x") }, func(a *action) { a.Emit("x") },
		func(a *action) { assert.Empty(t, a.Kind()) }, func(a *action) { assert.Empty(t, a.Text()) }, func(a *action) { a.SetKind("x") },
		func(a *action) { a.ReadBytes(1) }, func(a *action) { a.ReportAt(0, 0, errMixed) },
		(*action).Skip, (*action).More, func(a *action) { lexer.Data[int](a) }, func(a *action) { a.State() },
	} {
		s := l.ScanString("! a b c")
		next(t, s)
		use(kept)
		assert.Equal(t, []string{"error: 1:1: an Action was used after its function had returned"}, lexertest.Tokens(s))
		use(new(action))
	}
}

func TestExpiredActionSeesNoOtherScan(t *testing.T) {
	var kept *action
	l := compile(t, newRules().Token("Word", `\w+`).Do(func(a *action) {
		a.SetKind(a.Text())
		kept = cmp.Or(kept, a)
	}))
	first := l.ScanString("mine")
	assert.Len(t, lexertest.Tokens(first), 1)
	assert.Len(t, lexertest.Tokens(l.ScanString("secret")), 1)
	for range 2 {
		assert.Empty(t, kept.Kind())
	}
	assert.ErrorContains(t, first.Err(), "an Action was used after its function had returned")
}
