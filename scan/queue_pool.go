package scan

import (
	"github.com/lexer/lexer/scan/internal/source"
)

// borrow gives c an empty queue, from the pool if there is one.
func (c *core[K]) borrow() {
	q, _ := c.program.queues.Get().(*queue[K])
	if q == nil {
		q = new(queue[K])
		q.producer.init(c.program)
	}
	c.queue, q.core = q, c
	q.producer.lend(&c.action)
}

// release returns the queue to the pool if wake could rebuild it, and reports whether it has.
// The current token is then an empty token of the given kind at the end of input.
//
// That is what makes a short scan cheap. It happens at the token of an EOF rule already, for a
// parser that has that token may never call Next again.
func (q *queue[K]) release(kind *K) bool {
	if q.id != 0 || len(q.hidden) > 0 || !q.producer.canReopen() {
		q.producer.release()
		return false
	}
	q.giveBack(kind)
	return true
}

// giveBack returns the queue to the pool, even if wake could not rebuild it.
func (q *queue[K]) giveBack(kind *K) {
	c, p := q.core, &q.producer
	options := p.settings()
	c.showEmpty(kind, source.EndText(0), p.here().Chunk.Anchor())
	c.start, c.maxDepth, c.recoverAll = int32(p.start()), options.MaxStackDepth, nil
	if options.RecoverAll {
		c.recoverAll = options.Recover
	}
	q.clear()
	c.queue, q.core = nil, nil
	p.lend(nil)
	c.program.queues.Put(q)
}

// wake returns c's queue. If that has gone back to the pool, it first builds another, at the
// end of input.
func (c *core[K]) wake() *queue[K] {
	if c.queue == nil {
		c.borrow()
		c.queue.producer.openEnd(c.anchor, int(c.start), c.maxDepth, c.recoverAll)
	}
	return c.queue
}
