package scan

import (
	"io"

	"github.com/lexer/lexer/scan/internal/source"
)

// A remainder is what is left of a scan that Rest has ended.
type remainder struct {
	reader   io.Reader
	snapshot Snapshot
}

// Rest ends the scan, with no error, and returns the input from where a Snapshot would stand:
// right after the current token, however far the scanner has read or peeked. Use it for the
// body after a header, or to go on with another Lexer.
//
// Decoded input stays decoded, but StrictUTF8 does not apply to it. If the scan has ended
// already, Rest returns the input from where it did, and Err stays as it is. A second call
// returns the same reader. A Rewind to an earlier mark is an error.
func (s *Scanner[K]) Rest() io.Reader {
	q := s.c.started("Rest")
	if q == nil {
		return source.Failing(s.Err())
	}
	if q.rest == nil {
		snapshot := s.Snapshot()
		q.rest = &remainder{q.handOver(), snapshot}
	}
	return q.rest.reader
}

// handOver ends the scan after the current token, and returns the input from there on.
func (q *queue[K]) handOver() io.Reader {
	var at savepoint[K]
	c, start := q.core, q.core.start
	if q.batch != nil {
		start = int32(q.start())
	}
	q.resumeSavepoint(&at)
	q.empty()
	rest, x := q.producer.handOver(&at)
	q.id, q.sawError = 0, false // no earlier mark is this scan's now
	if !c.ended {
		q.hidden = nil
	}
	c.showEmpty(&c.program.zero, "", x.Pin())
	c.ended, c.start = true, start
	return rest
}

// handOver stops p at a place. It returns the input from there on, and where that starts.
func (p *producer[K]) handOver(at *savepoint[K]) (io.Reader, source.Extent) {
	p.restore(at)
	p.stop, p.detached = io.EOF, nil
	p.release()
	x := p.engine.Token(0)
	return p.engine.Input().Rest(int(x.Start)), x
}
