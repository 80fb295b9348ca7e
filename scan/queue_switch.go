package scan

import (
	"github.com/lexer/lexer/internal/machine"
	"github.com/lexer/lexer/scan/internal/ledger"
	"github.com/lexer/lexer/scan/internal/source"
)

// Begin switches to a start state, leaving the stack as it is.
//
// Like Push and Pop, it applies right after the current token: what Peek has
// seen beyond that is scanned again. An unknown state ends the scan with an
// error.
func (s *Scanner[K]) Begin(state string) {
	if !s.c.beginExpected(state) {
		s.c.switchTo("Begin", machine.Begin, state)
	}
}

// Push switches to a start state, and stacks the current one for Pop.
func (s *Scanner[K]) Push(state string) { s.c.switchTo("Push", machine.Push, state) }

// Pop returns to the state that was last stacked. If there is none, it ends the
// scan with an error, or with the option RecoverAll reports one.
func (s *Scanner[K]) Pop() { s.c.switchTo("Pop", machine.Pop, "") }

// State returns the start state that is in force right after the current token.
func (s *Scanner[K]) State() string {
	switch c := s.c; {
	case c == nil || c.program.m == nil:
		return ""
	case c.queue == nil || c.queue.batch == nil:
		return c.program.m.Starts[c.start].Name
	default:
		return c.program.m.Starts[c.queue.start()].Name
	}
}

// start returns the start state after the current token, which is in a batch.
func (q *queue[K]) start() int {
	b := q.batch
	if !b.single() && b.ending != truncated && b.switched == 0 && !q.core.program.m.Switches && b.from.resume == nil {
		return b.from.Start
	}
	var at savepoint[K]
	q.producer.savepointAfter(b, q.index(), &at)
	return at.resume.states(at.States).Start
}

// Where a parser switches state regularly, the engine learns to expect that, and a
// batch goes on through those switches. The tokens after one are ready once the
// parser has made it. If the parser asks for them first, the batch is cut there.

// beginExpected reports whether the batch expects a Begin of this state right here. If so it
// notes that the parser has made it, which makes more tokens ready.
func (c *core[K]) beginExpected(state string) bool {
	if c == nil || c.limit != c.at+itemSize {
		return false
	}
	b := c.queue.batch
	if b.switched == len(b.expected) {
		return false
	}
	if next := b.expected[b.switched]; c.queue.index() != int(next.Match) || c.program.m.Starts[next.Start].Name != state {
		return false
	}
	b.switched++
	b.awaitSwitch()
	c.limit = address(b.Tokens, b.ready)
	if len(b.events) > 0 {
		c.queue.show(b, c.queue.index())
	}
	return true
}

// switchTo makes the parser's switch after the current token. The method's name is for
// messages.
func (c *core[K]) switchTo(method string, op machine.Op, state string) {
	if c == nil {
		return
	}
	q := c.wake()
	if q.err != nil || !q.idle(method) {
		return
	}
	p, b := &q.producer, q.current()
	i, rule := q.index(), -1
	if !b.single() && b.ending != truncated && !b.Inserted(i) {
		rule = b.rule(b.MatchesFor(i) - 1)
	}
	b = q.retreat(b, i)
	var token source.Extent
	if op != machine.Begin {
		token = q.tokenExtent()
	}
	cause, recovers := p.switchAfter(b, rule, op, state, token)
	if cause == nil {
		return
	}

	err := q.errorAtToken(cause)
	if !recovers {
		q.finish(err)
		return
	}
	q.enter(method)
	key := ledger.Key{Start: token.Offset(), End: p.here().Offset(), Class: ledger.ParserPop}
	p.report(&report{&ledger.Trail{Key: key}, err}, b.end.reported)
	if q.leave() {
		q.show(b, i)
	}
}
