package scan_test

import (
	"errors"
	"io"
	"math/rand/v2"
	"runtime"
	"strconv"
	"strings"
	"testing"
	"unsafe"
	"weak"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/lexer/lexer"
	"github.com/lexer/lexer/internal/heap"
	"github.com/lexer/lexer/internal/workload"
)

// These tests measure the heap of the whole process, so none is parallel.

// A cost is what a scan took, by counts.
type cost struct {
	steps     int    // of the DFA
	allocated uint64 // bytes
	live      int64  // bytes that the scan held when it read the end of input
	finished  bool   // it got that far
}

// costOf returns the cost of a scan of input from a reader. Parse is called after each token.
func costOf(l *lexer.Lexer[string], input string, parse func(*scanner, int), options ...lexer.ScanOption) (c cost) {
	base := heap.Live()
	r := io.MultiReader(strings.NewReader(input), readerFunc(func([]byte) (int, error) {
		c.live, c.finished = heap.Live()-base, true
		return 0, io.EOF
	}))
	c.allocated = heap.Allocated(func() {
		s := l.Scan(r, append(options, workload.CountSteps(&c.steps))...)
		for n := 1; s.Next(); n++ {
			if parse != nil {
				parse(s, n)
			}
		}
	})
	runtime.KeepAlive(input)
	return c
}

func ignore(*lexer.ScanError) {}

// Ten times a repeated piece of damaged input takes about ten times the work, and holds no
// memory for the faults that are behind.
func TestCostOfMixtures(t *testing.T) {
	const size = 2000
	eachMixture(t, 400, 0.4, func(m *mixture) bool {
		if m.has("Do Less(1)") { // it may give back text of any length
			return false
		}
		if m.has("Do More") && m.has("Do Report for each byte") { // such an action itself makes quadratically many calls
			return false
		}
		if strings.Contains(m.String(), "Unless:[dot]") { // the layout peeks, and so a switch scans again
			m.switchOdds = 0
		}
		r := rand.New(rand.NewPCG(m.seed, 1))
		pieces := func(n int) (text string) {
			for range n {
				text += mixedPieces[r.IntN(len(mixedPieces))]
			}
			return text
		}
		head, piece := pieces(r.IntN(2)), pieces(1+r.IntN(3))
		m.input, m.recovery = head+strings.Repeat(piece, 10*size/len(piece)), max(m.recovery, 2)
		options := append(m.reporting(ignore), lexer.MaxStackDepth(size)) // a deep stack may hold memory
		large := costOf(m.lex, m.input, m.parse, options...)
		small := costOf(m.lex, m.input[:size], m.parse, options...)
		require.Less(t, large.steps, 15*small.steps+20*len(m.input), "steps of %v", m)
		require.Less(t, large.allocated, 25*small.allocated+2<<20, "allocations of %v", m)

		// Hidden tokens wait for the next token, and so do the faults of a token that More joins.
		if !m.has("Hidden") && !m.has("Do More") {
			require.Less(t, large.live, small.live+1<<20, "live memory of %v", m)
		}
		return large.finished
	})
}

func TestManyCallsOfOneAction(t *testing.T) {
	for name, call := range map[string]func(a *action, i int){
		"Report":          func(a *action, _ int) { a.Report(errMixed) },
		"Report and Pop":  func(a *action, _ int) { a.Report(errMixed); a.Pop() },
		"Report and Emit": func(a *action, _ int) { a.Report(errMixed); a.Emit("part") },
		"many kinds":      func(a *action, i int) { a.Emit(strconv.Itoa(i % 100)) },
	} {
		l := compile(t, newRules().Token("String", `"[^"]*"`).Do(func(a *action) {
			for i := range len(a.Text()) / 2 {
				call(a, i)
			}
		}))
		input := `"` + strings.Repeat(`\q`, 2000) + `"`
		assert.Less(t, costOf(l, input, nil, lexer.RecoverAll(ignore)).steps, 5*len(input), name)
	}
}

func TestEmittedKinds(t *testing.T) {
	emitting := func(count, kinds int) *scanner {
		return compile(t, newRules().Skip(`a`).Do(func(a *action) {
			for i := range count {
				a.Emit(strconv.Itoa(i % kinds))
			}
		})).ScanString("a")
	}
	tokens, err := emitting(70_000, 5000).Collect()
	require.NoError(t, err)
	require.Len(t, tokens, 70_000)
	for i, token := range tokens {
		if token.Kind != strconv.Itoa(i%5000) {
			require.Failf(t, "wrong kind", "token %d is %v", i, token)
		}
	}
	assert.ErrorContains(t, failure(t, emitting(70_000, 70_000), nil), "more than 5000 kinds")
}

func TestInvalidBytesInSkippedText(t *testing.T) {
	l, input := compile(t, newRules().Skip(`#.*`).Skip(`\n`)), strings.Repeat("#\xff\n", 5000)
	assert.Less(t, costOf(l, input, nil, lexer.StrictUTF8(), lexer.RecoverAll(ignore)).steps, 10*len(input))
}

func TestFaultsThatTouchAreNotKept(t *testing.T) {
	for _, layout := range []bool{false, true} {
		r := newRules().Literal("w", "w").Literal(")", ")").Pop().Fail(errMixed, `!`).Literal("s", "'").Then(`x'`).
			Literal("r", "r").Do(func(a *action) { a.Report(errMixed) }).Token("c", `#[^#]`)
		if layout {
			withSemicolons(r)
		}
		l := compile(t, r)
		for piece, size := range map[string]int{")": 20_000, "!": 20_000, "'": 20_000, "r": 20_000, "#\xff": 20_000, "?\xff": 20_000, "?": 1_000_000} {
			c := costOf(l, "w"+strings.Repeat(piece, size), nil, lexer.StrictUTF8(), lexer.RecoverAll(ignore))
			assert.True(t, c.finished)
			assert.Less(t, c.live, int64(600<<10), "%q, layout %v", piece, layout)
		}
	}
}

func TestLongRunOfUnmatchedTextIsOneFault(t *testing.T) {
	input := "a" + strings.Repeat("?", 200_000) + "\nb"
	for _, r := range []*rules{letters(), withSemicolons(letters())} {
		assert.Equal(t, []string{`1:2 unexpected "?"`}, rewound(t, r, input))
		var end lexer.Position
		s := compile(t, r).Scan(strings.NewReader(input), lexer.Recover(func(e *lexer.ScanError) { end = e.End }))
		s.Peek(3)
		_, err := s.Collect()
		require.NoError(t, err)
		assert.Equal(t, 200_001, end.Offset)
	}
}

// A pool keeps its items through one collection, so these tests see what it holds.

func TestFinishedScanLeavesNothingInTheLexer(t *testing.T) {
	eachMixture(t, 600, 0.9, func(m *mixture) bool {
		input, options := scanAndForget(m)
		runtime.GC()
		require.True(t, input.Value() == nil, "the input is still reachable: %v", m)
		require.True(t, options.Value() == nil, "the options are still reachable: %v", m)
		return true
	})
}

// scanAndForget scans a mixture, and returns weak pointers to the input and to what the
// options refer to. The scan ends in one of the ways that give its memory back.
func scanAndForget(m *mixture) (weak.Pointer[byte], weak.Pointer[[32]byte]) {
	input, own := m.input+strings.Repeat(" ", 32), new([32]byte) // too large to share an allocation
	s := m.lex.ScanString(input, append(m.reporting(func(*lexer.ScanError) { own[0]++ }), lexer.WithData(own))...)
	for n := 1; s.Next() && (m.seed%3 > 0 || n < 5); n++ {
		m.parse(s, n)
		s.Peek(int(m.seed % 4))
		if m.seed%7 == 0 {
			s.Rewind(s.Mark())
		}
	}
	if m.seed%2 == 0 {
		s.ResetString("a")
		_, _ = s.Collect()
	}
	return weak.Make(unsafe.StringData(input)), weak.Make(own)
}

func TestResetDropsTheRecoverFunction(t *testing.T) {
	own := new([32]byte)
	pointer := weak.Make(own)
	s := func(own *[32]byte) *scanner {
		return compile(t, words()).ScanString("a", lexer.RecoverAll(func(*lexer.ScanError) { own[0]++ }))
	}(own)
	_, err := s.Collect()
	require.NoError(t, err)
	s.ResetString("b")
	runtime.GC()
	assert.Nil(t, pointer.Value())
	assert.Equal(t, `Word "b"`, next(t, s))
}

func TestPoolsAreBounded(t *testing.T) {
	const many = 50_000
	l := compile(t, words().Literal("Bang", "!").Do(func(a *action) { a.SetText("bang") }).
		Token("Line", `#.*`).Do(func(a *action) {
		for range len(a.Text()) {
			a.Emit("Part")
			a.Report(errors.New("wrong"))
		}
	}))
	for name, input := range map[string]string{
		"emitted": "#" + strings.Repeat("x", many), "actions": strings.Repeat("! ", many), "tokens": strings.Repeat("a ", 10*many),
	} {
		base := heap.Live()
		s := l.ScanString(input, lexer.RecoverAll(ignore))
		s.Peek(10 * many)
		for s.Next() {
		}
		require.NoError(t, s.Err())
		assert.Less(t, heap.Live()-base, int64(3<<19), name)
		runtime.KeepAlive(l)
	}
}
