package scan

import "io"

// peeked is where the last far Peek ended, so that a farther one can go on from there.
type peeked[K comparable] struct {
	from     uintptr // the current token then
	distance int
	batch    *batch[K]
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
		if c != nil && uint(n-1) < mostQuota && c.at+uintptr(n)*itemSize < c.limit {
			return c.token(uintptr(n) * itemSize), true
		}
		return c.peek(n)
	})
}

func (c *core[K]) peek(n int) (Token[K], bool) {
	switch {
	case c == nil || n < 1:
		return Token[K]{}, false
	case n == 1 && c.actFor(true):
		return c.token(itemSize), true
	case c.ended || !c.enter("Peek"):
		return c.token(0), false
	}
	c.peeking = true
	current := c.current()
	c.own(current)
	c.limit = 0
	index := c.index()
	b, i, distance := current, index, 0
	if p := c.peeked; p != nil && p.batch != nil && p.from == c.at && p.distance <= n {
		b, i, distance = p.batch, p.index, p.distance
	}
	for distance < n && b != nil {
		if len(b.notes) == 0 && i+1 < b.ready {
			stride := min(n-distance, b.ready-1-i)
			i, distance = i+stride, distance+stride
			continue
		}
		b, i = c.following(b, i)
		distance++
	}
	if c.broken {
		return c.token(0), false
	}
	c.show(current, index)
	c.busy = false
	if b == nil {
		c.sawError = c.stop != io.EOF
		return c.endToken(c.stop), false
	}
	if n > 1 {
		if c.peeked == nil {
			c.peeked = new(peeked[K])
		}
		*c.peeked = peeked[K]{c.at, n, b, i}
	}
	return b.token(i), true
}

// forgetPeek notes that the queue has changed.
func (c *core[K]) forgetPeek() {
	if c.peeked != nil {
		c.peeked.batch = nil
	}
}

// following returns the token after the i'th of b, or nil if there is none.
func (c *core[K]) following(b *batch[K], i int) (*batch[K], int) {
	i = c.ripen(b, i+1)
	for i >= b.count && !c.broken {
		if b.next == nil && c.fill() == nil {
			return nil, 0
		}
		next := b.next
		i = c.ripen(next, 0)
		if i < next.count {
			return next, i
		}
		// It has no token. Skipped text must not fill the queue.
		c.unlink(b, next)
		i = b.count
	}
	if c.broken {
		return nil, 0
	}
	return b, i
}

// unlink takes empty, the batch after b, out of the queue.
func (c *core[K]) unlink(b, empty *batch[K]) {
	faults := empty.faults
	for i := len(faults) - 1; i >= 0 && faults[i].index > 0; i-- { // they are in order
		faults[i].index = 0
	}
	if next := empty.next; next != nil {
		next.faults = append(faults, next.faults...)
	} else {
		c.seal(empty)
		c.last = b
		if len(faults) > 0 {
			c.held().faults = append(faults, c.held().faults...)
			c.limitDeferred()
		}
	}
	b.next = empty.next
	c.discard(empty)
}
