package scan

import (
	"fmt"
	"math"

	"github.com/lexer/lexer/internal/fault"
	"github.com/lexer/lexer/internal/machine"
	"github.com/lexer/lexer/scan/internal/kernel"
	"github.com/lexer/lexer/scan/internal/layout"
	"github.com/lexer/lexer/scan/internal/match"
)

// An actor runs a scan's actions, once each.
//
// When the scan may have to go back, after Peek or Mark, it keeps a log of what
// each action decided. Going over the same text again replays the log instead. If
// the text is now scanned in another way, the log cannot be honoured, and that is
// an error.
type actor[K comparable] struct {
	action  Action[K]
	matched int // the length of its match, if that is single

	log   logPlace[K]
	spare *page[K] // a list, for reuse

	// For finding loops.
	token    int64 // where the token of the last action began
	furthest int64 // where the furthest of its matches began
	stalls   int   // how many more actions may consume nothing there
}

// maxStalls is how many actions in a row may consume nothing, beyond those that
// it takes to empty the stack. No bound is exact, for actions have data.
const maxStalls = 1000

// An upcoming is the next action of a batch. It is looked up early, since the branch
// that leads to an action is often mispredicted, and then every load counts.
type upcoming[K comparable] struct {
	item  match.Item
	match int
	kind  K
}

// A doing is what a rule's match takes of an action.
type doing[K comparable] struct {
	do   func(*Action[K]) // all the rule's, in order
	skip bool
}

// chain returns a function that calls actions in order, until one fails.
func chain[K comparable](actions []func(*Action[K])) func(*Action[K]) {
	if len(actions) == 1 {
		return actions[0]
	}
	return func(a *Action[K]) {
		for _, do := range actions {
			if !a.failed() && !a.c.broken {
				do(a)
			}
		}
	}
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

// detach cuts the batch of a's match before it, and gives the match one of its own.
func (c *core[K]) detach(a *Action[K]) {
	b, item := a.batch, a.batch.Matches[a.match]
	rule, start := b.rule(a.match), b.Base+int(item.Start)
	c.cut(b, a.match)
	c.engine.Advance(start-int(c.engine.Ahead(0).Start), false) // over skipped text
	c.seal(b)

	a.batch, a.match, c.actor.matched = c.newSingle(), -1, int(item.Len)
	c.save(&a.batch.from)
	c.noteRule(a.batch, rule, int(item.Len))
	c.switchAll(a.batch, c.program.m.Rules[rule].Switches, c.engine.Ahead(int(item.Len)))
	if a.effects != nil {
		c.switchAll(a.batch, a.effects.switches, c.engine.Ahead(int(item.Len)))
	}
	a.sawEnd = false
}

// finishDetached adds the batch of an action that was detached to the queue.
func (c *core[K]) finishDetached(a *Action[K]) {
	b, matched := a.batch, c.actor.matched
	rule, from := b.single.rule, b.from.Start
	v := c.judge(a)
	c.noteSwitch(rule, from)
	if b = c.apply(b, &v, matched); b == nil {
		return
	}
	if len(b.Matches) == 0 && c.program.layout.Style != layout.None {
		c.noteLead(&b.from)
	}
	if b = c.conclude(b); b != nil {
		c.enqueue(b)
	}
}

// actAlone runs or replays the actions of the match in b, a single batch, and
// returns what they made of v.
func (c *core[K]) actAlone(b *batch[K], m match.Match, v verdict[K]) verdict[K] {
	if c.actor.replaying() {
		return c.replayAction(b)
	}
	a := &c.actor.action
	a.verdict, a.text, a.sawEnd = v, c.engine.Token(v.length).Text(), m.Length == 0
	a.batch, a.match, c.actor.matched = b, -1, m.Length
	a.running = true
	c.program.doings[m.Rule].do(a)
	a.running = false
	return c.judge(a)
}

// judge logs the verdict of an action on a single match, and deals with its failure.
func (c *core[K]) judge(a *Action[K]) verdict[K] {
	actor, e := c.actor, &c.engine
	if token := e.Offset() - int64(e.Held()); token != actor.token || e.Offset() > actor.furthest {
		actor.token, actor.furthest, actor.stalls = token, e.Offset(), maxStalls+e.Stack().Depth()+1
	}
	if a.length <= e.Held() {
		actor.stalls--
	}
	if actor.stalls <= 0 && (!a.failed() || c.options.RecoverAll) {
		message := fmt.Sprintf("actions are in a loop that consumes no input, in state %q", c.stateName())
		a.fail(errorAt(a.extent(), fault.Explain(fault.ErrActionLoop, message, "the scanner is in a loop")), true)
	}
	actor.write(e.Ahead(actor.matched), a.batch.single.rule, e.Held(), &a.verdict)
	return c.enforce(a.batch, a.verdict)
}

// enforce returns v, or if that is a failure, the verdict that takes its place.
func (c *core[K]) enforce(b *batch[K], v verdict[K]) verdict[K] {
	switch {
	case c.broken || !v.failed():
	case v.effects.fatal:
		c.stop = v.effects.err
	default:
		c.fault(b, v.effects.err, failed)
		v.skip, v.more = true, false
	}
	return v
}
