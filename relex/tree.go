package relex

import (
	"iter"
	"math/rand/v2"

	"github.com/lexer/lexer"
)

// The blocks of a Document form a treap, in the order of the text. No block stores a
// position of its own: that is the sum of the sizes before it, so an edit moves
// all that follows it in logarithmic time.

// A size measures a run of blocks. The size of all the blocks before a block gives its position.
type size struct {
	blocks, bytes  int
	tokens, faults int
	lines          int // breaks
	columns        int // after the last break
}

func (s size) plus(t size) size {
	if t.lines > 0 {
		s.columns = 0
	}
	return size{s.blocks + t.blocks, s.bytes + t.bytes, s.tokens + t.tokens, s.faults + t.faults, s.lines + t.lines, s.columns + t.columns}
}

// A node is the part of a block that places it in the tree.
type node[K lexer.Kind] struct {
	left, right *block[K]
	priority    uint32 // at least the priority of each child
	total       size   // of the subtree
}

func (b *block[K]) sum() size {
	if b == nil {
		return size{}
	}
	return b.total
}

func (b *block[K]) update() { b.total = b.left.sum().plus(b.size).plus(b.right.sum()) }

// split returns the first n blocks of a tree, and the rest.
func split[K lexer.Kind](b *block[K], n int) (first, rest *block[K]) {
	if b == nil {
		return nil, nil
	}
	if before := b.left.sum().blocks; n > before {
		first = b
		b.right, rest = split(b.right, n-before-1)
	} else {
		rest = b
		first, b.left = split(b.left, n)
	}
	b.update()
	return first, rest
}

// join returns the blocks of a, and then the blocks of b.
func join[K lexer.Kind](a, b *block[K]) *block[K] {
	switch {
	case a == nil:
		return b
	case b == nil:
		return a
	case a.priority > b.priority:
		a.right = join(a.right, b)
		a.update()
		return a
	}
	b.left = join(a, b.left)
	b.update()
	return b
}

// set returns the tree of b with fresh in the place of its i'th block.
func set[K lexer.Kind](b *block[K], i int, fresh *block[K]) *block[K] {
	switch before := b.left.sum().blocks; {
	case i < before:
		b.left = set(b.left, i, fresh)
	case i > before:
		b.right = set(b.right, i-before-1, fresh)
	default:
		fresh.node, b = b.node, fresh
	}
	b.update()
	return b
}

// replace removes the given number of blocks from the index first on, and puts blocks in their place.
func (d *Document[K]) replace(first, removed int, blocks []*block[K]) {
	if removed == len(blocks) { // as after most keystrokes
		for i, b := range blocks {
			d.root = set(d.root, first+i, b)
		}
		return
	}
	var middle *block[K]
	for _, b := range blocks {
		b.priority = rand.Uint32()
		b.update()
		middle = join(middle, b)
	}
	before, rest := split(d.root, first)
	_, after := split(rest, removed)
	d.root = join(join(before, middle), after)
}

// A located is a block, or nil, with the total size of the blocks before it.
type located[K lexer.Kind] struct {
	*block[K]
	before size
}

func (l located[K]) end() int { return l.before.bytes + len(l.text) }

// find returns the first block for which reached is true of the total size up to its end, or else
// the last block.
func (d *Document[K]) find(reached func(size) bool) located[K] {
	var before size
	for b := d.root; b != nil; {
		start := before.plus(b.left.sum())
		end := start.plus(b.size)
		switch {
		case b.left != nil && reached(start):
			b = b.left
		case b.right == nil || reached(end):
			return located[K]{b, start}
		default:
			b, before = b.right, end
		}
	}
	return located[K]{}
}

// blockAt returns the block that has the byte at offset, or else the last.
func (d *Document[K]) blockAt(offset int) located[K] {
	return d.find(func(s size) bool { return s.bytes > offset })
}

// neighbour returns the block that is distance blocks after l, or before l if distance is negative.
// If there is none, the result's block is nil.
func (d *Document[K]) neighbour(l located[K], distance int) located[K] {
	i := l.before.blocks + distance
	if i < 0 || i >= d.root.sum().blocks {
		return located[K]{}
	}
	return d.find(func(s size) bool { return s.blocks > i })
}

// walk yields l, and then the blocks after it if step is 1, or before it if -1.
func (d *Document[K]) walk(l located[K], step int) iter.Seq[located[K]] {
	return func(yield func(located[K]) bool) {
		for l.block != nil && yield(l) {
			l = d.neighbour(l, step)
		}
	}
}
