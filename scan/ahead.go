package scan

import (
	"io"
	"slices"

	"github.com/lexer/lexer/scan/internal/source"
)

// A lookahead holds the tokens between the caller and the engine when they are
// more than a batch apart, which Peek and a layout bring about.
//
//	queue[first-1] | queue[first:] | raw.items[taken:] | the engine
//	 the current
//
// While it is active, the Scanner's own batch is just the current token.
type lookahead[K comparable] struct {
	active bool
	marked bool // there may be a Mark to return to
	queue  []item[K]
	first  int
	raw    batch[K]
	taken  int

	peeking bool      // the queue is being filled for Peek
	reports []*report // of unmatched text after the last of the queue

	// With a layout.
	before place[K] // the place before raw
	lines  lines[K] // after the last token taken from raw
}

type item[K comparable] struct {
	token   Token[K]
	after   place[K]
	reports []*report // of unmatched text before it
}

// A place is all that it takes to go on scanning from between two tokens. It is
// large, so places are filled in where they are to stay.
type place[K comparable] struct {
	input    source.Mark
	start    int
	stack    *frame
	held     int
	log      *record[K]
	owed     []delivery[K]
	reported *report
	over     bool // the EOF token has been made
	lines    lines[K]
}

func (s *Scanner[K]) isAhead() bool { return s.ahead != nil && s.ahead.active }

// current returns the place after the current token.
func (a *lookahead[K]) current() *place[K] { return &a.queue[a.first-1].after }

// enqueue adds a token, and returns the place after it for the caller to fill in.
func (a *lookahead[K]) enqueue(token Token[K]) *place[K] {
	a.queue = slices.Grow(a.queue, 1)[:len(a.queue)+1]
	next := &a.queue[len(a.queue)-1]
	next.token, next.reports = token, a.takeReports()
	return &next.after
}

// save sets p to the place after the first n tokens of b, the engine's last batch.
// With n 0, that is where the engine stands.
func (s *Scanner[K]) save(p *place[K], b *batch[K], n int) {
	pos := s.pos
	if n > 0 && b.origin != alone {
		pos = b.end(n - 1)
	}
	p.input, p.start, p.stack, p.held, p.over = s.in.Mark(pos), s.start, s.stack, s.held, s.stop == io.EOF
	if s.stack != nil {
		s.stack.shared = true
	}
	if s.options.Recover != nil {
		p.reported = s.lastReport()
	}
	if s.program.acts {
		p.log, p.owed = s.needActor().log, s.actor.owed
	}
	if s.program.layout != nil {
		p.lines = s.ahead.lines
	}
}

// restore takes the engine to p, the place after the current token.
func (s *Scanner[K]) restore(p *place[K]) {
	a := s.ahead
	if passed := a.taken - (len(a.queue) - a.first); a.active && a.raw.origin == fromPlain && passed > 0 && s.program.layout == nil {
		s.cues.add(int(a.raw.items[passed-1].Code))
	}
	if a.active && a.raw.origin == fromBlock && a.taken < len(a.raw.items) {
		s.pace.credit(a.raw.base+int(a.raw.items[a.taken].Start)-s.pos, a.taken-len(a.raw.items))
	}
	s.pos, s.start, s.stack, s.held, s.reported = s.in.Seek(p.input), p.start, p.stack, p.held, p.reported
	if s.found, s.stop = (match{}), nil; p.over {
		s.stop = io.EOF
	}
	if p.log != nil {
		s.actor.log, s.actor.owed = p.log, p.owed
	}
	a.lines = p.lines
	if a.rest(); s.program.layout != nil {
		s.activate(&a.raw, 0)
	}
}

// rest makes a inactive. Its places must go, or they would hold all input from there.
func (a *lookahead[K]) rest() {
	clear(a.queue)
	a.active, a.queue, a.first, a.raw.items, a.taken, a.reports = false, a.queue[:0], 0, nil, 0, nil
}

// activate makes s.ahead active, at the place that save would give.
func (s *Scanner[K]) activate(b *batch[K], n int) {
	s.ahead.active, s.ahead.first = true, 1
	s.save(s.ahead.enqueue(Token[K]{}), b, n)
}

// lookAhead returns s.ahead, active.
func (s *Scanner[K]) lookAhead() *lookahead[K] {
	if s.ahead == nil {
		s.ahead = &lookahead[K]{lines: lines[K]{measuring: true}}
	}
	a := s.ahead
	if !a.active {
		a.raw, a.taken = s.batch, s.index()+1
		s.activate(&s.batch, a.taken)
		s.holdCurrent(s.Token())
	}
	return a
}

// pull adds at least one token to the queue, or returns false.
func (s *Scanner[K]) pull() bool {
	a := s.ahead
	if s.program.layout != nil {
		return s.pullLaidOut()
	}
	token, ok := s.take()
	if ok {
		s.save(a.enqueue(token), &a.raw, a.taken)
	}
	return ok
}

// take returns the next of the engine's tokens.
func (s *Scanner[K]) take() (token Token[K], ok bool) {
	a, raw := s.ahead, &s.ahead.raw
	if a.taken < len(raw.items) {
		a.taken++
		return raw.token(a.taken - 1), true
	}
	item, kind := s.oneItem, s.oneKind // the current token's, which fillSlowly may reuse
	if ok = s.fillQuickly(raw) || s.fillSlowly(raw); ok {
		token, a.taken = raw.token(0), 1
	} else {
		raw.items, a.taken = nil, 0 // they may be overwritten
	}
	s.oneItem, s.oneKind = item, kind
	return token, ok
}

// nextAhead is Next while s.ahead is active.
func (s *Scanner[K]) nextAhead() bool {
	a := s.ahead
	if a.peeking = false; a.first == len(a.queue) && !s.pull() {
		s.report(a.takeReports()...)
		return false
	}
	s.report(a.queue[a.first].reports...)
	if left := len(a.queue) - a.first; s.program.layout == nil && a.raw.origin != alone && left <= a.taken {
		// The rest of the queue came from one batch: go back to using that.
		s.batch = a.raw
		s.seek(a.taken - left)
		a.rest()
		return true
	}
	s.holdCurrent(a.queue[a.first].token)
	if a.first >= 8 && 2*a.first >= len(a.queue) { // move the queue down now and then
		n := copy(a.queue, a.queue[a.first:])
		clear(a.queue[n:])
		a.queue, a.first = a.queue[:n], 0
	}
	a.first++
	return true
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
	switch {
	case n < 1:
		return Token[K]{}, false
	case n < len(s.items)-s.index():
		return s.token(s.index() + n), true
	case !s.live:
		return s.Token(), false
	}
	a := s.lookAhead()
	for a.peeking = true; len(a.queue)-a.first < n; {
		if !s.pull() {
			return s.endToken(s.stop), false
		}
	}
	return a.queue[a.first+n-1].token, true
}
