package lanes

import (
	"slices"
	"sort"
	"sync"

	"github.com/lexer/lexer/regex"
	"github.com/lexer/lexer/scan/internal/kernel"
)

// Size is the most that one block scans.
const Size = kernel.BlockSize

// A Block holds the tokens that a Table found in a stretch of text.
//
// They are right up to the first special one, or the first turn that does not go
// as expected. After that they are right again from any place where the scanner
// finds itself between two tokens, and the block saw a match end too, and was in
// the same start state.
type Block struct {
	Start, End int // of the stretch, up to the end of its last token
	Scanned    int // bytes, which go on beyond End
	Repaired   int // bytes that had to be run again

	table       *Table
	items       []kernel.Item // the last is no token: it runs on from End, and stops searches
	next        int           // the first that is not handed out
	at          int           // where Take can go on with that one, or -1
	clear, stop int           // items[clear:stop] are ordinary, and items[stop] is not

	work *kernel.Work
}

var pool = sync.Pool{New: func() any { return &Block{work: new(kernel.Work)} }}

// NewBlock returns a block for one scanner's use.
func NewBlock() *Block { return pool.Get().(*Block) }

// Free ends the use of b, and of the slices that it has handed out.
func (b *Block) Free() {
	b.table = nil
	pool.Put(b)
}

// Scan fills b from text[pos:], where a token begins at the given place, in a
// start state that t covers.
func (b *Block) Scan(t *Table, text string, pos, start int, place regex.Place) {
	stretch := text[pos:min(len(text), pos+Size)]
	first := t.entries[slices.Index(t.starts, start)][place]
	b.Repaired = t.moves.Run(b.work, stretch, first, t.entries[0][regex.Anywhere])
	count, end, special := b.work.Collect(len(stretch))
	if special && len(t.starts) == 1 && b.backUp(t, stretch, count) {
		count, end, special = b.work.Collect(len(stretch))
	}
	b.Start, b.End, b.Scanned = pos, pos+end, len(stretch)
	b.table, b.items = t, append(b.work.Items[:count], kernel.Item{Code: kernel.NoMatch, Start: uint16(end), Len: Size})
	b.next, b.at, b.clear, b.stop = 0, pos, 0, count
	if special || len(t.Turns) > 0 {
		b.stop = -1
	}
	if t.codes != nil {
		b.resolve(stretch, first)
	}
}

// resolve finds the codes that did not fit in a tag.
func (b *Block) resolve(text string, first kernel.State) {
	t := b.table
	for i, item := range b.items {
		start := int(item.Code) - firstLarge
		if start < 0 || start >= len(t.starts) {
			continue
		}
		state := first
		if item.Start > 0 {
			state = t.entries[start][t.text.Between(text[item.Start-1], text[item.Start])]
		}
		for _, c := range []byte(text[item.Start:item.End()]) {
			state = t.moves.Move(state, c)
		}
		b.Repaired += int(item.Len)
		// A token that began in a guess may not match from the entry. Such a token
		// is never handed out, but where it ends must still count as a match.
		if b.items[i].Code = t.codes[state.Row()]; b.items[i].Code < t.ordinary {
			b.items[i].Code = kernel.Special
		}
	}
}

var nothing Meaning

// Take returns the run of tokens from pos on, which count from b.Start, and the
// place after them. It returns pos if it cannot go on from there in that start
// state. A run ends before a special token, and at a turn: before one that a rule
// makes, unless that is the first, and after one that the caller makes.
func (b *Block) Take(pos, start int) (items []kernel.Item, first *Meaning, after int) {
	if pos != b.at && !b.seek(pos-b.Start) {
		return nil, &nothing, pos
	}
	meanings, from := b.table.Meanings, b.next
	first = &meanings[b.items[from].Code]
	if first.From != start { // every turn has an item, so any text dropped before it is in this state too
		return nil, &nothing, pos
	}
	to := from
	if first.Switches {
		to++
	}
	if to < b.clear || to > b.stop {
		for b.clear = to; b.items[to].Code >= b.table.ordinary; {
			to++
		}
		b.stop = to
	}
	to = b.stop
	last := &b.items[to]
	if after = b.Start + int(last.Start); meanings[last.Code].Cue {
		to, after = to+1, after+int(last.Len)
	}
	b.next, b.at = to, after
	return b.items[from:to], first, after
}

// seek moves b.next to the first token that ends after at, and reports whether the
// block has a match end or begin there.
func (b *Block) seek(at int) bool {
	items, i := b.items, b.next
	if i > 0 && items[i-1].End() > at { // the scanner has gone back
		i = sort.Search(i, func(i int) bool { return items[i].End() > at })
	}
	for items[i].End() <= at {
		i++
	}
	if b.next, b.at = i, -1; i > 0 && items[i-1].End() == at {
		return items[i-1].Code != kernel.NoMatch
	}
	return at == 0 || int(items[i].Start) == at
}
