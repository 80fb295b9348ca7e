package scan

import "errors"

// A Mark is a place that a Scanner can return to.
//
// It needs no release. But while it is reachable, so is all that has been read
// from a reader since.
type Mark[K comparable] struct {
	scanner *Scanner[K]
	token   Token[K]
	after   place[K]
	live    bool
	err     error
}

// Mark returns the place after the current token.
func (s *Scanner[K]) Mark() (m Mark[K]) {
	if m.scanner, m.token, m.live, m.err = s, s.Token(), s.live, s.err; s.in.Chunk == nil {
		return m // the scan never started
	}
	if s.ahead == nil {
		s.ahead = new(lookahead[K])
	}
	if s.ahead.marked = true; s.ahead.active {
		m.after = *s.ahead.current()
	} else {
		s.save(&m.after, &s.batch, s.index()+1)
	}
	return m
}

// Rewind returns to a mark. The current token, the start state, the stack and
// Err are as they were then, and the tokens after it come again. Their actions
// do not run again; see Peek. A mark can be used any number of times.
func (s *Scanner[K]) Rewind(m Mark[K]) {
	switch {
	case s.in.Chunk == nil:
	case m.scanner != s:
		s.finish(s.errorAt(s.pos, s.pos, errors.New("cannot rewind to a mark that this scanner did not make")))
	default:
		s.restore(&m.after)
		s.holdCurrent(m.token)
		s.live, s.err = m.live, m.err
	}
}
