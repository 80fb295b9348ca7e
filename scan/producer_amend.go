package scan

import (
	"math"

	"github.com/lexer/lexer/internal/machine"
	"github.com/lexer/lexer/scan/internal/layout"
	"github.com/lexer/lexer/scan/internal/replay"
)

// amend applies the verdict v in place to the r'th match of b, whose action has just run, and
// reports whether it could. It cannot if the layout would treat the token differently, or if
// the action made more than one token.
func (p *producer[K]) amend(b *batch[K], r int, v *replay.Verdict[K]) bool {
	item, i := b.upcoming.item, b.TokenOf(r)
	old, changed := b.Roles[item.Code]&^machine.Unsure, v.Kind != b.upcoming.kind
	role := old
	if v.KindSet || v.Skip {
		role = p.program.role(b.rule(r), v)
	}
	skips := v.Skip && i >= 0 && !p.program.laidOut()
	switch {
	case v.More || role != old && !skips || len(b.kinds) > math.MaxUint16:
		return false
	case i < 0 && role&machine.Hidden != 0 && (changed || v.TextSet):
		return false
	case (len(v.Calls) > 0 || v.Length != int(item.Len)) && !p.divert(b, r, v):
		return false
	case skips:
		b.skip(i)
	case i >= 0:
		if changed && b.Tokens[i].Code != layout.Blank {
			b.Tokens[i].Code = p.addKind(b, v.Kind)
		}
		if v.TextSet {
			b.setText(i, v.Text, p.pins.Pin(b.Extent(b.Matches[r])))
		}
	}
	return true
}

// divert applies in place the switches and the Less of the verdict v, and reports whether it
// could. If the scan goes another way after the r'th match, b ends there.
func (p *producer[K]) divert(b *batch[K], r int, v *replay.Verdict[K]) bool {
	item, rule := b.Matches[r], b.rule(r)
	before := p.statesAfter(b, r+1)
	after := before
	for i := range v.Calls {
		c := &v.Calls[i]
		if c.Op != replay.Switch || after.Switch(c.Switch, b.Extent(item).Sub(0, int(c.Length)), p.options.MaxStackDepth) != nil {
			return false
		}
	}
	if v.Length == int(item.Len) && after == before {
		return true
	}
	i := b.TokenOf(r)
	if v.Skip || i < 0 || i+1 != b.Before(r+1) || v.Length != int(item.Len) && !p.mayShorten(b, r, v.Length) {
		return false
	}
	b.Matches[r].Len, b.Tokens[i].Len = uint32(v.Length), uint32(v.Length)
	if r+1 < len(b.Matches) || b.ending >= atEnd || p.engine.Offset() != b.Extent(b.Matches[r]).EndOffset() {
		p.cut(b, r+1)
	}
	p.engine.SetStates(after)
	p.changedCourse(rule, before.Start)
	p.save(&b.end)
	b.ending = truncated
	return true
}

// mayShorten reports whether the r'th match of b can be cut to a length with no effect on
// its groups or the layout, or on whether a later error is incomplete.
func (p *producer[K]) mayShorten(b *batch[K], r, length int) bool {
	item := b.Matches[r]
	return 0 < length && length < int(item.Len) && p.program.m.Rules[b.rule(r)].Group == nil &&
		b.Roles[item.Code]&^(machine.Unsure|machine.Ender|machine.Continuer) == 0 && item.End() < len(b.Text) &&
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
