package scan_test

import (
	"errors"
	"fmt"
	"strings"
	"testing"
	"unicode/utf16"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/lexer/lexer"
	"github.com/lexer/lexer/internal/effort"
	"github.com/lexer/lexer/internal/heap"
	"github.com/lexer/lexer/internal/oracle"
	"github.com/lexer/lexer/lexertest"
)

func TestColumnUnits(t *testing.T) {
	l := compile(t, words().Token("String", `"[^"]*"`))
	for column, unit := range map[int]lexer.ScanOption{5: nil, 6: lexer.UTF16Columns(), 8: lexer.ByteColumns()} {
		for _, mark := range []string{"", "\ufeff"} {
			eachWay(l, mark+`"😀" x @`, []lexer.ScanOption{unit}, func(s *scanner, way string) {
				token, _ := s.Peek(2)
				assert.Equal(t, column, token.Pos().Column, way)
			})
		}
		assert.Equal(t, "\"😀\" x @\n       ^", failure(t, l.ScanString(`"😀" x @`, unit), nil).Excerpt())
	}
}

func TestColumnsAgainstAPlainCount(t *testing.T) {
	l := compile(t, newRules().Token("T", `\r\n|(?s:.)`))
	for seed := range uint64(6) {
		g := oracle.NewGenerator(seed)
		input := "a" + g.Input(effort.Size(150_000))
		if seed >= 4 {
			input = strings.NewReplacer("\n", "", "\r", "").Replace(input)
		}
		unit, width := lexer.ByteColumns(), func(text string) int { return len(text) }
		if seed%2 == 0 {
			unit, width = lexer.UTF16Columns(), func(text string) int { return len(utf16.Encode([]rune(text))) }
		}
		want := lexer.Position{Filename: "f", Offset: 100, Line: 7, Column: 3}
		s := l.ScanString(input, unit, lexer.StartAt(want))
		if seed%3 > 0 {
			s = l.Scan(g.Reader(input, 1<<g.IntN(17)), unit, lexer.StartAt(want))
		}
		for s.Next() {
			text := s.Token().Text
			if got := s.Token().Pos(); got != want {
				require.Equal(t, want, got, seed)
			}
			want.Offset, want.Column = want.Offset+len(text), want.Column+width(text)
			if text[0] == '\r' || text[0] == '\n' {
				want.Line, want.Column = want.Line+1, 1
			}
		}
		assert.Equal(t, want, s.Token().Pos())
	}
}

func TestStartAt(t *testing.T) {
	l := compile(t, words())
	eachWay(l, "x ?", []lexer.ScanOption{lexer.StartAt(lexer.Position{Filename: "f", Offset: 9, Line: 2, Column: 6})}, func(s *scanner, way string) {
		e := failure(t, s, lexer.ErrUnmatched)
		assert.Equal(t, lexer.Position{Filename: "f", Offset: 11, Line: 2, Column: 8}, e.Pos, way)
		assert.Equal(t, "x ?\n  ^", e.Excerpt(), way)
	})
	assert.Equal(t, []string{`g:5:1 Word "x"`}, lexertest.Positioned(l.ScanString("x", lexer.Filename("g"), lexer.StartAt(lexer.Position{Line: 5}))))
	assert.ErrorContains(t, l.ScanString("x", lexer.StartAt(lexer.Position{Line: -1})).Err(), "negative")
}

// resumesEverywhere checks that a scan from the snapshot after each token gives the
// rest of the first, its faults included.
func resumesEverywhere[K lexer.Kind](t *testing.T, g *oracle.Generator, l *lexer.Lexer[K], input string) {
	t.Helper()
	run := func(text string, each func(*lexer.Scanner[K], int), options ...lexer.ScanOption) (log []string) {
		options = append(options, lexer.RecoverAll(func(e *lexer.ScanError) {
			log = append(log, fmt.Sprint(e, e.End, e.Stuck, e.Message(), errors.Is(e, lexer.ErrIncomplete)))
		}))
		s := l.ScanString(text, options...)
		if g.IntN(2) == 0 {
			s = l.Scan(g.Reader(text, 1<<g.IntN(6)), options...)
		}
		for each(s, 0); s.Next(); each(s, len(log)) {
			log = append(log, fmt.Sprint(s.Hidden(), s.Token().Pos(), s.Token().Pos().Offset, s.Token(), s.State()))
		}
		return append(log, fmt.Sprint(s.Hidden(), s.Token().Pos(), s.Err()))
	}
	snapshots := map[int]lexer.Snapshot{}
	all := run(input, func(s *lexer.Scanner[K], done int) {
		s.Peek(g.IntN(4))
		snapshots[done] = s.Snapshot()
	}, lexer.Filename("f"), lexer.UTF16Columns())
	for done := range all {
		from, ok := snapshots[done]
		if !ok {
			continue
		}
		rest := run(input[from.Pos().Offset:], func(s *lexer.Scanner[K], since int) {
			if since == 0 || s.Token().Text != "" && s.Snapshot().Pos() == s.Token().End() {
				require.True(t, s.Snapshot().Same(snapshots[done+since]), "%q from %v, after %d", input, from.Pos(), since)
			}
		}, lexer.Resume(from))
		require.Equal(t, all[done:], rest, "%q from %v", input, from.Pos())
	}
}

func TestResume(t *testing.T) {
	g := oracle.NewGenerator(0)
	resumesEverywhere(t, g, compile(t, quoted()), "\ufefff(\"a{b \"c\"}d\")\r\n\"{")
	resumesEverywhere(t, g, compile(t, indented().EOF("$")), "a\r\n b\n  c (\n)\nd\n e\n  f")
	resumesEverywhere(t, g, compile(t, semicolons()), "a /*\r\n*/ b\rc")
	resumesEverywhere(t, g, compile(t, newRules().Token("Start", `^.`).Token("T", `(?s:.)`)), "a\r\nb\rc\n\ufeff")
	for seed := range uint64(effort.Cases(150)) {
		g := oracle.NewGenerator(seed)
		r, input := damaged(g, 60)
		resumesEverywhere(t, g, compile(t, r), input)
		if l := lexer.Compile(randomActions(t, g)); l.Err() == nil {
			resumesEverywhere(t, g, l, "#"+g.Input(40))
		}
	}
}

func TestResumeLineByLine(t *testing.T) {
	l := compile(t, words().Skip(`\{-`).Push("comment").
		In("comment").Skip(`\{-`).Push("comment").Skip(`-\}`).Pop().Token("Text", `\w+`).Skip(` `))
	scanLine := func(line string, number int, from lexer.Snapshot) ([]string, lexer.Snapshot) {
		s := l.ScanString(line, lexer.Resume(from), lexer.StartAt(lexer.Position{Line: number}), lexer.RecoverAll(func(*lexer.ScanError) {}))
		return lexertest.Positioned(s), s.Snapshot()
	}
	start := l.ScanString("").Snapshot()
	_, two := scanLine("a {- b {- c", 1, start)
	tokens, one := scanLine("d -} e", 2, two)
	assert.Equal(t, []string{`2:1 Text "d"`, `2:6 Text "e"`}, tokens)
	tokens, none := scanLine("-} f", 3, one)
	assert.Equal(t, []string{`3:4 Word "f"`}, tokens)

	_, edited := scanLine("{-{-", 9, none)
	assert.True(t, edited.Same(two))
	_, empty := scanLine("", 2, start)
	assert.True(t, none.Same(empty))
	assert.False(t, none.Same(start), "only the start of input skips a byte order mark")
	assert.False(t, one.Same(two) || one.Same(none) || one.Same(lexer.Snapshot{}))
}

func TestResumeFromTheWrongSnapshot(t *testing.T) {
	l := compile(t, words())
	other := compile(t, words()).ScanString("").Snapshot()
	assert.EqualError(t, l.ScanString("a", lexer.Resume(other)).Err(), "1:1: cannot resume from the snapshot of another Lexer")
	assert.EqualError(t, l.ScanString("a", lexer.Resume(lexer.Snapshot{})).Err(), "1:1: cannot resume from a zero Snapshot")
	assert.False(t, other.Same(l.ScanString("").Snapshot()))
}

func TestSnapshotHoldsNoInput(t *testing.T) {
	l := compile(t, indented().Literal("Push", "{").Push(lexer.Initial))
	base := heap.Live()
	snapshot := func() lexer.Snapshot {
		s := l.ScanString("a\n b ( { c " + strings.Repeat("d", 8<<20))
		for !s.Accept("Push") {
			s.Next()
		}
		return s.Snapshot()
	}()
	heap.Live() // empties the pools
	assert.Less(t, heap.Live()-base, int64(1<<20))
	assert.Equal(t, "2:7", snapshot.Pos().String())
}
