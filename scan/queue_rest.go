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

// resumeSavepoint sets at to the savepoint from which another scan could go on after the
// current token. If that is before the token's match, the result says how many tokens of that
// match the other scan must pass over.
func (q *queue[K]) resumeSavepoint(at *savepoint[K]) (r resumption) {
	if b := q.batch; b == nil {
		q.producer.save(at)
	} else if _, whole := q.producer.savepointAfter(b, q.index(), at); !whole {
		r.tokens, r.after = q.index()+1, at.States
		*at = b.from
		at.found = b.foundBefore(q.index())
	}
	return r
}
