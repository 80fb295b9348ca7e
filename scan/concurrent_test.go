package scan_test

import (
	"strings"
	"sync"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/lexer/lexer"
)

// The race detector runs the tests whose names start with TestConcurrent.

// Scans of one Lexer run side by side, and their tokens cross goroutines.
func TestConcurrentUse(t *testing.T) {
	l := compile(t, words().Literal("Mark", "!").Do(func(a *action) { *lexer.Data[int](a)++ }))
	const lines = 5000
	input := strings.Repeat("é, 12 (two)!\n", lines)
	var group sync.WaitGroup
	for range 8 {
		tokens := make(chan lexer.Token[string], 64)
		group.Go(func() {
			defer close(tokens)
			marks := 0
			for token, err := range l.Scan(readers["half"](strings.NewReader(input)), lexer.WithData(&marks)).All() {
				assert.NoError(t, err)
				tokens <- token
			}
			assert.Equal(t, lines, marks)
		})
		for range 2 {
			group.Go(func() {
				for token := range tokens {
					if p := token.Pos(); token.Kind == "Mark" {
						assert.Equal(t, lexer.Position{Offset: p.Line*14 - 2, Line: p.Line, Column: 12}, p)
					}
				}
			})
		}
	}
	group.Wait()
}

// Several goroutines index a chunk at once, each with as much of it as had been read when
// it began.
func TestConcurrentPositionsWhileReading(t *testing.T) {
	const line, lines = "é, 12 (two) ?\n", 10_000
	l, input := compile(t, words()), strings.Repeat(line, lines)
	for _, size := range []int{30, 200, 1000} {
		checks := make(chan func(), 64)
		var group sync.WaitGroup
		for range 8 {
			group.Go(func() {
				for check := range checks {
					check()
				}
			})
		}
		text := strings.NewReader(input)
		s := l.Scan(readerFunc(func(p []byte) (int, error) { return text.Read(p[:min(len(p), size)]) }), lexer.Recover(func(e *lexer.ScanError) {
			if e.Pos.Line%100 == 0 {
				checks <- func() { assert.Contains(t, e.Excerpt(), "(two) ?") }
			}
		}))
		for s.Next() {
			token := s.Token()
			checks <- func() {
				if start, end := token.Pos(), token.End(); start.Line != start.Offset/len(line)+1 || end.Line != start.Line {
					assert.Failf(t, "wrong line", "%v from %+v to %+v", token, start, end)
				}
			}
		}
		close(checks)
		group.Wait()
		assert.NoError(t, s.Err())
	}
}
