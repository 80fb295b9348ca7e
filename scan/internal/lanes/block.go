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
	count, end, special := b.work.Collect(len(stretch))
	if special && b.backUp(t, stretch, count) {
		count, end, special = b.work.Collect(len(stretch))
	}
	b.Start, b.End, b.Scanned = start, start+end, len(stretch)
	b.count, b.next, b.special, b.plain = count, 0, -1, !special
	if t.codes != nil {
		b.resolve(t, stretch, place)
	}
}

// resolve finds the codes that did not fit in a tag.
func (b *Block) resolve(t *Table, text string, first regex.Place) {
	for i, item := range b.work.Items[:b.count] {
		if item.Code != large {
			continue
		}
		state := t.entry[first]
		if item.Start > 0 {
			state = t.entry[t.text.Between(text[item.Start-1], text[item.Start])]
		}
		for _, c := range []byte(text[item.Start:item.End()]) {
			state = t.moves.Move(state, c)
		}
		b.Repaired += int(item.Len)
		// A token that began in a guess may not match from the entry. Such a token
		// is never handed out, but where it ends must still count as a match.
		b.work.Items[i].Code = max(t.codes[state.Row()], kernel.Special)
	}
}

// Take returns the tokens from pos up to the next special one, which count from
// b.Start, and the place after them. It returns pos if it cannot go on from there.
func (b *Block) Take(pos int) (items []kernel.Item, after int) {
	items = b.work.Items[:b.count]
	i, at := b.next, pos-b.Start
	if i > 0 && items[i-1].End() > at { // the scanner has gone back
		from := sort.Search(i, func(i int) bool { return items[i].End() > at })
		if !b.plain && b.firstSpecial(from, i) < i {
			b.special = -1
		}
		i = from
	}
	for i < len(items) && items[i].End() <= at {
		i++
	}
	b.next = i
	if i > 0 && items[i-1].End() == at {
		if items[i-1].Code == kernel.NoMatch {
			return nil, pos
		}
	} else if at != 0 && (i == len(items) || int(items[i].Start) != at) {
		return nil, pos
	}

	if b.plain {
		b.special = b.count
	} else if b.special < i {
		b.special = b.firstSpecial(i, b.count)
	}
	if b.next, after = b.special, b.End; b.next < b.count {
		after = b.Start + int(items[b.next].Start)
	}
	return items[i:b.next], after
}

func (b *Block) firstSpecial(from, to int) int {
	for from < to && b.work.Items[from].Code > kernel.Special {
		from++
	}
	return from
}
