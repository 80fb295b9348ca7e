package relex

import "github.com/lexer/lexer"

// A Change says which tokens an edit replaced: from the index First on, Added new
// ones stand where Removed old ones did. Those before First have the kind, text and
// offsets that they had. Those after the new ones have only moved with the text.
//
// Hidden tokens are not counted. Any that changed are among those that
// [Document.Hidden] returns for the indices from First through First+Added.
type Change struct{ First, Removed, Added int }

// compare returns the change from the removed blocks to the added ones, without the
// tokens at either end that are the same. Before is the size of what precedes both.
func (d *Document[K]) compare(before size, removed, added []*block[K], e edit) Change {
	old, now := newRun(removed, before.bytes), newRun(added, before.bytes)
	tokens := old.tokens
	for old.items > 0 && now.items > 0 {
		was := old.front(&d.kinds)
		if was.end > e.start || was != now.front(&d.kinds) {
			break
		}
		n := 1 + old.alikeInFront(&now, e)
		old.dropFront(n)
		now.dropFront(n)
	}
	first := before.tokens + tokens - old.tokens
	for old.items > 0 && now.items > 0 {
		was := old.back(&d.kinds)
		if was.start < e.end || was.moved(e.shift()) != now.back(&d.kinds) {
			break
		}
		n := 1 + old.alikeAtBack(&now, e)
		old.dropBack(n)
		now.dropBack(n)
	}
	return Change{first, old.tokens, now.tokens}
}

func (e entry[K]) moved(distance int) entry[K] {
	e.start += distance
	e.end += distance
	return e
}

// A run is the entries of some blocks, which can be taken from either end.
type run[K lexer.Kind] struct {
	blocks        []*block[K]
	start, end    int // the offsets in the text at which blocks start and end
	head, tail    int // items dropped from the first block, and from the last
	items, tokens int // how many entries are left: with the hidden tokens, and without
}

func newRun[K lexer.Kind](blocks []*block[K], offset int) run[K] {
	r := run[K]{blocks: blocks, start: offset, end: offset}
	for _, b := range blocks {
		r.end += len(b.text)
		r.items += len(b.items)
		r.tokens += b.size.tokens
	}
	return r
}

func (r *run[K]) front(kinds *palette[K]) entry[K] {
	for r.head == len(r.blocks[0].items) {
		r.start += len(r.blocks[0].text)
		r.blocks, r.head = r.blocks[1:], 0
	}
	return r.blocks[0].entry(r.head, kinds).moved(r.start)
}

func (r *run[K]) last() *block[K] { return r.blocks[len(r.blocks)-1] }

func (r *run[K]) back(kinds *palette[K]) entry[K] {
	for r.tail == len(r.last().items) {
		r.end -= len(r.last().text)
		r.blocks, r.tail = r.blocks[:len(r.blocks)-1], 0
	}
	b := r.last()
	return b.entry(len(b.items)-1-r.tail, kinds).moved(r.end - len(b.text))
}

// alikeInFront returns how many items after the front entry are the same in r and now, and end
// before the edit. It compares only items, within the first blocks, so it may count too few.
func (r *run[K]) alikeInFront(now *run[K], e edit) int {
	a, b := r.blocks[0].items[r.head+1:], now.blocks[0].items[now.head+1:]
	n, most := 0, min(len(a), len(b))
	for n < most && a[n].is(b[n], r.start-now.start) && r.start+a[n].end() <= e.start {
		n++
	}
	return n
}

// alikeAtBack is like alikeInFront, for the items before the back and after the edit.
func (r *run[K]) alikeAtBack(now *run[K], e edit) int {
	a, b := r.last().items, now.last().items
	start := r.end - len(r.last().text)
	distance := start + e.shift() - (now.end - len(now.last().text))
	i, j := len(a)-r.tail-2, len(b)-now.tail-2
	n, most := 0, min(i+1, j+1, r.items-1, now.items-1)
	for n < most && a[i-n].is(b[j-n], distance) && start+int(a[i-n].start) >= e.end {
		n++
	}
	return n
}

// is reports whether other is the same token as the receiver, moved by distance. For an escaped
// item it cannot tell, and returns false.
func (it item) is(other item, distance int) bool {
	return it.code == other.code && it.code != escaped && it.length == other.length && int(it.start)+distance == int(other.start)
}

// dropFront drops n items, all of the first block.
func (r *run[K]) dropFront(n int) {
	r.uncount(r.blocks[0], r.head, r.head+n)
	r.head += n
}

// dropBack drops n items, all of the last block.
func (r *run[K]) dropBack(n int) {
	end := len(r.last().items) - r.tail
	r.uncount(r.last(), end-n, end)
	r.tail += n
}

func (r *run[K]) uncount(b *block[K], start, end int) {
	r.items -= end - start
	r.tokens -= b.tokensBefore(end) - b.tokensBefore(start)
}
