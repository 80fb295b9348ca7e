package scan

import (
	"fmt"

	"github.com/lexer/lexer/internal/fault"
	"github.com/lexer/lexer/internal/machine"
	"github.com/lexer/lexer/scan/internal/ledger"
	"github.com/lexer/lexer/scan/internal/match"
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
	if !b.single && !b.truncated && b.switched == 0 && !q.core.program.m.Switches && b.from.resume == nil {
		return b.from.Start
	}
	var at savepoint[K]
	q.producer.savepointAfter(b, q.index(), &at)
	return at.resume.states(at.States).Start
}

// Where a parser switches state regularly, the engine learns to expect that, and a
// batch goes on through those switches. The tokens after one are ready once the
// parser has made it. If the parser asks for them first, the batch is cut there.

// beginExpected makes a Begin, if it is the one that is expected here.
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

// awaitSwitch makes the tokens ready that come before the next expected switch.
func (b *batch[K]) awaitSwitch() {
	b.ready = b.count
	if b.switched < len(b.expected) {
		b.ready = int(b.expected[b.switched].Match) + 1
	}
}

// expectsSwitches reports whether b or a batch after it goes through one.
func (b *batch[K]) expectsSwitches() bool {
	for b != nil && len(b.expected) == 0 {
		b = b.next
	}
	return b != nil
}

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
	if !b.single && !b.truncated && !b.Inserted(i) {
		rule = b.rule(b.MatchesFor(i) - 1)
	}
	b = q.retreat(b, i)
	var token source.Extent
	if op != machine.Begin {
		token = q.tokenExtent()
	}
	sw, err := lookUp(c.program.m, op, state)
	if err == nil {
		err = p.switchAfter(b, rule, sw, token)
	}
	if err == nil {
		return
	}

	e := q.errorAtToken(p.switchError(err, token))
	if err != match.ErrEmptyStack || !p.options.RecoverAll {
		q.finish(e)
		return
	}
	q.enter(method)
	p.reporter.deliver(&report{&ledger.Trail{Key: ledger.Key{Start: token.Offset(), End: p.engine.Offset(), Class: ledger.ParserPop}}, e}, b.end.reported, &p.halted)
	if q.leave() {
		q.show(b, i)
	}
}

// switchAfter makes the parser's switch at the end of b, where p stands. Rule is that
// of the last match, or -1.
func (p *producer[K]) switchAfter(b *batch[K], rule int, sw machine.Switch, token source.Extent) error {
	states := p.resume.states(p.engine.States())
	from := states.Start
	if err := states.Switch(sw, token, p.options.MaxStackDepth); err != nil {
		return err
	}
	if p.resume != nil && p.resume.tokens > 0 {
		p.resume = new(*p.resume)
		p.resume.after = states
	} else {
		p.engine.SetStates(states)
	}
	b.end.States, b.end.resume = p.engine.States(), p.resume
	p.sizer.begins = sw.Op == machine.Begin
	if rule >= 0 {
		p.changedCourse(rule, from)
	}
	return nil
}

func lookUp(m *machine.Machine, op machine.Op, state string) (machine.Switch, error) {
	if op == machine.Pop {
		return machine.Switch{Op: op}, nil
	}
	start, ok := m.Find(state)
	if !ok {
		return machine.Switch{}, unknownState(state)
	}
	return machine.Switch{Op: op, Start: start}, nil
}

func unknownState(state string) error {
	return fault.Explain(fault.ErrUnknownState, fmt.Sprintf("unknown state %q", state), "the scanner cannot go on from here")
}
