package scan

import "io"

// actNext runs the action that the next token waits for, if there is such an action. It
// reports whether the next token is then within the cursor's limit. If not, the limit may be
// 0, and the caller must move by the slow path.
func (q *queue[K]) actNext(peeking bool) bool {
	return inline(func() bool {
		c, b := q.core, q.batch
		if c.limit == 0 || b.acted == len(b.actions) || c.at+itemSize != address(b.Tokens, b.ready) {
			return false
		}
		plain, events := c.limit > c.at, len(b.events)
		q.busy, c.limit = true, 0
		q.producer.act(b, peeking)
		if q.busy = q.producer.isHalted(); q.busy {
			return q.leave()
		}
		if !plain || len(b.events) != events {
			return false
		}
		limit := b.ready
		if events > 0 {
			limit = b.nextEvent(q.index()+1, limit)
		}
		c.limit = address(b.Tokens, limit)
		if kinds := &b.kinds[0]; kinds != c.kinds {
			c.kinds = kinds
		}
		return c.at+itemSize < c.limit
	})
}

// advanceQuickly moves to the next token. It handles the cases that the current batch settles,
// and leaves the others to advance.
func (q *queue[K]) advanceQuickly() bool {
	return inline(func() bool {
		b := q.batch
		if b == nil || q.busy || b.single() {
			return q.advance()
		}
		switch i := q.index() + 1; {
		case i < b.ready && b.ending != withEOF && !b.maySkip:
			q.show(b, i)
		case i < b.ready && !b.skipped(i):
			q.arrive(b, i)
		case i == b.count && b.ending >= atEnd && b.acted == len(b.actions) && b.switched == len(b.expected) && !q.core.program.hides:
			q.finish(io.EOF)
			return false
		default:
			return q.advance()
		}
		return true
	})
}

// advance moves to the next token, and reports whether there is one. It asks the producer for
// batches, runs actions and reports faults as it needs to.
func (q *queue[K]) advance() bool {
	c, p := q.core, &q.producer
	if c.ended || !q.enter("Next") {
		return false
	}
	b, i := q.batch, 0
	if b != nil {
		i = q.reach(b, q.index()+1, false)
	}
	if b != nil && i >= b.count && b.dropped && !p.isHalted() { // scan it again, for the sake of its faults
		b = q.retreat(b, q.index())
		i, c.limit = b.count, 0
	}
	for left := p.here().Offset(); (b == nil || i >= b.count) && !p.isHalted(); left -= batchWeight {
		next := q.after(b, false)
		if next == nil {
			break
		}
		q.pass(b, next, p.here().Offset()-left)
		b, i = next, q.reach(next, 0, false)
	}
	switch {
	case !q.leave():
		return false
	case b == nil || i >= b.count:
		q.finishAfter(b)
		return false
	case b != q.batch && q.batch != nil:
		q.dropCurrent(b)
	}
	q.arrive(b, i)
	return true
}

// arrive makes the i'th token of b the current token for Next. At the token of an EOF rule it
// tries to release the queue.
func (q *queue[K]) arrive(b *batch[K], i int) {
	if b.ending != withEOF || i < b.count-1 || !q.releaseAtEOF(b, i) {
		q.show(b, i)
	}
}

// releaseAtEOF releases the queue if b's i'th token, its last, is the token of an EOF rule,
// and reports whether it has.
func (q *queue[K]) releaseAtEOF(b *batch[K], i int) bool {
	program, code := q.core.program, b.Matches[b.used-1].Code
	if code == endCode {
		return false
	}
	if q.batch = b; program.hides {
		q.show(b, i)
		if len(q.hiddenBefore()) > 0 {
			return false
		}
	}
	return q.release(&program.kinds[code])
}

// reach returns the index of the first token of b from the i'th on that no action has skipped,
// or b.count. It runs the actions up to that token, and unless peeking it reports the faults
// before it.
func (q *queue[K]) reach(b *batch[K], i int, peeking bool) int {
	for p := &q.producer; !p.isHalted(); {
		if i >= b.ready && p.makeReady(b, peeking) {
			continue
		}
		if len(b.events) == 0 {
			break
		}
		events := b.eventsAt(i)
		for j := 0; j < len(events) && events[j].fault != nil && !peeking; j++ {
			p.report(events[j].fault, b.from.reported)
		}
		if len(events) == 0 || !events[len(events)-1].skips {
			break
		}
		i++
	}
	return i
}
