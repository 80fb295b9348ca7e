package scan

import (
	"io"

	"golang.org/x/text/encoding/unicode"

	"github.com/lexer/lexer/internal/fault"
	"github.com/lexer/lexer/internal/setting"
	"github.com/lexer/lexer/scan/internal/source"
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
		p.input().OpenReader(r, &p.options.Input, p.program.m.Raw)
		p.open()
	}
}

// ResetString is like Reset, for input that is in memory. Tokens are slices of it.
func (s *Scanner[K]) ResetString(text string, options ...Option) {
	if p := s.c.reset(options); p != nil {
		p.input().OpenString(text, &p.options.Input, p.program.m.Raw)
		p.open()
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
	q, p := c.queue, &c.queue.producer
	c.showEmpty(&c.program.zero, "", nil)
	c.ended, c.start, c.recoverAll = false, 0, nil
	c.usedData, c.usedPos = false, false
	for _, set := range options {
		if set != nil {
			set(&p.options)
		}
	}
	if c.program.err != nil {
		q.finish(c.program.err)
		return nil
	}
	if len(options) == 0 {
		return p
	}
	if err := p.prepare(); err != nil {
		at := Position{Filename: p.options.Filename, Line: 1, Column: 1}
		q.finish(&Error{Pos: at, End: at, Stuck: at, Err: err})
		return nil
	}
	if p.options.Resume != nil {
		c.start = int32(p.options.Resume.s.states(p.options.Resume.s.States).Start)
	}
	return p
}

// prepare checks the options, and settles what follows from them.
func (p *producer[K]) prepare() error {
	o, raw := &p.options, p.program.m.Raw
	if (o.Strict || o.NoDecoding) && (o.Encoding == unicode.UTF8 || o.Encoding == unicode.UTF8BOM) && !raw {
		o.Encoding = nil // their decoders would replace what is invalid
	}
	switch {
	case o.MaxTokenSize < 1 || o.MaxTokenSize > setting.LargestTokenSize:
		return fault.Misuse("MaxTokenSize is %d, and must be from 1 to %d", o.MaxTokenSize, setting.LargestTokenSize)
	case o.MaxStackDepth < 0:
		return fault.Misuse("MaxStackDepth is %d, and must not be negative", o.MaxStackDepth)
	case raw && o.OnlyUTF8:
		return fault.Misuse("the rules were compiled with RawBytes, so OnlyUTF8 does not apply")
	case raw && (o.Encoding != nil || o.Strict):
		return fault.Misuse("the rules were compiled with RawBytes, so Encoding and StrictUTF8 do not apply")
	case raw && o.Columns == setting.UTF16:
		return fault.Misuse("the rules were compiled with RawBytes, so UTF16Columns does not apply")
	case o.OnlyUTF8 && o.Encoding != nil:
		return fault.Misuse("OnlyUTF8 is given with an Encoding that is not UTF-8")
	case o.KeepBOM && o.Encoding != nil:
		return fault.Misuse("KeepBOM is given with an Encoding that is not UTF-8: it takes the input as it is")
	case o.NoDecoding && o.Encoding != nil:
		return fault.Misuse("NoDecoding is given with an Encoding that is not UTF-8: offsets cannot index input that is decoded")
	case o.Origin != nil && min(o.Origin.Offset, o.Origin.Line, o.Origin.Column) < 0:
		return fault.Misuse("StartAt is given a position with a negative field")
	case o.Resume != nil:
		return prepareResume(o, p.program.m)
	}
	return nil
}

// borrow gives c an empty queue.
func (c *core[K]) borrow() {
	q, _ := c.program.queues.Get().(*queue[K])
	if q == nil {
		q = new(queue[K])
		q.producer.program = c.program
		q.producer.clear()
	}
	c.queue, q.core, q.producer.actor.action = q, c, &c.action
}

// release returns the queue for another scan to use, if wake could make it anew, and
// reports whether it has. The current token is then an empty one at the end of input.
//
// That is what makes a short scan cheap. It happens at the token of an EOF rule
// already, for a parser that has that may never call Next again.
func (q *queue[K]) release(kind *K) bool {
	p := &q.producer
	in := p.engine.Input()
	if q.id != 0 || len(q.hidden) > 0 || p.engine.Stack() != nil ||
		p.engine.Offset() == in.First && (in.First != 0 || p.options.Origin != nil) {
		p.release()
		return false
	}
	q.giveBack(kind)
	return true
}

// giveBack is release, whatever is lost by it.
func (q *queue[K]) giveBack(kind *K) {
	c, p := q.core, &q.producer
	c.showEmpty(kind, source.EndText(0), p.engine.Input().Chunk.Anchor())
	c.start, c.maxDepth, c.recoverAll = int32(p.engine.Start()), p.options.MaxStackDepth, nil
	if p.options.RecoverAll {
		c.recoverAll = p.options.Recover
	}
	q.clear()
	c.queue, q.core, p.actor.action = nil, nil, nil
	c.program.queues.Put(q)
}

// wake returns c's queue, after making it anew if it has been released.
func (c *core[K]) wake() *queue[K] {
	if c.queue == nil {
		c.borrow()
		p := &c.queue.producer
		p.options.MaxStackDepth, p.options.Recover, p.options.RecoverAll = c.maxDepth, c.recoverAll, c.recoverAll != nil
		p.input().OpenEnd(c.anchor, &p.options.Input)
		p.openAtEnd(int(c.start))
	}
	return c.queue
}
