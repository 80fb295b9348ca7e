package scan_test

import (
	"io"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/lexer/lexer"
	"github.com/lexer/lexer/internal/effort"
	"github.com/lexer/lexer/internal/probe"
	"github.com/lexer/lexer/internal/workload"
	"github.com/lexer/lexer/lexertest"
)

type (
	rules   = lexer.Rules[string]
	scanner = lexer.Scanner[string]
	action  = lexer.Action[string]
)

func newRules() *rules { return lexer.NewRules[string]() }

// words has identifiers, numbers and a little punctuation.
func words() *rules {
	return newRules().Skip(`\s+`).Token("Word", `\pL+`).Token("Int", `[0-9]+`).
		Keywords(map[string]string{"(": "Open", ")": "Close", ",": "Comma"})
}

func compile(t testing.TB, r *rules, options ...lexer.CompileOption) *lexer.Lexer[string] {
	t.Helper()
	l := lexer.Compile(r, options...)
	require.NoError(t, l.Err())
	return l
}

var engines = map[string]probe.Engine{
	"fastest": probe.Fastest, "blocks": probe.Blocks, "plain": probe.Plain, "careful": probe.Careful,
}

var readers = map[string]func(io.Reader) io.Reader{
	"whole":    func(r io.Reader) io.Reader { return r },
	"one byte": iotest.OneByteReader,
	"half":     iotest.HalfReader,
	"data+err": iotest.DataErrReader,
}

// eachWay calls check with a scanner of input for each engine and each way to
// supply the input. On a long input, a quick run tries only some of the pairs.
func eachWay(l *lexer.Lexer[string], input string, options []lexer.ScanOption, check func(s *scanner, way string)) {
	for name, engine := range engines {
		options := append(options[:len(options):len(options)], workload.Engine(engine))
		check(l.ScanString(input, options...), name+", string")
		for how, wrap := range readers {
			if len(input) > 10_000 && !effort.Long() && engine != probe.Fastest && how != "half" {
				continue
			}
			check(l.Scan(wrap(strings.NewReader(input)), options...), name+", "+how)
		}
	}
}

// expect checks the result of lexertest.Tokens, each way.
func expect(t *testing.T, r *rules, input string, want ...string) {
	t.Helper()
	eachWay(compile(t, r), input, nil, func(s *scanner, way string) {
		t.Helper()
		require.Equal(t, append([]string{}, want...), lexertest.Tokens(s), "%q (%s)", input, way)
	})
}

// expectAt checks the result of lexertest.Positioned, each way.
func expectAt(t *testing.T, r *rules, input string, want ...string) {
	t.Helper()
	eachWay(compile(t, r), input, nil, func(s *scanner, way string) {
		t.Helper()
		require.Equal(t, want, lexertest.Positioned(s), "%q (%s)", input, way)
	})
}

// resumes checks that s goes on with want after peeking so far and switching to
// Initial, and again after a rewind.
func resumes(t *testing.T, s *scanner, peek int, want []string) {
	t.Helper()
	m := s.Mark()
	s.Peek(peek)
	s.Begin(lexer.Initial)
	assert.Equal(t, want, lexertest.Positioned(s))
	s.Rewind(m)
	assert.Equal(t, want, lexertest.Positioned(s))
}

// failure scans to the end, and returns the error, which must have this cause.
func failure(t *testing.T, s *scanner, cause error) *lexer.ScanError {
	t.Helper()
	for s.Next() {
	}
	var e *lexer.ScanError
	require.ErrorAs(t, s.Err(), &e)
	if cause != nil {
		assert.ErrorIs(t, e, cause)
	}
	return e
}

// next advances, and returns the token as a string.
func next(t *testing.T, s *scanner) string {
	t.Helper()
	require.True(t, s.Next(), "the scan ended: %v", s.Err())
	return s.Token().String()
}
