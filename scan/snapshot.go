package scan

import (
	"io"
	"slices"

	"github.com/lexer/lexer/internal/machine"
	"github.com/lexer/lexer/internal/setting"
	"github.com/lexer/lexer/scan/internal/layout"
	"github.com/lexer/lexer/scan/internal/ledger"
	"github.com/lexer/lexer/scan/internal/match"
	"github.com/lexer/lexer/scan/internal/source"
)

// A Snapshot is a place in a scan from which another can go on, with the option
// Resume. It is small, holds no input, and is safe for concurrent use. The Data of
// actions is not part of it.
type Snapshot struct{ s *snapshot }

// A snapshot is a place without its input. It never changes.
type snapshot struct {
	m       *machine.Machine
	pos     Position
	origin  setting.Origin
	columns setting.Unit

	match.States
	lines      layout.State
	unfinished int64        // see match.Savepoint; it counts from pos
	found      []ledger.Key // faults from pos on that have been reported; they count from there too
	resumption

	bracketLength int // of the open one, of which lines keeps only the start
}

// A resumption is the part of a snapshot that takes reading to get back to.
type resumption struct {
	held int  // bytes that More has joined to the next match
	over bool // the end of input has been dealt with

	// Between the tokens that an action made of one match, the place is before the
	// match. These are how many to pass over, and the states after them all.
	tokens int
	after  match.States
}

// states returns those that the parser sees, given the engine's. The resumption may be nil.
func (r *resumption) states(engine match.States) match.States {
	if r != nil && r.tokens > 0 {
		return r.after
	}
	return engine
}

// Snapshot returns the place after the current token, however far Peek has looked.
// Once the scan has ended, it returns the place where it did, with the states that
// were open there.
func (s *Scanner[K]) Snapshot() Snapshot {
	released := s.c != nil && s.c.queue == nil
	q := s.c.started("Snapshot")
	if q == nil {
		return Snapshot{}
	}
	if q.rest != nil {
		return q.rest.snapshot
	}
	p := &q.producer
	var at savepoint[K]
	shot := &snapshot{m: p.program.m, columns: p.options.Columns, resumption: q.resumeSavepoint(&at)}
	if r := at.resume; r != nil && shot.tokens == 0 {
		shot.resumption = *r
	} else if r != nil {
		shot.held, shot.over = r.held, r.over
	}
	shot.set(&at.Savepoint, at.found, p.engine.Input())
	shot.lines, shot.bracketLength = at.lines, len(at.lines.Bracket().Text())
	shot.lines.Isolate(&p.program.layout)
	if at.stop == io.EOF {
		shot.over, shot.found = at.Stack != nil || shot.m.Starts[at.Start].EOF >= 0, nil
	}
	if released {
		q.release(s.c.kinds)
	}
	return Snapshot{shot}
}

// resumeSavepoint sets at to the place from which another scan could go on after the current
// token. If that is before the token's match, it returns the tokens to pass over.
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

// set fills in what s takes from a place in the input.
func (s *snapshot) set(at *match.Savepoint, found *ledger.Trail, in *source.Input) {
	x := at.Input.Extent()
	x = x.Chunk.Extent(int(x.Start)-at.Held, int(x.Start))
	s.origin, s.pos, s.held = in.Origin(x), startOf(x), s.held+at.Held
	if !s.origin.Inside {
		s.pos.Offset = s.origin.Offset // before any byte order mark, which Resume skips again
	}
	s.Start, s.Stack, s.after.Stack = at.Start, at.Stack.Isolate(), s.after.Stack.Isolate()
	offset := int64(s.origin.Offset)
	s.unfinished, s.found = max(at.Unfinished-offset, 0), found.From(offset)
}

// Pos returns where the text that Resume needs begins. That is the end of the
// current token, unless that was inserted, or is not all that an action made of its
// match. For the zero Snapshot it is no place.
func (s Snapshot) Pos() Position {
	if s.s == nil {
		return Position{}
	}
	return s.s.pos
}

// Same reports whether the same text would scan the same from s and from other,
// wherever they are.
func (s Snapshot) Same(other Snapshot) bool {
	a, b := s.s, other.s
	if a == nil || b == nil {
		return a == b
	}
	return a.m == b.m && a.States.Same(b.States) && a.lines.Same(&b.lines) && a.before() == b.before() &&
		a.unfinished == b.unfinished && slices.Equal(a.found, b.found) &&
		a.held == b.held && a.over == b.over && a.tokens == b.tokens && a.after.Same(b.after)
}

// before returns all that a scan can tell of the text before s: by ^ and \A, and by
// skipping a byte order mark.
func (s *snapshot) before() byte {
	switch before := s.origin.Before; {
	case !s.origin.Inside && (s.m.Anchored || !s.m.Raw):
		return 0
	case s.m.Anchored && (before == '\n' || before == '\r'):
		return before
	}
	return ' '
}
