package relex

import (
	"iter"

	"github.com/lexer/lexer"
)

// A page is a block made ready for reading. Whole is a token that spans the block's text, at its
// current position; the block's tokens are cut from it.
type page[K lexer.Kind] struct {
	located[K]
	whole lexer.Token[K]
}

// open returns the page of a block. It caches the latest page, for most readers go in order.
func (d *Document[K]) open(b located[K]) *page[K] {
	p := d.page.Load()
	if p == nil || p.block != b.block {
		p = &page[K]{b, d.splicer.Whole(b.text, d.originAfter(b.before))}
		d.page.Store(p)
	}
	return p
}

// pageOf returns the page of the i'th token, or the last page if i is Len.
func (d *Document[K]) pageOf(i int) *page[K] {
	p := d.page.Load()
	if p != nil && p.before.tokens <= i && i < p.before.tokens+p.size.tokens {
		return p
	}
	return d.open(d.find(func(s size) bool { return s.tokens > i }))
}

func (d *Document[K]) token(p *page[K], e entry[K]) lexer.Token[K] {
	t := d.splicer.Part(p.whole, e.kind, e.start, e.end)
	if t.Text != e.text {
		return t.WithText(e.text)
	}
	return t
}

// Len returns the number of tokens, without the hidden ones.
func (d *Document[K]) Len() int { return d.root.sum().tokens }

// Token returns the i'th of the tokens that a scanner's Next would give, from 0. If
// there is none, it returns the zero Token, which has no position.
func (d *Document[K]) Token(i int) lexer.Token[K] {
	if i < 0 || i >= d.Len() {
		return lexer.Token[K]{}
	}
	p := d.pageOf(i)
	return d.token(p, p.entry(p.itemOf(i-p.before.tokens), &d.kinds))
}

// Hidden returns the tokens of Hidden rules that lie between the i'th token and the
// one before it. For Len, it returns those after the last.
func (d *Document[K]) Hidden(i int) []lexer.Token[K] {
	if i < 0 || i > d.Len() || d.root == nil {
		return nil
	}
	p := d.pageOf(i)
	i -= p.before.tokens
	var tokens []lexer.Token[K]
	for at := p.itemOf(i-1) + 1; at < p.itemOf(i); at++ {
		tokens = append(tokens, d.token(p, p.entry(at, &d.kinds)))
	}
	return tokens
}

// Index returns the index of the first token that ends after offset, or Len if none
// does, and whether the byte at offset is part of that token.
func (d *Document[K]) Index(offset int) (i int, inside bool) {
	for b := range d.walk(d.blockAt(offset), 1) {
		for i := range b.size.tokens {
			e := b.entry(b.itemOf(i), &d.kinds).moved(b.before.bytes)
			if e.end > offset {
				return b.before.tokens + i, e.start <= offset
			}
		}
	}
	return d.Len(), false
}

// Tokens yields the tokens, hidden ones too, that have a byte from start up to end,
// and the empty ones from start through end. The range may exceed the text.
//
// They come in the order of the scan. So a token that a layout inserts may lie in or
// before a comment that comes first. The loop must not edit the Document.
func (d *Document[K]) Tokens(start, end int) iter.Seq[lexer.Token[K]] {
	return func(yield func(lexer.Token[K]) bool) {
		for b := range d.walk(d.blockAt(max(start, 1)-1), 1) {
			if b.before.bytes > end {
				return
			}
			p := d.open(b)
			for i := range b.items {
				e := b.entry(i, &d.kinds)
				if e.moved(b.before.bytes).overlaps(start, end) && !yield(d.token(p, e)) {
					return
				}
			}
		}
	}
}

func (e entry[K]) overlaps(start, end int) bool {
	if e.start == e.end {
		return start <= e.start && e.end <= end
	}
	return max(start, e.start) < min(end, e.end)
}
