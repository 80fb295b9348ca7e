package scan

import (
	"io"

	"github.com/lexer/lexer/scan/internal/layout"
)

// peeked is where the last Peek of more than one token ended, so that a farther Peek can go on
// from there.
type peeked[K comparable] struct {
	from     uintptr // the cursor's address at that Peek
	distance int
	batch    *batch[K] // nil if the queue has changed since
	index    int
}

// Peek returns the n'th token after the current one, without advancing: Peek(1)
// is the one that Next would advance to. If the input ends or has an error
// before that token, or n is less than 1, it returns false, and an empty token of
// the zero kind at that place. Err reports the error once no token is left before it.
//
// Peek runs the actions of the tokens that it passes, and they do not run again.
// So switching state after Peek has passed an action is an error, if the text of
// that action is then scanned in another way.
func (s *Scanner[K]) Peek(n int) (Token[K], bool) {
	return inline2(func() (Token[K], bool) {
		c := s.c
		if c != nil && uint(n-1) < layout.Longest && c.at+uintptr(n)*itemSize < c.limit {
			return c.token(uintptr(n) * itemSize), true
		}
		return c.peek(n)
	})
}

// peek is the slow path of Peek, for a token beyond the cursor's limit.
func (c *core[K]) peek(n int) (Token[K], bool) {
	if c == nil || n < 1 {
		return Token[K]{}, false
	}
	q := c.queue
	if q != nil && n == 1 && q.actNext(true) {
		return c.token(itemSize), true
	}
	if q != nil && !c.ended && q.idle("Peek") {
		return q.peek(n)
	}
	return Token[K]{Text: c.token(0).Text, anchor: c.anchor}, false
}

// peek walks n tokens ahead, making batches as it needs them, and leaves the cursor where it
// was.
func (q *queue[K]) peek(n int) (Token[K], bool) {
	c, current := q.core, q.current()
	index := q.index()
	q.enter("Peek")
	b, i, distance := current, index, 0
	if p := &q.peeked; p.batch != nil && p.from == c.at && p.distance <= n {
		b, i, distance = p.batch, p.index, p.distance
	}
	for distance < n && b != nil {
		if len(b.events) == 0 && i+1 < b.ready {
			stride := min(n-distance, b.ready-1-i)
			i, distance = i+stride, distance+stride
			continue
		}
		b, i = q.following(b, i)
		distance++
	}
	if !q.leave() {
		return c.token(0), false
	}
	q.show(current, index)
	if q.producer.stopped() == io.EOF {
		q.producer.release() // the parser may never call Next for the end
	}
	if b == nil {
		q.sawError = q.producer.stopped() != io.EOF
		return q.endToken(q.producer.stopped()), false
	}
	if n > 1 {
		q.peeked = peeked[K]{c.at, n, b, i}
	}
	return b.token(i), true
}

// mostWaiting bounds the batches with faults that wait in the queue for one token.
const mostWaiting = 16

// following returns the batch and the index of the token after the i'th of b, or a nil batch
// if there is no such token.
//
// Text without tokens must not fill the queue, so its batches are dropped. If that loses
// faults, Next scans the text again when it gets there.
func (q *queue[K]) following(b *batch[K], i int) (*batch[K], int) {
	p := &q.producer
	i = q.reach(b, i+1, true)
	kept, last, waiting := b, b, 0
	for i >= last.count && !p.isHalted() {
		next := q.after(last, true)
		switch faulty := last.single() && len(last.events) > 0; {
		case next == nil:
			return nil, 0
		case last == kept:
		case faulty && waiting < mostWaiting:
			kept = last
			waiting++
		default:
			if faulty {
				b.dropped = true
			}
			kept.next = next
			p.discard(last)
		}
		last, i = next, q.reach(next, 0, true)
	}
	if p.isHalted() {
		return nil, 0
	}
	return last, i
}

// knownError implements Scanner.Err.
func (q *queue[K]) knownError() error {
	if q.core.ended || q.busy || !q.sawError {
		return q.err
	}
	for b := q.batch; b != nil; b = b.next {
		if last := b.previous(b.count); last >= 0 && (b != q.batch || last > q.index()) {
			return nil
		}
	}
	return q.producer.stopped()
}
