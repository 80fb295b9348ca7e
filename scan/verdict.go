package scan

import (
	"io"
	"math"

	"github.com/lexer/lexer/internal/machine"
	"github.com/lexer/lexer/scan/internal/layout"
	"github.com/lexer/lexer/scan/internal/match"
	"github.com/lexer/lexer/scan/internal/source"
)

// A verdict is what is to come of a match: what its rule says, and its action has
// asked for. It does not depend on how that turns out, so it can be applied again: a
// Pop that failed may succeed the next time.
type verdict[K comparable] struct {
	kind    K
	length  int    // of the token, from the start of the text held for it
	text    string // likewise, unless it has been set
	kindSet bool
	textSet bool
	skip    bool
	more    bool
	failed  bool // the last of calls is to fail or to abort
	calls   []call[K]
}

// A call is one that an action has made, of those whose order matters.
type call[K comparable] struct {
	op      operation
	sawEnd  bool // the action had read to the end of input
	textSet bool
	length  int32 // of the token then
	sw      machine.Switch
	kind    K
	text    string
	err     error
}

type operation uint8

const (
	emit        operation = iota // kind, and text if it had been set
	switchState                  // sw
	reportFault                  // err, a cause
	fail                         // likewise
	abort                        // err, an *Error that is no fault of the input
)

// reach returns how long the token has been at most, as far as applying v can tell.
func (v *verdict[K]) reach() int {
	length := v.length
	for i := range v.calls {
		length = max(length, int(v.calls[i].length))
	}
	return length
}

// amend applies v to the r'th match of b in place, if the tokens of b stay right up to
// there, and reports whether it has.
func (p *producer[K]) amend(b *batch[K], r int, v *verdict[K]) bool {
	item, i := b.Matches[r], b.TokenOf(r)
	old, changed := b.Roles[item.Code]&^machine.Unsure, v.kind != b.kinds[item.Code]
	role := old
	if v.kindSet || v.skip {
		role = p.program.role(b.rule(r), v)
	}
	skips := v.skip && i >= 0 && !p.program.laidOut()
	switch {
	case v.more || role != old && !skips || len(b.kinds) > math.MaxUint16:
		return false
	case i < 0 && role&machine.Hidden != 0 && (changed || v.textSet):
		return false
	case (len(v.calls) > 0 || v.length != int(item.Len)) && !p.divert(b, r, v):
		return false
	case skips:
		b.skip(i)
	case i >= 0:
		if changed && b.Tokens[i].Code != layout.Blank {
			b.Tokens[i].Code = p.addKind(b, v.kind)
		}
		if v.textSet {
			b.setText(i, v.text, p.pins.Pin(b.Extent(b.Matches[r])))
		}
	}
	return true
}

// divert is the part of amend for switches and for Less. If the scan goes another way
// after the match, b ends there.
func (p *producer[K]) divert(b *batch[K], r int, v *verdict[K]) bool {
	item, rule := b.Matches[r], b.rule(r)
	before := p.statesAfter(b, r+1)
	after := before
	for i := range v.calls {
		c := &v.calls[i]
		if c.op != switchState || after.Switch(c.sw, b.Extent(item).Sub(0, int(c.length)), p.options.MaxStackDepth) != nil {
			return false
		}
	}
	if v.length == int(item.Len) && after == before {
		return true
	}
	i := b.TokenOf(r)
	if v.skip || i < 0 || i+1 != b.Before(r+1) || v.length != int(item.Len) && !p.mayShorten(b, r, v.length) {
		return false
	}
	b.Matches[r].Len, b.Tokens[i].Len = uint32(v.length), uint32(v.length)
	p.cut(b, r+1)
	p.engine.SetStates(after)
	p.changedCourse(rule, before.Start)
	p.save(&b.end)
	b.truncated = true
	return true
}

// mayShorten reports whether the r'th match of b can be cut to a length with no effect on
// its groups or the layout.
func (p *producer[K]) mayShorten(b *batch[K], r, length int) bool {
	item := b.Matches[r]
	return 0 < length && length < int(item.Len) && p.program.m.Rules[b.rule(r)].Group == nil &&
		b.Roles[item.Code]&^(machine.Unsure|machine.Ender|machine.Continuer) == 0 &&
		(p.program.layout.Style != layout.Indentation || b.Text[item.Start] > ' ')
}

// addKind returns a new code of b, for a kind that an action has set.
func (p *producer[K]) addKind(b *batch[K], kind K) uint16 {
	if own := p.program.kinds; len(b.kinds) == len(own) {
		if b.moreKinds == nil {
			b.moreKinds = append(b.moreKinds, own...)
		}
		b.kinds = b.moreKinds[:len(own)]
	}
	b.kinds = append(b.kinds, kind)
	b.moreKinds = b.kinds
	return uint16(len(b.kinds) - 1)
}

// A singleMatch is that of a single batch. The engine stands before it, but its rule's
// switches have been made.
type singleMatch struct {
	match.Match
	before match.States
}

// enter makes the switches of m's rule. It may set p.stop.
func (p *producer[K]) enter(b *batch[K], m *singleMatch) {
	m.before = p.engine.States()
	for _, sw := range p.program.m.Rules[m.Rule].Switches {
		p.switchFor(b, sw, p.engine.Ahead(m.Length))
	}
}

// apply carries out v on m, and moves over the token. It adds what comes of that to
// b, and may set p.stop.
func (p *producer[K]) apply(b *batch[K], m *singleMatch, v *verdict[K]) {
	e, rule := &p.engine, &p.program.m.Rules[m.Rule]
	switch token := e.Token(v.length); {
	case m.Broken:
		p.fault(b, p.broken(m.Match), keyOf(failed, token))
	case rule.Fail != nil:
		p.fault(b, p.failure(token, rule.Fail, false), keyOf(failed, token))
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

	outcome := verdict[K]{kind: v.kind, kindSet: v.kindSet, skip: v.skip || v.failed}
	atEOF := m.Length == 0
	more := v.more && !v.failed && !atEOF
	e.Advance(length, more)
	// A skipped end of input that switches state is met again in the new one.
	if atEOF && e.AtEnd() && !(outcome.skip && e.States() != m.before) {
		p.stop = io.EOF
	}
	switch {
	case more:
	case outcome.skip || length == 0 && !v.kindSet && p.stop == nil:
		if outcome.skip = true; length > 0 {
			p.addSkipped(b, length, p.program.role(m.Rule, &outcome))
		}
		if p.stop == io.EOF {
			p.addSkipped(b, length, machine.EOF|machine.Skipped)
		}
	case p.stop == io.EOF:
		b.addToken(v.kind, length, machine.EOF, v.text, v.textSet)
	default:
		b.addToken(v.kind, length, p.program.role(m.Rule, &outcome), v.text, v.textSet)
	}
}

// applyCalls is the part of apply for v's calls. It returns the length of the token.
func (p *producer[K]) applyCalls(b *batch[K], m *singleMatch, v *verdict[K]) int {
	e, length := &p.engine, v.length
	p.begin(b)
	for i := 0; i < len(v.calls) && p.stop == nil; i++ {
		c := &v.calls[i]
		switch token := e.Token(int(c.length)); c.op {
		case emit:
			if !v.failed {
				b.addToken(c.kind, int(c.length), p.program.roleOf[c.kind], c.text, c.textSet)
			}
		case switchState:
			p.switchFor(b, c.sw, token)
		case abort:
			p.stop = c.err
		default:
			if c.op == fail && length == 0 && p.options.RecoverAll && e.States().Same(m.before) {
				length = e.Held() + m.Length // or it would fail there for ever
				token = e.Token(length)
			}
			k := keyOf(failed, token)
			k.rule, k.call = int32(m.Rule), int32(i+1)
			p.fault(b, p.failure(token, c.err, c.sawEnd || e.CouldGoOn(m.before.Start)), k)
		}
	}
	return length
}

// addToken is addMatch, for one that may have another text.
func (b *batch[K]) addToken(kind K, length int, role machine.Role, text string, textSet bool) {
	if textSet {
		b.texts = append(b.texts, replacement{len(b.Matches), text})
	}
	b.addMatch(kind, length, role)
}

// switchFor makes a switch for a token of b, unless p has stopped. It may set p.stop.
func (p *producer[K]) switchFor(b *batch[K], sw machine.Switch, token source.Extent) {
	if p.stop != nil {
		return
	}
	switch cause := p.engine.Switch(sw, token); cause {
	case nil:
	case match.ErrEmptyStack:
		p.fault(b, errorAt(token, p.switchError(cause, token)), keyOf(unopened, token))
	default:
		p.stop = errorAt(token, p.switchError(cause, token))
	}
}
