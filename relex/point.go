package relex

import (
	"math"
	"strings"

	"github.com/lexer/lexer/internal/alphabet"
	"github.com/lexer/lexer/internal/fault"
	"github.com/lexer/lexer/internal/setting"
)

// A Point is a position in a Document, as the Language Server Protocol counts. Both fields count
// from 0, and Character is in the Document's unit of columns.
//
// So a Point is the Line and Column of a [lexer.Position], each less one, and
// [lexer.StartAt] moves both alike. They differ only on a first line that starts with
// U+FEFF: that is a character to a Point, and takes no column in a Position.
type Point struct {
	Line      int `json:"line"`
	Character int `json:"character"`
}

const byteOrderMark = "\ufeff"

// Replace is [Document.Edit] for the text between two points. A point beyond the end
// of its line stands for that end, and one beyond the last line for the end of the
// text. A point in the middle of a surrogate pair stands for the start of the pair.
//
// It is an error, and changes nothing, if a point is before the start of the text or
// has a negative field, or if to is before from.
func (d *Document[K]) Replace(from, to Point, text string) (Change, error) {
	start, err := d.OffsetOf(from)
	if err != nil {
		return Change{}, err
	}
	end, err := d.OffsetOf(to)
	if err != nil {
		return Change{}, err
	}
	if end < start {
		return Change{}, fault.Misuse("cannot replace from %+v back to %+v", from, to)
	}
	return d.Edit(start, end, text)
}

// Point returns the point of an offset in Text. An offset outside the text stands for
// the nearer end of it, and one inside a CRLF for the CR. One inside a character
// stands for its start, unless columns count bytes.
//
// If the rules or the options have a fault, it returns the zero Point.
func (d *Document[K]) Point(offset int) Point {
	if d.root == nil || d.broken != nil {
		return Point{}
	}
	offset = min(max(offset, 0), d.Size())
	point, mark := d.firstPoint(), d.markWidth()
	if mark > 0 && offset < len(byteOrderMark) {
		if d.countsBytes() {
			point.Character += offset
		}
		return point
	}
	p := d.open(d.blockAt(offset))
	at := offset - p.before.bytes
	if !d.countsBytes() {
		at, _ = alphabet.CharacterAt(p.text, at)
	}
	position := d.token(p, entry[K]{end: at, text: p.text[:at]}).End()
	if position.Line > d.origin.Line {
		mark = 0
	}
	return Point{position.Line - 1, position.Column - 1 + mark}
}

// OffsetOf returns the offset in Text that [Document.Replace] takes p for, or the error that
// it would give. Use it for any point that a client sends.
func (d *Document[K]) OffsetOf(p Point) (int, error) {
	if d.root == nil || d.broken != nil {
		return 0, d.Err()
	}
	first, last := d.firstPoint(), d.originAfter(d.root.total).Line-1
	switch {
	case p.Character < 0 || p.Line < first.Line || p.Line == first.Line && p.Character < first.Character:
		return 0, fault.Misuse("%+v is not in the text, which starts at %+v", p, first)
	case p.Line > last:
		return d.Size(), nil
	case p.Line == first.Line:
		mark := d.markWidth()
		if into := p.Character - first.Character; into < mark {
			return into, nil // more than 0 only if columns count bytes
		}
		p.Character -= mark
	}
	return d.Offset(p.Line+1, min(p.Character, math.MaxInt-1)+1)
}

func (d *Document[K]) firstPoint() Point { return Point{d.origin.Line - 1, d.origin.Column - 1} }

func (d *Document[K]) countsBytes() bool {
	return d.options.Columns == setting.Bytes || d.splicer.Raw()
}

// markWidth returns how many columns a byte order mark at the start of the text takes in a Point,
// or 0 if there is none. In a Position it takes no column.
func (d *Document[K]) markWidth() int {
	switch {
	case !d.options.Marked(d.splicer.Raw()) || !strings.HasPrefix(d.blockAt(0).text, byteOrderMark):
		return 0
	case d.countsBytes():
		return len(byteOrderMark)
	}
	return 1
}
