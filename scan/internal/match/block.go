package match

import (
	"slices"

	"github.com/lexer/lexer/scan/internal/kernel"
	"github.com/lexer/lexer/scan/internal/lanes"
)

// mostMisses is how many matches in a row the plain loop finds, before the engine
// gives up on being in step with its block again.
const mostMisses = 16

// fillFromBlock is Fill while e.pos is within the block. Where the block cannot go
// on, the plain loop finds a match, and the block is tried again after it.
func (e *Engine) fillFromBlock(out []Item, base int) (n int) {
	p := &e.pace
	for {
		if items := p.block.Seek(e.pos, e.start); items != nil {
			taken, halted := e.take(out[n:], items)
			from := e.pos
			e.pos = p.block.Pass(taken)
			if halted { // the text after the match may be scanned in another state
				e.pos = base + items[taken-1].End()
			}
			p.credit(e.pos-from, taken)
			n += taken
			if taken > 0 {
				p.misses = 0
			}
			if n == len(out) || e.pos >= p.block.End || halted && p.block.Table.Meanings[items[taken-1].Code].Halts {
				return n
			}
		}
		p.gain -= costOfMiss
		p.misses++
		var more bool
		n, more = e.plain(out, n, base, allRules)
		if !more || n == len(out) || e.pos >= p.block.End || p.misses > mostMisses {
			return n
		}
	}
}

// take copies items, from the block, to out for as long as they are right. It
// reports whether it halted because the start state after the last is not, or may
// not be, the one that the block went on in.
func (e *Engine) take(out, items []Item) (n int, halted bool) {
	block := e.pace.block
	switch {
	case block.Ordinary:
		return copy(out, items[:len(items)-1]), false
	case block.Table.Direct:
		for n < len(out) && items[n].Code >= FirstRule {
			out[n] = items[n]
			n++
		}
		return n, false
	}

	// There is always room for an entry above the top, so it needs no branch.
	depth := len(e.pushed)
	e.pushed = slices.Grow(e.pushed, 8)
	stack := e.pushed[:min(cap(e.pushed), e.options.MaxStackDepth-e.stack.Depth())]
	if len(stack) <= depth {
		stack = e.pushed[:depth+1]
	}
	n, e.start, depth, halted = track(out[:min(len(out), len(items))], items, block.Table.Meanings, stack, e.start, depth)
	e.pushed = e.pushed[:depth]
	return n, halted
}

// track is the heart of take, for a table with switches. It follows the true start
// state over the items, with no branch for a Push or a Pop. It stops before an item
// that would take the depth out of the range of stack.
func track(out, items []Item, meanings []lanes.Meaning, stack []pushed, start, depth int) (n, after, newDepth int, halted bool) {
	for n = range out {
		item := *kernel.At(items, n)
		m := kernel.At(meanings, int(item.Code))
		next := depth + int(m.Depth)
		if m.Code < FirstRule || uint(next) >= uint(len(stack)) {
			return n, start, depth, false
		}
		item.Code = m.Code
		out[n] = item

		saved, target := int(m.Saved), int(m.Target)
		if saved < 0 {
			saved = start
		}
		*kernel.At(stack, depth) = pushed{item, saved}
		if target >= 0 {
			start = target
		}
		if popped := kernel.At(stack, next).start; next < depth {
			start = popped
		}
		depth = next
		if start != int(m.After) || m.Halts {
			return n + 1, start, depth, true
		}
	}
	return len(out), start, depth, false
}
