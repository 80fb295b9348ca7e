package scan

import (
	"fmt"

	"github.com/lexer/lexer/internal/fault"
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
	if c.apply(b, &v, matched) == nil {
		return
	}
	if len(b.Matches) == 0 && c.program.layout.Style != layout.None {
		c.noteLead(&b.from)
	}
	if c.conclude(b) != nil {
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
