package lanes

import (
	"sort"
	"sync"

	"github.com/lexer/lexer/regex"
	"github.com/lexer/lexer/scan/internal/kernel"
)

// Size is the most that one block scans.
const Size = kernel.BlockSize

// A Block holds the tokens that a Table found in a stretch of text.
//
// They are right up to the first special one. After that they are right again
// from any place where the scanner finds itself between two tokens, in the same
// start state, and the block saw a match end too.
type Block struct {
	Start, End int // of the stretch, up to the end of its last token
	Scanned    int // bytes, which go on beyond End
	Repaired   int // bytes that a lane got wrong

	table   *Table
	work    kernel.Work
	padded  [Size]byte
	count   int
	next    int // the first token not handed out
	special int // the first special token from next on, or count
	plain   bool
}

var pool = sync.Pool{New: func() any { return new(Block) }}

// NewBlock returns a block for one scanner's use.
func NewBlock() *Block { return pool.Get().(*Block) }

// Free ends the use of b, and of the slices that it has handed out.
func (b *Block) Free() {
	b.table = nil
	pool.Put(b)
}

// Scan fills b from text[start:], where a token begins at the given place.
func (b *Block) Scan(t *Table, text string, start int, place regex.Place) {
	text = text[start:min(len(text), start+Size)]
	if len(text) == Size {
		t.Step(&b.work, text, t.entry[place], t.entry[regex.Anywhere])
	} else {
		copy(b.padded[:], text) // the states for the stale rest are ignored
		t.StepBytes(&b.work, &b.padded, t.entry[place], t.entry[regex.Anywhere])
	}
	b.Repaired = t.Repair(&b.work, text)
	count, end, special := b.work.Collect(len(text), &t.Bands, uint32(start))
	b.table, b.Start, b.End, b.Scanned = t, start, int(end), len(text)
	b.count, b.next, b.special, b.plain = count, 0, -1, !special
}

// Take returns the tokens from pos up to the next special one, the states that
// they end in, and the place after them. It returns pos if it cannot go on from
// there.
func (b *Block) Take(pos int) (spans []kernel.Span, codes []uint16, after int) {
	spans, codes = b.work.Spans[:b.count], b.work.Codes[:b.count]
	i := b.next
	if i > 0 && int(spans[i-1].End) > pos { // the scanner has gone back
		from := sort.Search(i, func(i int) bool { return int(spans[i].End) > pos })
		if !b.plain && b.firstSpecial(from, i) < i {
			b.special = -1
		}
		i = from
	}
	for i < len(spans) && int(spans[i].End) <= pos {
		i++
	}
	b.next = i
	if i > 0 && int(spans[i-1].End) == pos {
		if b.table.Outcomes[codes[i-1]] == 0 {
			return nil, nil, pos
		}
	} else if pos != b.Start && (i == len(spans) || int(spans[i].Start) != pos) {
		return nil, nil, pos
	}

	if b.plain {
		b.special = b.count
	} else if b.special < i {
		b.special = b.firstSpecial(i, b.count)
	}
	if b.next, after = b.special, b.End; b.next < b.count {
		after = int(spans[b.next].Start)
	}
	return spans[i:b.next], codes[i:b.next], after
}

func (b *Block) firstSpecial(from, to int) int {
	for from < to && !b.table.IsSpecial(b.work.Codes[from]) {
		from++
	}
	return from
}
