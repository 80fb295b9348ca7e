package scan

import "errors"

// A Mark is a place that a Scanner can return to.
//
// It needs no release. But while it is reachable, so is all that has been read
// from a reader since.
type Mark[K comparable] struct {
	batch *batch[K]
	at    uintptr // the cursor's
}

// Mark returns the place after the current token.
func (s *Scanner[K]) Mark() Mark[K] {
	return inline(func() Mark[K] {
		c := s.c
		if c != nil && c.batch != nil && c.batch.pinned {
			return Mark[K]{c.batch, c.at}
		}
		return c.pin()
	})
}

// pin is Mark, for the first in a batch.
func (c *core[K]) pin() Mark[K] {
	if !c.started() || !c.idle("Mark") {
		return Mark[K]{}
	}
	if !c.marked && c.expectsSwitches() {
		c.standAlone() // Rewind has to undo the caller's switches
	}
	b := c.current()
	c.own(b)
	b.pinned, c.marked = true, true
	return Mark[K]{b, c.at}
}

// started reports whether the scan was ever under way.
func (c *core[K]) started() bool { return c != nil && c.engine.Input().Chunk != nil }

// idle reports whether the scanner is at rest, as the named method needs it to be.
func (c *core[K]) idle(method string) bool { return !c.busy || c.enter(method) }

// Rewind returns to a mark. The current token, the start state, the stack and
// Err are as they were then, and the tokens after it come again. Their actions
// do not run again; see Peek. A mark can be used any number of times.
func (s *Scanner[K]) Rewind(m Mark[K]) {
	c, b := s.c, m.batch
	if !c.started() || !c.idle("Rewind") {
		return
	}
	if b == nil || b.owner != c {
		c.finish(errorAt(c.engine.Ahead(0), errors.New("cannot rewind to a mark that this scanner did not make")))
		return
	}
	i := indexOf(b.Tokens, m.at)
	queued := i < b.ready && !c.sawError // Err must forget what Peek has met
	switch {
	case queued && b == c.batch:
		c.show(b, i)
	case queued && b == c.behind && c.batch != nil && b.next == c.batch:
		c.behind = nil
		c.forgetPeek()
		c.show(b, i)
	default:
		c.retreat(b, i)
		c.ended, c.err = false, nil
		if b.single != nil && b.single.lone {
			c.ended, c.err = b.single.ended, b.single.err
		}
		c.pace.cutShort(4 * calmAfter)
	}
}
