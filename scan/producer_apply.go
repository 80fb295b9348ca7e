package scan

import (
	"io"

	"github.com/lexer/lexer/internal/machine"
	"github.com/lexer/lexer/scan/internal/ledger"
	"github.com/lexer/lexer/scan/internal/match"
	"github.com/lexer/lexer/scan/internal/replay"
	"github.com/lexer/lexer/scan/internal/source"
)

// A singleMatch is the match of a single batch. The engine stands before it, but its rule's
// switches have been made, and before has the states from before those switches.
type singleMatch struct {
	match.Match
	before match.States
}

// enter makes the switches of m's rule. It may set p.stop.
func (p *producer[K]) enter(b *batch[K], m *singleMatch) {
	m.before = p.engine.States()
	for _, sw := range p.program.m.Rules[m.Rule].Switches {
		if p.stop != nil {
			return
		}
		if e := p.switchFor(b, sw, p.engine.Ahead(m.Length)); e != nil {
			e.incomplete = p.engine.CouldBecome(func(rule int) bool { return !p.program.m.Rules[rule].Makes(sw.Op) })
		}
	}
}

// apply carries out the verdict v on m, and moves over the token. It adds the matches and the
// faults that come of that to b, and may set p.stop.
func (p *producer[K]) apply(b *batch[K], m *singleMatch, v *replay.Verdict[K]) {
	e, rule := &p.engine, &p.program.m.Rules[m.Rule]
	if rule.Fail != nil && !m.Broken {
		token := e.Token(v.Length)
		p.fault(b, p.failure(token, rule.Fail), ledger.KeyOf(ledger.Failed, token))
	}
	length := p.applyCalls(b, m, v)
	if p.stop != nil {
		b.Matches = b.Matches[:0]
		return
	}
	if held := e.Held(); p.checksUTF8() && length > held {
		p.findInvalid(b, e.Ahead(length-held))
	}
	b.groups = p.program.groups(m.Rule, e.Ahead(m.Length))

	outcome := replay.Verdict[K]{Kind: v.Kind, KindSet: v.KindSet, Skip: v.Skip || v.Failed}
	atEOF := m.Length == 0
	more := v.More && !v.Failed && !atEOF
	e.Advance(length, more)
	// A skipped end of input that switches state is met again in the new one.
	if atEOF && e.AtEnd() && !(outcome.Skip && e.States() != m.before) {
		p.stop = io.EOF
	}
	switch {
	case more:
	case outcome.Skip || length == 0 && !v.KindSet && p.stop == nil:
		if outcome.Skip = true; length > 0 {
			p.addSkipped(b, length, p.program.role(m.Rule, &outcome))
		}
		if p.stop == io.EOF {
			p.addSkipped(b, length, machine.EOF|machine.Skipped)
		}
	case p.stop == io.EOF:
		b.addToken(v.Kind, length, machine.EOF, v.Text, v.TextSet)
	default:
		b.addToken(v.Kind, length, p.program.role(m.Rule, &outcome), v.Text, v.TextSet)
	}
}

// applyCalls carries out the calls that v records, in order. It returns the length of the
// token.
func (p *producer[K]) applyCalls(b *batch[K], m *singleMatch, v *replay.Verdict[K]) int {
	e, length := &p.engine, v.Length
	p.begin(b)
	key := ledger.KeyOf(ledger.Failed, e.Token(v.Reach()))
	key.Rule = int32(m.Rule)
	for i := 0; i < len(v.Calls) && p.stop == nil; i++ {
		c := &v.Calls[i]
		switch token := e.Token(int(c.Length)); c.Op {
		case replay.Emit:
			if !v.Failed {
				b.addToken(c.Kind, int(c.Length), p.program.roleOf[c.Kind], c.Text, c.TextSet)
			}
		case replay.Switch:
			if err := p.switchFor(b, c.Switch, token); err != nil {
				err.incomplete = e.Unfinished()
			}
		case replay.SawEnd:
			e.SawEnd()
		case replay.Abort:
			p.stop = c.Err
		default:
			if c.Op == replay.Fail && length == 0 && p.options.RecoverAll && e.States().Same(m.before) {
				length = e.Held() + m.Length // or it would fail there for ever
				token = e.Token(length)
			}
			key.Call++
			p.fault(b, p.failure(token.Sub(int(c.Start), len(token.Text())), c.Err), key)
		}
	}
	return length
}

// switchFor makes a switch for a token of b. If that fails, it deals with the error,
// which may set p.stop, and returns it.
func (p *producer[K]) switchFor(b *batch[K], sw machine.Switch, token source.Extent) *Error {
	cause := p.engine.Switch(sw, token)
	if cause == nil {
		return nil
	}
	err := errorAt(token, p.switchError(cause, token))
	if cause == match.ErrEmptyStack {
		p.fault(b, err, ledger.KeyOf(ledger.Unopened, token))
	} else {
		p.stop = err
	}
	return err
}
