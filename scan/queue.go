package scan

import (
	"errors"
	"io"

	"github.com/lexer/lexer/internal/fault"
	"github.com/lexer/lexer/scan/internal/match"
)

// A lone is the current token while it is in no batch.
type lone[K comparable] struct {
	item [1]match.Item
	kind [1]K
	more *extras[K] // nil if it has none
}

// Extras are what Hidden and Group need of a lone token.
type extras[K comparable] struct {
	hidden []Token[K]
	groups *groups
}

func (l *lone[K]) extras() extras[K] {
	if l.more == nil {
		return extras[K]{}
	}
	return *l.more
}

func (l *lone[K]) setExtras(hidden []Token[K], g *groups) {
	if hidden != nil || g != nil {
		l.more = &extras[K]{hidden, g}
	}
}

// index returns which token of c.batch is the current one.
func (c *core[K]) index() int { return indexOf(c.batch.Tokens, c.at) }

// show makes the i'th token of b the current one.
func (c *core[K]) show(b *batch[K], i int) {
	limit := b.ready
	c.batch, c.kinds, c.text, c.chunk = b, b.kinds, b.Text, b.Chunk
	if n := b.noteFrom(i); n != nil && n.index == i {
		c.text, c.chunk, limit = n.text, n.chunk, i
	} else if n != nil {
		limit = min(limit, n.index)
	}
	if len(b.faults) > 0 {
		limit = min(limit, b.faults[0].index)
	}
	c.at, c.limit = address(b.Tokens, i), address(b.Tokens, limit)
}

// showAlone makes t the current token, in no batch.
func (c *core[K]) showAlone(t Token[K]) {
	c.lone.item[0], c.lone.kind[0] = match.Item{Len: uint32(len(t.Text))}, t.Kind
	c.batch, c.kinds, c.text, c.chunk = nil, c.lone.kind[:], t.Text, t.chunk
	c.at, c.limit = address(c.lone.item[:], 0), 0
	c.lone.more = nil
	c.forgetPeek()
}

// current returns c.batch, after making one of a lone token.
func (c *core[K]) current() *batch[K] {
	if c.batch != nil {
		return c.batch
	}
	t, b := c.token(0), c.newSingle()
	c.save(&b.from)
	b.single.lone, b.single.groups = true, c.lone.extras().groups
	b.single.ended, b.single.err = c.ended, c.err
	b.singleKinds = append(b.singleKinds[:0], t.Kind)
	b.kinds, b.hidden, b.Matches = b.singleKinds, c.lone.extras().hidden, b.Matches[:0]
	b.Tokens = append(b.Tokens[:0], match.Item{Len: uint32(len(t.Text))})
	b.notes = append(b.notes, note[K]{text: t.Text, chunk: t.chunk})
	b.ready, b.count, b.sealed, c.last = 1, 1, true, b
	c.show(b, 0)
	return b
}

// enter readies the scanner to move, on behalf of the named method. It returns
// false if it is moving already.
func (c *core[K]) enter(method string) bool {
	if c.busy {
		c.misuse(method + " was called from an action, a Recover function or a reader, or after a panic in one")
		return false
	}
	c.busy, c.limit = true, 0
	return true
}

// misuse ends the scan for good. It may be in the middle of anything, so it frees
// nothing, and the scanner stays busy.
func (c *core[K]) misuse(message string) {
	if c.broken {
		return
	}
	err := c.errorAtToken(fault.Say(fault.ErrMisuse, message))
	c.showAlone(c.endToken(err))
	c.busy, c.broken, c.ended, c.err, c.stop = true, true, true, err, err
}

// advance moves to the next token, whatever that takes.
func (c *core[K]) advance() bool {
	if c.ended || !c.enter("Next") {
		return false
	}
	c.peeking = false
	b, i := c.batch, 0
	if b != nil {
		i = c.index() + 1
	}
	for {
		if b == nil {
			b = c.fill()
		}
		if b == nil {
			break
		}
		if len(b.faults) > 0 {
			c.reportUpTo(b, 0)
		}
		i = c.ripen(b, i)
		if len(b.faults) > 0 {
			c.reportUpTo(b, i)
		}
		if c.broken {
			return false
		}
		if i < b.count {
			c.show(b, i)
			c.busy = false
			return true
		}
		b, i = c.leave(b), 0
	}
	c.reportPending()
	if !c.broken {
		c.finish(c.stop)
		c.busy = false
	}
	return false
}

// ripen returns the first token of b from the i'th on that is not skipped, after
// running the actions up to it. If there is none, it returns b.count.
func (c *core[K]) ripen(b *batch[K], i int) int {
	for {
		switch {
		case i >= b.ready && b.acted < len(b.actions) && !c.broken:
			c.act(b)
		case i >= b.ready && b.switched < len(b.expected):
			c.cut(b, b.ready)
		case i >= b.ready:
			return b.count
		case len(b.notes) > 0 && b.skipped(i):
			i++
		default:
			return i
		}
	}
}

// leave takes b, the first of the queue, out of it, and returns the next.
func (c *core[K]) leave(b *batch[K]) *batch[K] {
	if b == c.batch {
		c.showAlone(c.token(0))
	}
	next := b.next
	if next == nil {
		c.seal(b)
		c.last = nil
	}
	if !c.marked && c.actor != nil {
		c.actor.recycle(b.from.log, next)
	}
	c.dropBehind()
	if b.pinned {
		c.behind = b
	} else {
		c.discard(b)
	}
	return next
}

func (c *core[K]) dropBehind() {
	if c.behind != nil {
		c.discard(c.behind)
		c.behind = nil
	}
}

// enqueue adds b to the queue, and gives it what has turned up before it.
func (c *core[K]) enqueue(b *batch[K]) *batch[K] {
	if p := c.pending; p != nil {
		b.lead, b.hidden, b.faults = p.lead, p.hidden, append(p.faults, b.faults...)
		b.unusual = b.unusual || len(b.faults) > 0
		*p = pending[K]{}
	}
	if c.last != nil {
		c.last.next = b
	} else if c.behind != nil {
		c.behind.next = b
	}
	c.last = b
	return b
}

// empty discards the queue. The current token must be shown anew.
func (c *core[K]) empty() {
	c.dropBehind()
	for b := c.batch; b != nil; {
		next := b.next
		c.discard(b)
		b = next
	}
	c.batch, c.last = nil, nil
	c.forgetPeek()
}

// tokensAhead reports whether the queue has a token after the current one.
func (c *core[K]) tokensAhead() bool {
	for b := c.batch; b != nil; b = b.next {
		if last := b.before(b.count); last >= 0 && (b != c.batch || last > c.index()) {
			return true
		}
	}
	return false
}

// finish ends the scan, for the reason given.
func (c *core[K]) finish(reason error) {
	c.empty()
	c.showAlone(c.endToken(reason))
	if c.pending != nil {
		c.lone.setExtras(c.pending.hidden, nil)
		c.pending = nil
	}
	c.ended = true
	if reason != io.EOF {
		c.err = reason
	}
	c.release()
	if c.actor != nil && !c.marked {
		c.closeLog()
	}
}

// endToken returns what stands in for a token once the scan has stopped.
func (c *core[K]) endToken(reason error) Token[K] {
	if reason == io.EOF {
		chunk := c.engine.Input().Chunk
		return Token[K]{Text: chunk.End(), chunk: chunk}
	}
	if e, ok := errors.AsType[*Error](reason); ok && e.at.Chunk != nil {
		return Token[K]{chunk: e.at.Chunk.Pin(e.at.Sub(0, 0).Span)}
	}
	return Token[K]{}
}
