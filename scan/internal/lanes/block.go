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
	work kernel.Work

	Start, End int // of the stretch, up to the end of its last token
	Scanned    int // bytes, which go on beyond End
	Repaired   int // bytes that had to be run again

	count   int
	next    int  // the first token not handed out
	special int  // the first special token from next on, or count
	plain   bool // no token is special
}

var pool = sync.Pool{New: func() any { return new(Block) }}

// NewBlock returns a block for one scanner's use.
func NewBlock() *Block { return pool.Get().(*Block) }

// Free ends the use of b, and of the slices that it has handed out.
func (b *Block) Free() { pool.Put(b) }

// Scan fills b from text[start:], where a token begins at the given place.
func (b *Block) Scan(t *Table, text string, start int, place regex.Place) {
	stretch := text[start:min(len(text), start+Size)]
	b.Repaired = t.moves.Run(&b.work, stretch, t.entry[place], t.entry[regex.Anywhere])
	count, end, special := b.work.Collect(len(stretch), uint32(start))
	if special && b.backUp(t, stretch, start, count) {
		count, end, special = b.work.Collect(len(stretch), uint32(start))
	}
	b.Start, b.End, b.Scanned = start, int(end), len(stretch)
	b.count, b.next, b.special, b.plain = count, 0, -1, !special
	if t.codes != nil {
		b.resolve(t, text, place)
	}
}

// resolve finds the codes that did not fit in a tag.
func (b *Block) resolve(t *Table, text string, first regex.Place) {
	for i, code := range b.work.Codes[:b.count] {
		if code != large {
			continue
		}
		span, state := b.work.Spans[i], t.entry[first]
		if int(span.Start) > b.Start {
			state = t.entry[t.text.Between(text[span.Start-1], text[span.Start])]
		}
		for _, c := range []byte(text[span.Start:span.End]) {
			state = t.moves.Move(state, c)
		}
		b.Repaired += int(span.End - span.Start)
		// A token that began in a guess may not match from the entry. Such a token
		// is never handed out, but where it ends must still count as a match.
		b.work.Codes[i] = max(t.codes[state.Row()], kernel.Special)
	}
}

// Take returns the tokens from pos up to the next special one, their codes, and
// the place after them. It returns pos if it cannot go on from there.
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
		if codes[i-1] == kernel.NoMatch {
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
	for from < to && b.work.Codes[from] > kernel.Special {
		from++
	}
	return from
}
