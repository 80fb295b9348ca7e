package scan

import (
	"io"

	"github.com/lexer/lexer/internal/setting"
)

// An Option configures one scan. Package lexer makes them.
type Option func(*setting.Scan[*Error, Snapshot])

type settings = setting.Scan[*Error, Snapshot]

// Reset starts a new scan of r by the same Lexer, wherever s stands. That spares an
// allocation. Nothing carries over: no option, state or Data.
//
// Earlier tokens and errors stay valid, with their positions. A Rewind to an
// earlier mark ends the scan with an error.
func (s *Scanner[K]) Reset(r io.Reader, options ...Option) {
	if p := s.c.reset(options); p != nil {
		p.openReader(r)
	}
}

// ResetString is like Reset, for input that is in memory. Tokens are slices of it.
func (s *Scanner[K]) ResetString(text string, options ...Option) {
	if p := s.c.reset(options); p != nil {
		p.openString(text)
	}
}

// reset gives c an empty queue with the given options. It returns the queue's
// producer, or nil if the scan has failed already.
func (c *core[K]) reset(options []Option) *producer[K] {
	if c == nil {
		return nil
	}
	switch q := c.queue; {
	case q == nil:
		c.borrow()
	case q.busy: // it may yet be returned to, so it must be left alone
		q.misuse(reentered("Reset"))
		c.borrow()
	default:
		q.clear()
	}
	c.showEmpty(&c.program.zero, "", nil)
	c.ended, c.recoverAll = false, nil
	c.usedData, c.usedPos = false, false
	start, err := c.queue.producer.configure(options)
	if err != nil {
		c.queue.finish(err)
		return nil
	}
	c.start = int32(start)
	return &c.queue.producer
}
