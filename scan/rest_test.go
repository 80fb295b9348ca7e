package scan_test

import (
	"io"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/text/encoding/charmap"

	"github.com/lexer/lexer"
	"github.com/lexer/lexer/lexertest"
)

func readRest(t *testing.T, s *scanner) string {
	t.Helper()
	rest, err := io.ReadAll(s.Rest())
	require.NoError(t, err)
	return string(rest)
}

func TestRest(t *testing.T) {
	l := compile(t, words().EOF("EOF"))
	long := strings.Repeat("word ", 30_000)
	for _, c := range []struct {
		input      string
		option     lexer.ScanOption
		next, peek int
		want       string
	}{
		{"a b c", nil, 1, 0, " b c"},
		{"a ?", nil, 1, 5, " ?"},
		{"a ", nil, 2, 0, ""},
		{"a ", nil, 3, 0, ""},
		{"\ufeffa", nil, 0, 0, "\ufeffa"},
		{"\ufeffa", nil, 0, 1, "\ufeffa"},
		{"a " + long, nil, 1, 25_000, " " + long},
		{"a b\xff\x00\xc3", lexer.StrictUTF8(), 1, 0, " b\xff\x00\xc3"},
		{"a b\xff" + long, lexer.StrictUTF8(), 1, 3, " b\xff" + long},
		{"\xffa", lexer.StrictUTF8(), 0, 0, "\xffa"},
		{"\xff\xfea\x00 \x00\xe9\x00", nil, 1, 0, " é"},
		{"\xff\xfea\x00", nil, 0, 0, "a"},
		{"a \xe9" + long, lexer.Encoding(charmap.ISO8859_1), 1, 1, " é" + long},
		{"a b", lexer.StartAt(lexer.Position{Offset: 7}), 1, 1, " b"},
	} {
		eachWay(l, c.input, []lexer.ScanOption{c.option}, func(s *scanner, way string) {
			for range c.next {
				s.Next()
			}
			s.Peek(c.peek)
			assert.True(t, c.want == readRest(t, s), "%.20q (%s)", c.input, way)
			assert.Empty(t, lexertest.Tokens(s))
			assert.Empty(t, readRest(t, s))
		})
	}
}

func TestRestDoesNotWait(t *testing.T) {
	s := compile(t, words()).Scan(io.MultiReader(strings.NewReader("a,body"), mustNotRead(t)))
	assert.Equal(t, `Word "a"Comma ","`, next(t, s)+next(t, s))
	buf := make([]byte, 100)
	n, err := s.Rest().Read(buf)
	require.NoError(t, err)
	assert.Equal(t, "body", string(buf[:n]))
	assert.Equal(t, "1:3", s.Token().Pos().String())
}

func TestRestAfterAnError(t *testing.T) {
	l := compile(t, words())
	s := l.ScanString("a ?b")
	failure(t, s, lexer.ErrUnmatched)
	assert.Equal(t, "?b", readRest(t, s))
	assert.ErrorIs(t, s.Err(), lexer.ErrUnmatched)

	s = l.Scan(iotest.DataErrReader(io.MultiReader(strings.NewReader("a b"), iotest.ErrReader(errMixed))))
	next(t, s)
	rest, err := io.ReadAll(s.Rest())
	assert.Equal(t, " b", string(rest))
	assert.ErrorIs(t, err, errMixed)
	assert.NoError(t, s.Err())

	for _, s := range []*scanner{new(scanner), l.ScanString("a", lexer.MaxTokenSize(0)), lexer.Compile(newRules()).ScanString("a")} {
		_, err := io.ReadAll(s.Rest())
		assert.Equal(t, s.Err(), err)
	}
}

func TestRewindAfterRest(t *testing.T) {
	s := compile(t, words()).Scan(strings.NewReader("a b"))
	before := s.Mark()
	next(t, s)
	rest := s.Rest()
	s.Rewind(s.Mark())
	s.Begin(lexer.Initial)
	assert.Empty(t, lexertest.Tokens(s))
	s.Rewind(before)
	assert.Equal(t, []string{"error: 1:2: cannot rewind: Rest has taken the input"}, lexertest.Tokens(s))
	s.ResetString("c")
	assert.Equal(t, "c", readRest(t, s))
	assert.NoError(t, iotest.TestReader(rest, []byte(" b")))
}
