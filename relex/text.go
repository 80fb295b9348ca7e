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
	r := textReader[K]{d: d, next: start}
	return r.take(end - start)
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

// originAfter returns the position of the text that follows the Document's first blocks, whose
// total size is s.
func (d *Document[K]) originAfter(s size) setting.Origin {
	o := d.origin
	if s.lines > 0 {
		o.Column = 1
	}
	return setting.Origin{Offset: o.Offset + s.bytes, Line: o.Line + s.lines, Column: o.Column + s.columns, Inside: s.bytes > 0}
}

// measure sets the lines and columns of s to the distance between two positions.
func (s *size) measure(from setting.Origin, to lexer.Position) {
	s.lines, s.columns = to.Line-from.Line, to.Column-from.Column
	if s.lines > 0 {
		s.columns = to.Column - 1
	}
}

// A textReader reads a Document's text as it will be after edit, or as it is if edit is nil. A copy
// of a textReader reads on independently.
type textReader[K lexer.Kind] struct {
	d     *Document[K]
	edit  *edit  // set to nil once the reader has come to the edit
	piece string // the text to return next
	next  int    // the offset in the Document of the text after piece
}

// peek returns some of the text ahead, or "" at the end.
func (r *textReader[K]) peek() string {
	for r.piece == "" && (r.edit != nil || r.next < r.d.Size()) {
		if r.edit != nil && r.next == r.edit.start {
			r.piece, r.next, r.edit = r.edit.text, r.edit.end, nil
			continue
		}
		b := r.d.blockAt(r.next)
		end := b.end()
		if r.edit != nil {
			end = min(end, r.edit.start)
		}
		r.piece, r.next = b.text[r.next-b.before.bytes:end-b.before.bytes], end
	}
	return r.piece
}

// advance moves over at most n bytes, and returns them.
func (r *textReader[K]) advance(n int) string {
	piece := r.peek()
	n = min(n, len(piece))
	r.piece = piece[n:]
	return piece[:n]
}

// take moves over n bytes, which must be there, and returns a copy of them.
func (r *textReader[K]) take(n int) string {
	var text strings.Builder
	text.Grow(n)
	for text.Len() < n {
		text.WriteString(r.advance(n - text.Len()))
	}
	return text.String()
}

// A meter feeds a scanner in small pieces. A scanner reads only when a token
// depends on it, so what it has read bounds how far its tokens have looked.
type meter[K lexer.Kind] struct {
	textReader[K]
	offset int  // of the next byte
	ended  bool // Read has returned io.EOF, or the scanner was given all the text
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

// reach returns the first offset at which an edit could not affect what the scanner has done so far.
func (m *meter[K]) reach() int {
	if m.ended {
		return m.offset + 1
	}
	return m.offset
}
