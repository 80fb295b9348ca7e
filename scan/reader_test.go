package scan_test

import (
	"errors"
	"io"
	"runtime"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/text/encoding/japanese"
	"golang.org/x/text/encoding/unicode"

	"github.com/lexer/lexer"
	"github.com/lexer/lexer/internal/effort"
	"github.com/lexer/lexer/internal/heap"
	"github.com/lexer/lexer/internal/workload"
	"github.com/lexer/lexer/lexertest"
)

type readerFunc func([]byte) (int, error)

func (f readerFunc) Read(p []byte) (int, error) { return f(p) }

func TestReadError(t *testing.T) {
	l, broken := compile(t, words()), errors.New("broken")
	for input, want := range map[string][]string{
		"":                    {"error: 1:1: broken"},
		"\xef\xbb":            {"error: 1:3: broken"},
		"a b":                 {`Word "a"`, "error: 1:4: broken"}, // b may have been cut short
		"a (":                 {`Word "a"`, `Open "("`, "error: 1:4: broken"},
		"a\xc3":               {"error: 1:3: broken"},
		"1\xc3":               {`Int "1"`, "error: 1:3: broken"},
		"\xff\xfea\x00 \x00b": {`Word "a"`, "error: 1:3: broken"},
	} {
		for name, wrap := range readers {
			s := l.Scan(wrap(io.MultiReader(strings.NewReader(input), iotest.ErrReader(broken))))
			assert.Equal(t, want, lexertest.Tokens(s), "%q (%s)", input, name)
			failure(t, s, broken)
		}
	}

	// The block engine must hold back a last token too.
	input := strings.Repeat("word ", 5000) + "cut"
	tokens, err := l.Scan(io.MultiReader(strings.NewReader(input), iotest.ErrReader(io.ErrUnexpectedEOF)), workload.Engine(engines["blocks"])).Collect()
	assert.Len(t, tokens, 5000)
	assert.ErrorIs(t, err, io.ErrUnexpectedEOF)
	failure(t, l.Scan(iotest.TimeoutReader(strings.NewReader(input))), iotest.ErrTimeout)
}

func TestMisbehavingReaders(t *testing.T) {
	l := compile(t, words())
	stuck := readerFunc(func([]byte) (int, error) { return 0, nil })
	for _, prefix := range []string{"", "a b", "\xff\xfea\x00"} {
		failure(t, l.Scan(io.MultiReader(strings.NewReader(prefix), stuck)), io.ErrNoProgress)
	}
	for _, count := range []int{-1, 1 << 20} {
		assert.ErrorContains(t, failure(t, l.Scan(readerFunc(func([]byte) (int, error) { return count, nil })), nil), "the reader returned the count")
		failure(t, l.Scan(readerFunc(func([]byte) (int, error) { return count, io.ErrClosedPipe })), io.ErrClosedPipe)
	}
	assert.EqualError(t, failure(t, l.Scan(nil), nil), "1:1: the reader is nil")

	// A reader may pause, use all of the buffer as scratch, and must not be
	// called again once it has reported the end.
	rest, calls := "one two", 0
	s := l.Scan(readerFunc(func(p []byte) (int, error) {
		require.NotEmpty(t, rest)
		require.NotEmpty(t, p)
		for i := range p {
			p[i] = '@'
		}
		if calls++; calls%50 != 0 {
			return 0, nil
		}
		if p[0], rest = rest[0], rest[1:]; rest == "" {
			return 1, io.EOF
		}
		return 1, nil
	}))
	assert.Equal(t, []string{`Word "one"`, `Word "two"`}, lexertest.Tokens(s))
	assert.False(t, s.Next())
}

// A terminal gives a line and then blocks. Each token that no further byte could
// extend must come without another Read.
func TestFinishedTokensComeAtOnce(t *testing.T) {
	plain := newRules().Skip(` +`).Token("Word", `[a-z]+`).Literal("NL", "\n").Literal("Euro", "€")
	for _, c := range []struct {
		rules *rules
		input string
		count int
	}{
		{plain, "\n", 1},
		{plain, "a b\n", 3},
		{plain, "a b", 1},
		{plain, "a€", 2},
		{plain, "a\xe2", 1},
		{plain, "a\n\xe2", 2},
		{plain, "\xff\xfea\x00\n\x00b", 2},
		{plain, "\xff\xfea\x00\n\x00\x3d\xd8", 2},
		{plain, "\ufeffa\n", 2},
		{plain, "\xff\xfea\x00\n\x00", 2},
		{plain, strings.Repeat("ab cd\n", 4000), 12_000},
		{indented(), "a\n b\n", 5},
		{newRules().Token("Word", `[a-z]+$`).Literal("NL", "\n"), "ab\n", 2},
	} {
		for name, engine := range engines {
			for _, strict := range []lexer.ScanOption{nil, lexer.StrictUTF8()} {
				if strict != nil && c.input == "a\xe2" {
					continue
				}
				blocked := false
				s := compile(t, c.rules).Scan(io.MultiReader(strings.NewReader(c.input), readerFunc(func([]byte) (int, error) {
					blocked = true
					return 0, io.EOF
				})), workload.Engine(engine), strict)
				count := 0
				for s.Next() && !blocked {
					count++
				}
				assert.Equal(t, c.count, count, "%.20q (%s)", c.input, name)
			}
		}
	}
}

func TestDecoderDoesNotHoldFinishedTokens(t *testing.T) {
	l := compile(t, newRules().Token("Word", `\pL+`).Literal("NL", "\n"))
	for input, option := range map[string]lexer.ScanOption{
		"go\n\xc3":          lexer.OnlyUTF8(),
		"go\n\x93":          lexer.Encoding(japanese.ShiftJIS),
		"go\n\xe6\x97":      lexer.Encoding(unicode.UTF8),
		"g\x00o\x00\n\x00a": lexer.Encoding(unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)),
	} {
		s := l.Scan(io.MultiReader(strings.NewReader(input), mustNotRead(t)), option)
		assert.Equal(t, `Word "go"NL "\n"`, next(t, s)+next(t, s))
	}
}

// mustNotRead returns a reader that stands for an open pipe with nothing in it.
func mustNotRead(t *testing.T) io.Reader {
	return readerFunc(func([]byte) (int, error) {
		assert.Fail(t, "the scanner waits for input that it does not need")
		return 0, io.EOF
	})
}

// cycle returns a reader of n copies of text.
func cycle(text string, n int) io.Reader {
	rest := ""
	return readerFunc(func(p []byte) (int, error) {
		if rest == "" {
			if n--; n < 0 {
				return 0, io.EOF
			}
			rest = text
		}
		count := copy(p, rest)
		rest = rest[count:]
		return count, nil
	})
}

func TestMemoryDoesNotGrow(t *testing.T) {
	l := compile(t, quoted().In(lexer.Initial).Literal("Bang", "!").Do(func(*action) {}))
	filler := strings.Repeat("long", 25)
	text := strings.Repeat(filler+` "`+filler+`" ! `, 500)
	for name, use := range map[string]func(*scanner){
		"next":  func(*scanner) {},
		"peek":  func(s *scanner) { s.Peek(5) },
		"marks": func(s *scanner) { m := s.Mark(); s.Next(); s.Rewind(m) },
		"early mark": func(s *scanner) {
			if s.Token().Pos().Offset == 0 {
				s.Rewind(s.Mark())
			}
		},
		"early switch": func(s *scanner) {
			if s.Token().Pos().Offset == 0 {
				s.Peek(40)
				s.Begin(lexer.Initial)
			}
		},
		"stack": func(s *scanner) {
			if s.Token().Kind == "Bang" && s.Token().Pos().Offset%len(text) < 210 {
				s.Push(lexer.Initial)
			}
		},
	} {
		base := heap.Live()
		s := l.Scan(cycle(text, effort.Size(400)))
		next(t, s)
		first := s.Token()
		for i := 1; i < 5*500*effort.Size(400)-10; i++ {
			use(s)
			s.Next()
		}
		assert.Less(t, heap.Live()-base, int64(2<<20), name)
		assert.Equal(t, "1:1 "+filler, first.Pos().String()+" "+first.Text)
		next(t, s)
	}
}

func TestStackDoesNotKeepLongTokens(t *testing.T) {
	l := compile(t, words().Literal("Push", "{").Push(lexer.Initial))
	base := heap.Live()
	s := l.Scan(io.MultiReader(cycle(strings.Repeat("long", 1<<19)+"{", 3), cycle("short ", 1<<20)))
	for range 1 << 20 {
		s.Next()
	}
	assert.Less(t, heap.Live()-base, int64(2<<20))
	assert.Equal(t, `Word "short"`, next(t, s))
}

// The scanner keeps the address of its current token as a number.
func TestTokenOutlastsCollectionAndStackGrowth(t *testing.T) {
	var grow func(depth int) int
	grow = func(depth int) int {
		if depth == 0 {
			runtime.GC()
			return 0
		}
		return grow(depth-1) + 1
	}
	l := compile(t, words())
	for _, input := range []string{"one two", "one two " + strings.Repeat("more ", 20_000)} {
		done := make(chan [2]string)
		go func() { // for a small stack
			s := l.ScanString(input)
			s.Next()
			grow(10_000)
			first := s.Token().Text
			s.Next()
			done <- [2]string{first, s.Token().Text}
		}()
		assert.Equal(t, [2]string{"one", "two"}, <-done)
	}
}

func TestAllocations(t *testing.T) {
	heap.NeedPools(t)
	l := compile(t, quoted().In(lexer.Initial).Literal("Bang", "!").Do(func(a *action) { a.SetKind("Boom") }).EOF("EOF"))
	allocations := func(input string) float64 {
		return testing.AllocsPerRun(20, func() {
			for s := l.ScanString(input); s.Next(); {
				s.Token().Pos()
			}
		})
	}
	assert.LessOrEqual(t, allocations("a short input, (12)"), 2.0)
	assert.Less(t, allocations(strings.Repeat(`a "b {c}" ! (12) `, 10_000)), 50.0, "for 110,000 tokens")
}
