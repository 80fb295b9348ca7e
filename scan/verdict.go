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
	length  int // of the token, from the start of the text held for it
	kindSet bool
	skip    bool
	more    bool
	failed  bool // the last of calls is to fail or to abort
	calls   []call[K]
}

// A call is one that an action has made, of those whose order matters.
type call[K comparable] struct {
	op     operation
	sawEnd bool  // the action had read to the end of input
	length int32 // of the token then
	sw     machine.Switch
	kind   K
	text   string
	err    error
}

type operation uint8

const (
	setText     operation = iota // text
	emit                         // kind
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

// amend applies v to the r'th match of b in place, if the rest of b stays right, and
// reports whether it has.
func (p *producer[K]) amend(b *batch[K], r int, v *verdict[K]) bool {
	item, text := b.Matches[r], -1
	if v.more || v.length != int(item.Len) || len(b.kinds) > math.MaxUint16 {
		return false
	}
	for i := range v.calls {
		switch c := &v.calls[i]; {
		case c.op == setText:
			text = i
		case c.op != switchState || c.sw.Op != machine.Begin || c.sw.Start != p.statesAfter(b, r+1).Start:
			return false
		}
	}
	old, role := b.Roles[item.Code]&^machine.Unsure, p.program.role(b.rule(r), v)
	i, changed := b.TokenOf(r), v.kind != b.kinds[item.Code]
	switch {
	case v.skip && i >= 0 && !p.program.laidOut():
		b.addEvent(event{index: i, skips: true})
		return true
	case role != old:
		return false
	case i < 0:
		return role&machine.Hidden == 0 || !changed && text < 0
	case changed && b.Tokens[i].Code != layout.Blank:
		b.Tokens[i].Code = p.addKind(b, v.kind)
	}
	if text >= 0 {
		b.setText(i, v.calls[text].text, p.pins.Pin(b.Extent(item)))
	}
	return true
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
	length, text := p.applyCalls(b, m, v)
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
		b.addToken(v.kind, length, machine.EOF, text)
	default:
		b.addToken(v.kind, length, p.program.role(m.Rule, &outcome), text)
	}
}

// applyCalls is the part of apply for v's calls. It returns the
// length of the token, and the text that was set, or nil.
func (p *producer[K]) applyCalls(b *batch[K], m *singleMatch, v *verdict[K]) (length int, text *string) {
	e, length := &p.engine, v.length
	p.begin(b)
	for i := 0; i < len(v.calls) && p.stop == nil; i++ {
		c := &v.calls[i]
		switch token := e.Token(int(c.length)); c.op {
		case setText:
			text = &c.text
		case emit:
			if !v.failed {
				b.addToken(c.kind, int(c.length), p.program.roleOf[c.kind], text)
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
	return length, text
}

// addToken is addMatch, for one that may have another text.
func (b *batch[K]) addToken(kind K, length int, role machine.Role, text *string) {
	if text != nil {
		b.texts = append(b.texts, replacement{len(b.Matches), *text})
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
