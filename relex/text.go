package relex

import (
	"cmp"
	"io"
	"sort"
	"strings"
	"unicode/utf8"

	"github.com/lexer/lexer"
	"github.com/lexer/lexer/internal/fault"
	"github.com/lexer/lexer/internal/setting"
)

// Size returns the length of the text in bytes.
func (d *Document[K]) Size() int { return d.root.sum().bytes }

// Text returns the text as it now is. It takes time to put that together.
func (d *Document[K]) Text() string { return d.slice(0, d.Size()) }

// slice returns the text from start up to end.
func (d *Document[K]) slice(start, end int) string {
	c := textReader[K]{d: d, next: start}
	return c.take(end - start)
}

// Offset returns the offset of a line and a column, which count from 1 as those of
// a position do. As the Language Server Protocol asks, a column beyond the end of
// its line stands for that end. One in the middle of a surrogate pair stands for
// its start. A line that the text does not have is an error.
func (d *Document[K]) Offset(line, column int) (int, error) {
	if d.root == nil || d.broken != nil {
		return 0, d.Err()
	}
	beyond := func(l, c int) bool { return cmp.Or(cmp.Compare(l, line), cmp.Compare(c, column)) > 0 }
	first, last := d.origin, d.originAfter(d.root.total)
	if column < 1 || line > last.Line || beyond(first.Line, first.Column) {
		return 0, fault.Misuse("%d:%d is not in the text, which goes from %d:%d to %d:%d",
			line, column, first.Line, first.Column, last.Line, last.Column)
	}
	p := d.open(d.find(func(s size) bool {
		end := d.originAfter(s)
		return beyond(end.Line, end.Column)
	}))
	at := sort.Search(len(p.text), func(i int) bool {
		next := d.splicer.Part(p.whole, p.whole.Kind, 0, i+1).End()
		return beyond(next.Line, next.Column)
	})
	if at > 0 {
		_, width := utf8.DecodeRuneInString(p.text[at-1:])
		if strings.HasPrefix(p.text[at-1:], "\r\n") || width == utf8.UTFMax && d.options.Columns == setting.UTF16 {
			at--
		}
	}
	return p.before.bytes + at, nil
}

// originAfter returns the position of the text after a run of blocks from the first.
func (d *Document[K]) originAfter(s size) setting.Origin {
	o := d.origin
	if s.lines > 0 {
		o.Column = 1
	}
	return setting.Origin{Offset: o.Offset + s.bytes, Line: o.Line + s.lines, Column: o.Column + s.columns, Inside: s.bytes > 0}
}

// measure sets the lines and columns of s to the distance between two places.
func (s *size) measure(from setting.Origin, to lexer.Position) {
	s.lines, s.columns = to.Line-from.Line, to.Column-from.Column
	if s.lines > 0 {
		s.columns = to.Column - 1
	}
}

// A textReader reads a Document's text as it will be after an edit, if it has one. A
// copy reads on by itself.
type textReader[K lexer.Kind] struct {
	d     *Document[K]
	edit  *edit  // nil once its text has been come to
	piece string // what comes first
	next  int    // the offset in the Document of what comes after that
}

// peek returns some of the text ahead, or "" at the end.
func (c *textReader[K]) peek() string {
	for c.piece == "" && (c.edit != nil || c.next < c.d.Size()) {
		if c.edit != nil && c.next == c.edit.start {
			c.piece, c.next, c.edit = c.edit.text, c.edit.end, nil
			continue
		}
		b := c.d.blockAt(c.next)
		end := b.end()
		if c.edit != nil {
			end = min(end, c.edit.start)
		}
		c.piece, c.next = b.text[c.next-b.before.bytes:end-b.before.bytes], end
	}
	return c.piece
}

// advance moves over at most n bytes, and returns them.
func (c *textReader[K]) advance(n int) string {
	piece := c.peek()
	n = min(n, len(piece))
	c.piece = piece[n:]
	return piece[:n]
}

// take moves over n bytes, which must be there, and returns a copy of them.
func (c *textReader[K]) take(n int) string {
	var text strings.Builder
	text.Grow(n)
	for text.Len() < n {
		text.WriteString(c.advance(n - text.Len()))
	}
	return text.String()
}

// A meter feeds a scanner in small pieces. A scanner reads only when a token
// depends on it, so what it has read bounds how far its tokens have looked.
type meter[K lexer.Kind] struct {
	textReader[K]
	offset int  // of the next byte
	ended  bool // the scanner knows that there is none
}

func (m *meter[K]) Read(p []byte) (int, error) {
	n := copy(p, m.advance(min(len(p), m.d.grain.read)))
	m.offset += n
	if n == 0 && m.peek() == "" {
		m.ended = true
		return 0, io.EOF
	}
	return n, nil
}

// reach returns the first offset at which an edit is nothing to the scanner so far.
func (m *meter[K]) reach() int {
	if m.ended {
		return m.offset + 1
	}
	return m.offset
}
