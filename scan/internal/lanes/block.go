package lanes

import (
	"math"
	"sort"

	"github.com/lexer/lexer/regex"
	"github.com/lexer/lexer/scan/internal/kernel"
)

// Size is the most bytes that one block scans, unless a single token is longer.
const Size = kernel.BlockSize

// A Block holds the matches that a Grid found in a stretch of text.
//
// The matches are right up to the first that is special (left to the plain loop), or that would
// differ in the true start state from what the grid found in its guessed start state. They are
// right again from any offset at which both the scanner and the block have the end of a match.
//
// Invariants, from Scan until Release: the items are in order and do not overlap, their offsets
// count from Start, and the last item is a sentinel with the code NoMatch. The field next indexes
// an item.
type Block struct {
	Grid       *Grid
	Start, End int  // indices in the text: of the stretch, and of the end of its last match
	Scanned    int  // bytes scanned from Start, which may go on beyond End
	Repaired   int  // bytes that had to be run again
	Ordinary   bool // the grid is Direct, and no item is special

	first int // the start state at Start
	next  int // the index of the item that Seek or Pass last stopped at
	memory
}

// Scan fills b with the matches in the first size bytes of text[pos:]. A token begins at pos, at
// the given place and in the start state start, which g must cover. If that token is longer than a
// full block, b gets that token alone. Ended says that the input ends with text.
func (b *Block) Scan(g *Grid, text string, ended bool, pos, size, start int, place regex.Place) {
	stretch := text[pos:min(len(text), pos+size)]
	first := g.entry(start)[place]
	b.Grid, b.Start, b.Scanned, b.first, b.next = g, pos, len(stretch), start, 0

	if b.work == nil || b.work.Size() < len(stretch) {
		b.grow(len(stretch))
	}
	last, repaired := g.moves.Run(b.work, stretch, first, g.entries[0][regex.Anywhere])
	count, end, special := b.work.Collect(len(stretch))
	b.Repaired = repaired
	ended = ended && pos+len(stretch) == len(text) && len(stretch) <= kernel.Short // then last is exact
	switch {
	case count == 0 && end == 0 && len(stretch) == Size:
		count, end = b.runOn(text[pos:], last)
		special = true
	case (special || g.failing) && b.backUp(stretch, count):
		count, end, special = b.work.Collect(len(stretch))
		ended = false // last may be wrong now
	}
	b.items = b.work.Items[:count]
	if g.codes != nil {
		special = b.resolveLarge(text[pos:], first) || special
	}
	if g.peeks || g.renumbers {
		special = g.resolver.resolve(b.items, text[pos:])
	}
	if code := g.finals[last.Row()]; ended && code >= kernel.Dropped {
		if code != kernel.Dropped {
			b.items = append(b.items, kernel.Item{Code: code, Start: uint16(end), Len: uint32(len(stretch) - end)})
		}
		end = len(stretch)
	}
	b.End, b.Ordinary = pos+end, g.Direct && !special
	b.items = append(b.items, kernel.Item{Code: kernel.NoMatch, Len: math.MaxInt32})
}

// runOn finds the end of a token that has filled the block, and has led to state.
// It returns the number of items and the token's end, or zeros if text ends first.
func (b *Block) runOn(text string, state kernel.State) (count, end int) {
	tags := b.work.Tags(b.Scanned)
	for b.Scanned < len(text) {
		from, last := b.Scanned, tags[len(tags)-1]
		b.Scanned = min(len(text), from+Size)
		state, _ = b.Grid.moves.Run(b.work, text[from:b.Scanned], state, state)
		tags = b.work.Tags(b.Scanned - from)
		i := kernel.FirstTwin(tags)
		if i == len(tags) {
			continue
		}
		if i > 0 {
			last = tags[i-1]
		}
		if last&kernel.CodeMask == kernel.Dropped {
			return 0, from + i
		}
		b.work.Items[0] = kernel.Item{Code: uint16(last & kernel.CodeMask), Len: uint32(from + i)}
		return 1, from + i
	}
	return 0, 0
}

// resolveLarge finds the codes that did not fit in a tag, and reports whether it
// left any to the plain loop.
func (b *Block) resolveLarge(text string, first kernel.State) (special bool) {
	g := b.Grid
	for i, item := range b.items {
		if item.Code != large {
			continue
		}
		start := b.first
		if i > 0 {
			before := b.items[i-1]
			start = g.after(g.resolver.code(before.Code, text[before.End()]))
		}
		code := uint16(kernel.Special)
		if start >= 0 {
			state := first
			if item.Start > 0 {
				state = g.entry(start)[g.m.Between(text[item.Start-1], text[item.Start])]
			}
			for _, c := range []byte(text[item.Start:item.End()]) {
				state = g.moves.Move(state, c)
			}
			b.Repaired += int(item.Len)
			code = g.codes[state.Row()]
		}
		// A token that began in a guess may not match from the entry. It is never
		// handed out, and nothing after it can be trusted.
		if code <= kernel.CodeMask {
			code, special = kernel.NoMatch, true
		}
		b.items[i].Code = code
	}
	return special
}

// All returns all the items without the sentinel, if b is Ordinary and starts at pos, and otherwise
// nil. It spares a short input the calls of Seek and Pass.
func (b *Block) All(pos int) []kernel.Item {
	if !b.Ordinary || pos != b.Start {
		return nil
	}
	return b.items[:len(b.items)-1]
}

// Seek returns the items from the index pos of the text on, and the start state that the block was
// in there. The items count from b.Start, and end with the sentinel. It returns nil if the block
// has no boundary between matches at pos, or cannot tell its start state there.
func (b *Block) Seek(pos int) (items []kernel.Item, start int) {
	items = b.items
	i, at := b.next, pos-b.Start
	if i > 0 && items[i-1].End() > at { // the scanner has gone back
		i = b.back(at)
	}
	for items[i].End() <= at {
		i++
	}
	b.next = i

	// Text that is dropped leaves the start state as it is.
	before, boundary := kernel.Item{Code: kernel.Special}, int(items[i].Start) == at
	start = b.first
	if i > 0 {
		before = items[i-1]
		start = b.Grid.after(before.Code)
	}
	if before.End() == at {
		boundary = before.Code != kernel.NoMatch
	}
	if !boundary || start < 0 {
		return nil, 0
	}
	return items[i:], start
}

// back returns the index of the first item that ends after at. That index must be less than b.next.
func (b *Block) back(at int) int {
	step := 1
	for step < b.next && b.items[b.next-step-1].End() > at {
		step *= 2
	}
	from := max(b.next-step, 0)
	return from + sort.Search(b.next-from, func(i int) bool { return b.items[from+i].End() > at })
}

// Pass tells b that n of the items from the last Seek have been used, and returns
// the index in the text at which the next item starts, or End if none is left.
func (b *Block) Pass(n int) int {
	b.next += n
	if b.next == len(b.items)-1 {
		return b.End
	}
	return b.Start + int(b.items[b.next].Start)
}
