package scan

import (
	"math"

	"github.com/lexer/lexer/internal/machine"
	"github.com/lexer/lexer/scan/internal/kernel"
	"github.com/lexer/lexer/scan/internal/layout"
	"github.com/lexer/lexer/scan/internal/match"
)

// An action starts out on a match in a batch. This file has all that it can do there.

// An upcoming is the next action of a batch. It is looked up early, since the branch
// that leads to an action is often mispredicted, and then every load counts.
type upcoming[K comparable] struct {
	item  match.Item
	match int
	kind  K
}

// findActions lists the matches of b that have one, with no branch for each.
func (c *core[K]) findActions(b *batch[K]) {
	if cap(b.actions) < b.used {
		b.actions = make([]int32, cap(b.Matches))
	}
	list, traits, n := b.actions[:b.used], b.Traits, 0
	for i, item := range b.Matches[:b.used] {
		*kernel.At(list, n) = int32(i)
		n += int(kernel.At(traits, int(item.Code)).Unsure)
	}
	b.actions, b.acted = list[:n], 0
	c.awaitAction(b)
}

// awaitAction makes the tokens of b ready that come before its next action.
func (c *core[K]) awaitAction(b *batch[K]) {
	b.ready = inline(func() int {
		if b.acted >= len(b.actions) {
			return b.count
		}
		r := int(*kernel.At(b.actions, b.acted))
		item := *kernel.At(b.Matches, r)
		b.upcoming.item, b.upcoming.match = item, r
		b.upcoming.kind = *kernel.At(c.program.kinds, int(item.Code))
		return int(*kernel.At(b.Before, r))
	})
}

// actFor runs the action that the next token waits for, if it waits for one and for
// nothing else. It reports whether the token is then within the cursor's limit.
func (c *core[K]) actFor(peeking bool) bool {
	return inline(func() bool {
		b := c.batch
		if c.limit != c.at+itemSize || b.acted == len(b.actions) || b.unusual {
			return false
		}
		c.busy, c.peeking, c.limit = true, peeking, 0
		c.act(b)
		c.busy = c.broken
		if c.broken || b.unusual {
			return false
		}
		c.limit = address(b.Tokens, b.ready)
		return c.at+itemSize < c.limit
	})
}

// act runs the next of the actions of b, the last batch. Most change only the
// kind or the text, or skip, and leave the rest of the batch good.
func (c *core[K]) act(b *batch[K]) {
	a, item := &c.actor.action, b.upcoming.item
	does := kernel.At(c.program.doings, int(item.Code)-match.FirstRule)
	a.kind, a.length, a.match = b.upcoming.kind, int(item.Len), b.upcoming.match
	a.kindSet, a.skip, a.more, a.running = false, does.skip, false, true
	a.text, a.batch, a.effects = b.Text[item.Start:item.End()], b, nil
	does.do(a)
	a.running = false
	if (a.kindSet || a.skip != does.skip || a.effects != nil || a.match < 0 || c.broken) && !c.settle(a) {
		return
	}
	if c.peeking || c.marked || c.program.layout.Style == layout.Indentation { // a switch after an Indent goes back
		c.actor.write(b.Extent(item), int(item.Code)-match.FirstRule, 0, &a.verdict)
	}
	b.acted++
	c.awaitAction(b)
}

// settle carries out the verdict of an action that began in a batch, and reports
// whether its match is still there.
func (c *core[K]) settle(a *Action[K]) bool {
	switch {
	case c.broken:
		return false
	case a.match < 0:
	case c.amend(a.batch, a.match, &a.verdict):
		return true
	default:
		c.detach(a)
	}
	c.finishDetached(a)
	return false
}

// amend carries out the verdict on a match of b in place, if that can be done.
func (c *core[K]) amend(b *batch[K], r int, v *verdict[K]) bool {
	p, item := c.program, b.Matches[r]
	role, laidOut := p.roles[item.Code]&^machine.Unsure, p.layout.Style != layout.None
	i := b.tokenOf(r)
	switch changed := v.kind != p.kinds[item.Code]; {
	case role&machine.Skipped != 0 || i < 0:
		return role&machine.Hidden == 0 && role&machine.Skipped != 0 && v.skip
	case v.skip && laidOut, changed && laidOut && p.role(v.kind) != role, len(b.kinds) > math.MaxUint16:
		return false
	case v.skip:
		b.addNote(note[K]{index: i, skipped: true})
		return true
	case changed && b.Tokens[i].Code != layout.Blank:
		b.Tokens[i].Code = c.addKind(b, v.kind)
	}
	if text := v.replacement(); text != nil {
		b.setText(i, *text, b.Extent(item))
	}
	return true
}

// switchInBatch makes the switch of the action of b's r'th match, and ends b with
// that match if the switch changes anything. It returns false if that cannot be done.
func (c *core[K]) switchInBatch(b *batch[K], r int, sw machine.Switch) bool {
	from := c.startAfter(b, r+1)
	if sw.Op == machine.Begin && sw.Start == from {
		return true
	}
	if c.program.layout.Unless && b.Roles[b.Matches[r].Code]&machine.Comment != 0 {
		return false // its semicolon depends on what follows it
	}
	if b.turn.matches == 0 {
		c.cut(b, r+1)
		b.actions, b.ready = b.actions[:b.acted+1], int(b.Before[r])
	}
	if c.engine.Switch(sw, b.Extent(b.Matches[r])) != nil {
		return false
	}
	b.turn = turn{r + 1, c.engine.Start(), c.engine.Stack()}
	c.noteSwitch(b.rule(r), from)
	return true
}

// addKind returns a new code of b, for a kind that an action has set.
func (c *core[K]) addKind(b *batch[K], kind K) uint16 {
	if own := c.program.kinds; len(b.kinds) == len(own) {
		if b.ownKinds == nil {
			b.ownKinds = append(b.ownKinds, own...)
		}
		b.kinds = b.ownKinds[:len(own)]
	}
	b.kinds = append(b.kinds, kind)
	b.ownKinds = b.kinds
	if b == c.batch {
		c.kinds = b.kinds
	}
	return uint16(len(b.kinds) - 1)
}
