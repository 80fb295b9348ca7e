package scan

import (
	"slices"

	"github.com/lexer/lexer/internal/machine"
	"github.com/lexer/lexer/internal/setting"
	"github.com/lexer/lexer/scan/internal/layout"
	"github.com/lexer/lexer/scan/internal/ledger"
	"github.com/lexer/lexer/scan/internal/match"
)

// A Snapshot is a place in a scan from which another can go on, with the option
// Resume. It is small, holds no input, and is safe for concurrent use. The Data of
// actions is not part of it.
type Snapshot struct{ s *snapshot }

// A snapshot is a savepoint without its input. It never changes.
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

	bracketLength int // of the outermost open bracket, of which lines keeps only the start
}

// A resumption is the part of a snapshot that takes reading to get back to.
type resumption struct {
	held int  // bytes that More has joined to the next match
	over bool // the end of input has been dealt with

	// Between the tokens that an action made of one match, the savepoint is before the
	// match. These are how many tokens to pass over, and the states after them all.
	tokens int
	after  match.States
}

// states returns the states that the parser sees, given the engine's. The resumption may be
// nil.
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
	var at savepoint[K]
	shot := q.producer.snapshot(&at, q.resumeSavepoint(&at))
	if released {
		q.release(s.c.kinds)
	}
	return Snapshot{shot}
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
