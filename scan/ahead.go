package scan

import (
	"errors"
	"io"

	"github.com/lexer/lexer/scan/internal/source"
)

// A lookahead holds the tokens between the caller and the engine when they are
// more than a batch apart, which Peek and a layout bring about.
//
//	current | queue[first:] | raw[raw.i:raw.n] | the engine
//
// While it is active, the Scanner's own batch is just the current token.
type lookahead[K comparable] struct {
	active  bool
	marked  bool     // there may be a Mark to return to
	current place[K] // after the current token
	queue   []item[K]
	first   int
	raw     batch[K]

	peeking bool      // the queue is being filled for Peek
	reports []*report // of unmatched text after the last of the queue

	// With a layout: after the last token taken from raw.
	last  place[K]
	lines lines[K]
}

type item[K comparable] struct {
	token   Token[K]
	after   place[K]
	reports []*report // of unmatched text before it
}

func (a *lookahead[K]) enqueue(token Token[K], after *place[K]) {
	a.queue = append(a.queue, item[K]{token, *after, a.takeReports()})
}

// A place is all that it takes to go on scanning from between two tokens.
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

// save returns the place at pos, which must be within the engine's last batch.
func (s *Scanner[K]) save(pos int) place[K] {
	p := place[K]{input: s.in.Mark(pos), start: s.start, stack: s.stack, held: s.held, over: s.stop == io.EOF, lines: s.ahead.lines}
	if s.stack != nil {
		s.stack.shared = true
	}
	if s.options.Recover != nil {
		p.reported = s.lastReport()
	}
	if s.program.acts {
		p.log, p.owed = s.needActor().log, s.actor.owed
	}
	return p
}

// saveAfter returns the place after the i'th token of b, the engine's last batch.
func (s *Scanner[K]) saveAfter(b *batch[K], i int) place[K] {
	if b.origin == alone {
		return s.save(s.pos)
	}
	return s.save(int(b.spans[i].End))
}

// restore takes the engine to p, the place after the current token.
func (s *Scanner[K]) restore(p *place[K]) {
	a := s.ahead
	if taken := a.raw.i - (len(a.queue) - a.first); a.active && a.raw.origin == fromPlain && taken > 0 {
		s.cues.add(int(a.raw.codes[taken-1]))
	}
	if a.active && a.raw.origin == fromBlock && a.raw.i < a.raw.n {
		s.pace.credit(int(a.raw.spans[a.raw.i].Start)-s.pos, a.raw.i-a.raw.n)
	}
	s.pos, s.start, s.stack = s.in.Seek(p.input), p.start, p.stack
	s.found, s.held, s.stop = match{}, p.held, nil
	if s.reported = p.reported; p.over {
		s.stop = io.EOF
	}
	if p.log != nil {
		s.actor.log, s.actor.owed = p.log, p.owed
	}
	a.drop()
	if a.current, a.lines, a.active = *p, p.lines, true; s.program.layout == nil {
		a.rest()
	}
}

// rest makes a inactive. Its place must go, or it would hold all input from there.
func (a *lookahead[K]) rest() {
	a.active, a.current = false, place[K]{}
}

// drop forgets the tokens after the current one.
func (a *lookahead[K]) drop() {
	clear(a.queue)
	a.queue, a.first, a.raw.i, a.raw.n, a.reports = a.queue[:0], 0, 0, 0, nil
}

// lookAhead makes s.ahead active.
func (s *Scanner[K]) lookAhead() *lookahead[K] {
	if s.ahead == nil {
		s.ahead = &lookahead[K]{lines: lines[K]{measuring: true}}
	}
	a := s.ahead
	if !a.active {
		a.active, a.current, a.raw = true, s.saveAfter(&s.batch, s.i), s.batch
		a.raw.i++
		s.hold(&s.batch, s.Token())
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
		a.enqueue(token, new(s.saveAfter(&a.raw, a.raw.i-1)))
	}
	return ok
}

// take returns the next of the engine's tokens.
func (s *Scanner[K]) take() (token Token[K], ok bool) {
	raw := &s.ahead.raw
	if raw.i < raw.n {
		raw.i++
		return raw.token(raw.i - 1), true
	}
	span, kind := s.oneSpan, s.oneKind // the current token's, which fill may reuse
	if ok = s.fill(raw); ok {
		token, raw.i = raw.token(0), 1
	} else {
		raw.i, raw.n = 0, 0 // fill may have written over it
	}
	s.oneSpan, s.oneKind = span, kind
	return token, ok
}

// nextAhead is Next while s.ahead is active.
func (s *Scanner[K]) nextAhead() bool {
	a := s.ahead
	s.i = 0
	if a.peeking = false; a.first == len(a.queue) && !s.pull() {
		s.report(a.takeReports()...)
		return false
	}
	s.report(a.queue[a.first].reports...)
	if left := len(a.queue) - a.first; s.program.layout == nil && a.raw.origin != alone && left <= a.raw.i {
		// The rest of the queue came from one batch: go back to using that.
		s.batch = a.raw
		s.i -= left
		a.drop()
		a.rest()
		return true
	}
	next := &a.queue[a.first]
	s.hold(&s.batch, next.token)
	a.current = next.after
	if a.first++; 2*a.first >= len(a.queue) {
		n := copy(a.queue, a.queue[a.first:])
		clear(a.queue[n:])
		a.queue, a.first = a.queue[:n], 0
	}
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
	case n < s.n-s.i:
		return s.token(s.i + n), true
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

// A Mark is a place that a Scanner can return to.
//
// It needs no release. But while it is reachable, so is all that has been read
// from a reader since.
type Mark[K comparable] struct {
	scanner *Scanner[K]
	item    item[K]
	live    bool
	err     error
}

// Mark returns the place after the current token.
func (s *Scanner[K]) Mark() Mark[K] {
	m := Mark[K]{scanner: s, live: s.live, err: s.err}
	if m.item.token = s.Token(); s.in.Chunk == nil {
		return m // the scan never started
	}
	if s.ahead == nil {
		s.ahead = new(lookahead[K])
	}
	if s.ahead.marked, m.item.after = true, s.ahead.current; !s.ahead.active {
		m.item.after = s.saveAfter(&s.batch, s.i)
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
		s.restore(&m.item.after)
		s.hold(&s.batch, m.item.token)
		s.live, s.err = m.live, m.err
	}
}
