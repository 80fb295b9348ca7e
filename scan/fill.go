package scan

import (
	"math"

	"github.com/lexer/lexer/internal/machine"
	"github.com/lexer/lexer/scan/internal/layout"
	"github.com/lexer/lexer/scan/internal/match"
)

// A pace says how far to scan ahead. A batch is made as if no action and no parser
// would change the course of the scan, so where they do, batches are short.
type pace struct {
	careful  int64 // up to this offset, each match is a batch by itself
	quota    int   // matches for the next batch
	room     int32 // to allocate for one
	calm     uint8 // batches since the course was changed, wrapping around
	overlaps bool  // Peek or Mark has needed a batch to outlast the making of the next
	begins   bool  // the caller's last switch was a Begin
}

const (
	leastQuota = 8
	mostQuota  = layout.Longest
	firstRoom  = 32
	calmAfter  = 64 // batches
)

// cutShort notes that only so many matches of a longer batch were of use.
func (p *pace) cutShort(matches int) { p.quota = min(matches+leastQuota, mostQuota) }

// fill adds a batch to the queue, and returns it. It may have no token. If there
// is none to add, fill returns nil, and c.stop says why.
func (c *core[K]) fill() *batch[K] {
	if c.last != nil {
		c.seal(c.last)
	}
	if c.stop == nil {
		c.readFirst()
	}
	for c.stop == nil {
		var b *batch[K]
		quick := c.engine.Offset() >= c.pace.careful && c.resumed == nil && !c.actor.replaying() && c.engine.Prepare()
		if quick || c.lines != nil && c.lines.Owes(&c.program.layout) {
			b = c.fillQuickly(quick)
		} else {
			b = c.step()
		}
		if b != nil {
			return c.enqueue(b)
		}
		if c.last == nil {
			c.dropBehind() // it would hold all the text that is being skipped
		}
	}
	return nil
}

// readFirst does a reader's first read, so that the first match can be a quick one.
// If that fails, step meets the error again.
func (c *core[K]) readFirst() {
	if c.engine.Input().Text == "" && c.resumed == nil {
		_ = c.engine.More()
	}
}

// fillQuickly returns a batch of the matches that need no reading and no care, or
// nil if there are none. Unless quick, it has only the token that the layout owes.
func (c *core[K]) fillQuickly(quick bool) *batch[K] {
	p := c.program
	owed := c.lines != nil && c.lines.Owes(&p.layout)
	b := c.newBatch()
	c.save(&b.from)
	b.Matches, b.Base = b.Matches[:0], int(c.engine.Ahead(0).Start)
	if quick && !c.borrow(b) {
		if room := min(c.pace.quota, int(c.pace.room)); cap(b.Matches) < room {
			b.Matches = make([]match.Item, room)
		}
		items := b.Matches[:min(cap(b.Matches), c.pace.quota)]
		n, base := c.engine.Fill(items, c.expecting(b))
		b.Matches, b.Base = items[:n], base
		if n == len(items) {
			c.pace.quota, c.pace.room = min(2*c.pace.quota, mostQuota), int32(min(4*n, mostQuota))
		}
	}
	in := c.engine.Input()
	b.Chunk, b.Text = in.Chunk, in.Text[b.Base:]
	c.pace.calm++
	if c.pace.calm == calmAfter {
		c.engine.Calm()
	}
	if c.options.Strict && c.options.RecoverAll {
		c.stopAtInvalid(b)
	}
	if len(b.Matches) == 0 && !owed {
		c.discard(b)
		return nil
	}

	b.kinds, b.Roles, b.Traits = p.kinds, p.roles, p.traits
	if c.lines == nil {
		b.Tokens, b.Before, b.used = b.Matches, nil, len(b.Matches)
		b.count = b.used
		b.awaitSwitch()
		return b
	}
	c.layOut(b, machine.Unsure, false)
	if b.used < len(b.Matches) { // an action may yet avoid the fault, so take that match by itself
		c.cut(b, b.used)
		c.pace.careful = c.engine.Offset() + 1
	}
	if c.actor != nil {
		c.findActions(b)
	}
	return b
}

// borrow gives b the engine's own items, if it can. That spares a plain scan the
// copy. But they last only until the next batch is made, so it must be the only one.
func (c *core[K]) borrow(b *batch[K]) bool {
	if c.lines != nil || c.pace.overlaps || c.pace.quota < mostQuota {
		return false
	}
	items, base := c.engine.Lend(math.MaxInt)
	if items != nil {
		b.borrowed, b.ownMatches = true, b.Matches
		b.Matches, b.Base = items, base
	}
	return items != nil
}

// own gives b, the current batch, a copy of its items, if they are borrowed.
func (c *core[K]) own(b *batch[K]) {
	c.pace.overlaps = true
	if !b.borrowed {
		return
	}
	at := indexOf(b.Tokens, c.at)
	b.borrowed, b.Matches = false, append(b.ownMatches[:0], b.Matches...)
	b.Tokens = b.Matches
	c.show(b, at)
}

// layOut makes the tokens of b's matches, up to the first fault unless lenient.
func (c *core[K]) layOut(b *batch[K], follower machine.Role, lenient bool) {
	b.Follower = follower
	c.lines.Start(&c.program.layout, &b.Batch)
	c.lines.Run(lenient)
	b.used, b.count, b.ready = c.lines.Match, len(b.Tokens), len(b.Tokens)
	for _, far := range b.Far {
		if far.Index < b.count {
			b.setText(far.Index, far.Text, far.Extent)
		}
	}
}
