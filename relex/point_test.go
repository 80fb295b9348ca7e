package relex

import (
	"encoding/json"
	"math"
	"math/rand/v2"
	"strings"
	"testing"
	"unicode/utf16"
	"unicode/utf8"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/lexer/lexer"
)

// A client is an editor's side of the protocol, written plainly.
type client struct {
	text  string
	unit  string // LSP's positionEncoding
	first Point
}

// A stop is a position at which the editor's caret can stand.
type stop struct {
	offset int
	point  Point
}

func (c *client) stops() []stop {
	list := []stop{{0, c.first}}
	for at, point := 0, c.first; at < len(c.text); {
		r, size := utf8.DecodeRuneInString(c.text[at:])
		switch {
		case strings.HasPrefix(c.text[at:], "\r\n"):
			size, point = 2, Point{point.Line + 1, 0}
		case r == '\r' || r == '\n':
			point = Point{point.Line + 1, 0}
		case c.unit == "utf-8":
			size = 1
			point.Character++
		case c.unit == "utf-16":
			point.Character += utf16.RuneLen(r)
		default:
			point.Character++
		}
		at += size
		list = append(list, stop{at, point})
	}
	return list
}

// offsetAmong returns the offset of the last stop that is not after p.
func offsetAmong(stops []stop, p Point) (offset int) {
	for _, s := range stops {
		if s.point.Line < p.Line || s.point.Line == p.Line && s.point.Character <= p.Character {
			offset = s.offset
		}
	}
	return offset
}

// pointAmong returns the point of the last stop that is not after offset.
func pointAmong(stops []stop, offset int) Point {
	point := stops[0].point
	for _, s := range stops {
		if s.offset <= offset {
			point = s.point
		}
	}
	return point
}

// pointNear returns a point at a stop, or beyond it.
func pointNear(r *rand.Rand, s stop) Point {
	beyond := []int{0, 0, 0, 0, 0, 0, 1, 1, 2, 50}
	p := s.point
	p.Character += beyond[r.IntN(len(beyond))]
	switch r.IntN(40) {
	case 0:
		p.Character = math.MaxInt
	case 1:
		p.Line = math.MaxInt
	case 2, 3, 4:
		p = Point{p.Line + 1, 0}
	}
	return p
}

func pointRules() *lexer.Rules[string] {
	return lexer.NewRules[string]().
		Skip(` +`).
		Token("Break", `[\r\n]`).
		Token("Word", `[a-z]+`).
		Token("String", `"[^"]*"`)
}

func TestPointsAgainstAClient(t *testing.T) {
	pieces := []string{"a", "bc", " ", `"`, "\n", "\n", "\r", "\r\n", "é", "€", "😀", "\ufeff", "\xf0\x9f", "\x98"}
	text, raw := lexer.MustCompile(pointRules()), lexer.MustCompile(pointRules(), lexer.RawBytes())
	setups := []struct {
		lex     *lexer.Lexer[string]
		unit    string
		columns lexer.ScanOption
	}{
		{text, "utf-32", nil},
		{text, "utf-16", lexer.UTF16Columns()},
		{text, "utf-8", lexer.ByteColumns()},
		{raw, "utf-8", nil},
	}
	r := rand.New(rand.NewPCG(3, 4))
	draw := func(most int) (text string) {
		if r.IntN(4) == 0 {
			text = "\ufeff"
		}
		for range r.IntN(most) {
			text += pieces[r.IntN(len(pieces))]
		}
		return text
	}
	for round := range 600 {
		setup := setups[round%len(setups)]
		c := client{text: draw(30), unit: setup.unit}
		options := []lexer.ScanOption{setup.columns}
		if r.IntN(3) == 0 {
			c.first = Point{6, 4}
			options = append(options, lexer.StartAt(lexer.Position{Offset: 100, Line: 7, Column: 5}))
		}
		if r.IntN(8) == 0 {
			options = append(options, lexer.MaxTokenSize(6)) // so that some text has no tokens
		}
		d := newDocument(setup.lex, c.text, grain{block: 1 + r.IntN(20), read: 1 + r.IntN(8)}, options)
		for range 15 {
			stops := c.stops()
			for offset := -1; offset <= len(c.text)+1; offset++ {
				if want, got := pointAmong(stops, offset), d.Point(offset); want != got {
					require.Equal(t, want, got, "offset %d of %q in %s", offset, c.text, c.unit)
				}
			}

			i := r.IntN(len(stops))
			from, to := pointNear(r, stops[i]), pointNear(r, stops[min(i+r.IntN(4), len(stops)-1)])
			start, end := offsetAmong(stops, from), offsetAmong(stops, to)
			before, inserted := c.text, draw(5)
			_, err := d.Replace(from, to, inserted)
			if start <= end {
				require.NoError(t, err)
				c.text = before[:start] + inserted + before[end:]
			} else {
				require.Error(t, err)
			}
			require.Equal(t, c.text, d.Text(), "%v to %v of %q in %s", from, to, before, c.unit)
		}
	}
}

func TestReplace(t *testing.T) {
	lex := lexer.MustCompile(pointRules())
	for _, c := range []struct {
		text     string
		from, to Point
		want     string
	}{
		{"a\nb", Point{1, 0}, Point{2, 0}, "a\nx"}, // as Neovim deletes a last line
		{"a\r\nb", Point{0, 9}, Point{0, 7}, "ax\r\nb"},
		{"\ufeffab", Point{0, 1}, Point{0, 2}, "\ufeffxb"},
		{"\ufeffab", Point{0, 0}, Point{0, 1}, "xab"},
		{"😀a", Point{0, 1}, Point{0, 2}, "xa"},
		{"", Point{3, 3}, Point{4, 4}, "x"},
	} {
		d := New(lex, c.text, lexer.UTF16Columns())
		_, err := d.Replace(c.from, c.to, "x")
		require.NoError(t, err)
		assert.Equal(t, c.want, d.Text())
	}

	change, err := New(lex, "a b c").Replace(Point{0, 2}, Point{0, 3}, "x y")
	require.NoError(t, err)
	assert.Equal(t, Change{First: 1, Removed: 1, Added: 2}, change)
}

func TestReplaceRefuses(t *testing.T) {
	lex := lexer.MustCompile(pointRules())
	d := New(lex, "a\nb", lexer.StartAt(lexer.Position{Line: 2, Column: 3}))
	for _, p := range []Point{{-1, 0}, {0, 9}, {1, 1}, {2, -1}, {9, -1}} {
		_, err := d.Replace(p, Point{9, 0}, "x")
		assert.ErrorContains(t, err, "is not in the text, which starts at {Line:1 Character:2}")
	}
	_, err := d.Replace(Point{2, 1}, Point{2, 0}, "x")
	assert.EqualError(t, err, "cannot replace from {Line:2 Character:1} back to {Line:2 Character:0}")
	assert.Equal(t, "a\nb", d.Text())

	for _, broken := range []*Document[string]{new(Document[string]), New(lex, "a", lexer.MaxTokenSize(0))} {
		_, err := broken.Replace(Point{}, Point{}, "x")
		require.Error(t, err)
		assert.Equal(t, broken.Err(), err)
		assert.Zero(t, broken.Point(1))
	}
}

func TestPointAsJSON(t *testing.T) {
	data, err := json.Marshal(Point{1, 2})
	require.NoError(t, err)
	assert.Equal(t, `{"line":1,"character":2}`, string(data))
}
