package scan

import (
	"io"
	"sync/atomic"

	"github.com/lexer/lexer/internal/fault"
)

// A Mark is a place that a Scanner can return to.
//
// It needs no release. But while it is reachable, so is all that has been read
// from a reader since.
type Mark[K comparable] struct {
	batch *batch[K]
	at    uintptr // the address of the current token's item
}

// Mark returns the place after the current token.
func (s *Scanner[K]) Mark() Mark[K] {
	return inline(func() Mark[K] {
		c := s.c
		if c != nil && c.queue != nil && c.queue.batch != nil && c.queue.batch.owner != 0 {
			return Mark[K]{c.queue.batch, c.at}
		}
		return c.mark()
	})
}

// lastID is the id that a queue was last given.
var lastID atomic.Uint64

// mark is the slow path of Mark, for a batch that no mark refers to yet.
func (c *core[K]) mark() Mark[K] {
	q := c.started("Mark")
	if q == nil {
		return Mark[K]{}
	}
	b := q.current()
	if q.id == 0 {
		q.id = lastID.Add(1)
		q.producer.allowRewind()
		if b.expectsSwitches() { // Rewind would have to undo them
			b = q.retreat(b, q.index())
		}
	}
	b.owner = q.id
	return Mark[K]{b, c.at}
}

// started returns the queue for the named method to use. It returns nil if the scan never
// began, or if the cursor is moving.
func (c *core[K]) started(method string) *queue[K] {
	if c == nil {
		return nil
	}
	if q := c.wake(); q.producer.here().Chunk != nil && q.idle(method) {
		return q
	}
	return nil
}

// Rewind returns to a mark. The current token, the start state, the stack and
// Err are as they were then, and the tokens after it come again. Their actions
// do not run again; see Peek. A mark can be used any number of times.
func (s *Scanner[K]) Rewind(m Mark[K]) {
	q, b := s.c.started("Rewind"), m.batch
	if q == nil {
		return
	}
	if b == nil || b.owner != q.id {
		text := "cannot rewind to a mark that this scanner did not make"
		if q.rest != nil {
			text = "cannot rewind: Rest has taken the input"
		}
		q.finish(errorAt(q.producer.here(), fault.Say(fault.ErrMisuse, text)))
		return
	}
	i := indexOf(b.Tokens, m.at)
	switch {
	case b == q.batch && !q.sawError: // Err must forget what Peek has met
		q.show(b, i)
	case b == q.behind && !q.sawError:
		q.behind, q.peeked.batch = nil, nil
		q.show(b, i)
	default:
		b = q.retreat(b, i)
		s.c.ended, q.err = b.form == afterEnd, nil
		if s.c.ended && b.end.stop != io.EOF {
			q.err = b.end.stop
		}
		q.producer.rewound()
	}
}

// retreat takes the producer back to right after b's i'th token, and makes that the current
// token. It returns the only batch that the queue then has: b, or a copy of b if marks refer
// to it.
func (q *queue[K]) retreat(b *batch[K], i int) *batch[K] {
	if b.owner != 0 {
		b = new(*b)
		b.retracer = nil
	} else {
		q.batch = b.next
	}
	q.empty()
	b.next, b.dropped, q.sawError, q.hidden = nil, false, false, nil
	q.producer.truncate(b, i)
	q.show(b, i)
	return b
}
