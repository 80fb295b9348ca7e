package scan

import (
	"fmt"

	"github.com/lexer/lexer/internal/fault"
	"github.com/lexer/lexer/scan/internal/match"
	"github.com/lexer/lexer/scan/internal/replay"
	"github.com/lexer/lexer/scan/internal/source"
)

// findActions lists the matches of b that have an action.
func (p *producer[K]) findActions(b *batch[K]) {
	if cap(b.actions) < b.used {
		b.actions = make([]int32, cap(b.Matches))
	}
	b.actions = b.Unsure(b.actions[:b.used])
	b.awaitAction()
}

// makeReady deals with what the tokens of b from b.ready on wait for: it runs the next action,
// or cuts b at a switch that the parser has not made. It returns false if they wait for
// nothing.
func (p *producer[K]) makeReady(b *batch[K], peeking bool) bool {
	switch {
	case b.acted < len(b.actions):
		p.act(b, peeking)
	case b.switched < len(b.expected):
		p.cut(b, b.ready)
	default:
		return false
	}
	return true
}

// act runs the next action of b, the last batch. Most actions only set the kind or the text,
// or skip, and leave the rest of the batch good.
func (p *producer[K]) act(b *batch[K], peeking bool) {
	a, item := &p.actor, b.upcoming.item
	rule := int(item.Code) - match.FirstRule
	a.start(b, b.upcoming.index, b.Text[item.Start:item.End()], b.upcoming.kind, p.program.m.Rules[rule].Skip)
	(p.program.actions[rule])(a.action)
	a.running = false
	if p.halted {
		return
	}
	if a.touched && (a.index < 0 || !p.amend(b, a.index, &a.Verdict)) {
		p.finishDetached(peeking)
		return
	}
	if peeking || a.rewinds || a.indents {
		a.log.Write(b.Extent(item), rule, 0, &a.Verdict)
	}
	b.acted = min(b.acted+1, len(b.actions)) // amend may have cut b
	b.awaitAction()
}

// detach cuts the batch of the running action before its match, and gives that match a single
// batch.
func (p *producer[K]) detach() {
	a := &p.actor
	if a.index < 0 {
		return
	}
	b, item := a.batch, a.batch.Matches[a.index]
	a.match.Match = match.Match{Rule: b.rule(a.index), Length: int(item.Len)}
	p.cut(b, a.index)
	p.engine.Advance(b.Base+int(item.Start)-int(p.engine.Ahead(0).Start), false) // over skipped text
	if len(p.engine.Ahead(0).Rest()) == a.match.Length && p.engine.Input().Ended() {
		_, _ = p.engine.Next() // only the careful loop notes what more input could make of a match
	}
	a.batch, a.index, a.touched = p.newSingle(), -1, true
	p.enter(a.batch, &a.match)
}

// finishDetached makes a single batch of the match whose verdict amend could not apply. The
// next call of fill returns it.
func (p *producer[K]) finishDetached(peeking bool) {
	p.detach()
	b, m := p.actor.batch, &p.actor.match
	p.apply(b, m, p.judge(peeking))
	p.changedCourse(m.Rule, m.before.Start)
	p.conclude(b)
	p.detached = b
}

// actAlone runs the action of m, the match of the single batch b.
func (p *producer[K]) actAlone(b *batch[K], m *singleMatch, peeking bool) *replay.Verdict[K] {
	a, e := &p.actor, &p.engine
	a.start(b, -1, e.Token(e.Held()+m.Length).Text(), p.program.kindOf[m.Rule], p.program.m.Rules[m.Rule].Skip)
	a.match = *m
	p.program.actions[m.Rule](a.action)
	a.running = false
	return p.judge(peeking)
}

// judge returns the verdict of the action that has run on a single match. It first aborts that
// action if it is part of a loop, and logs it if the scan may come back.
func (p *producer[K]) judge(peeking bool) *replay.Verdict[K] {
	a, e := &p.actor, &p.engine
	if token := e.Offset() - int64(e.Held()); token != a.token || e.Offset() > a.furthest {
		a.token, a.furthest, a.stalls = token, e.Offset(), maxStalls+e.Stack().Depth()+1
	}
	if a.Length <= e.Held() {
		a.stalls--
	}
	if a.stalls <= 0 && (!a.Failed || p.options.RecoverAll) {
		text := fmt.Sprintf("actions are in a loop that consumes no input, in state %q", p.actionState())
		a.abort(errorAt(p.actionExtent(), fault.Explain(fault.ErrActionLoop, text, "the scanner is in a loop")))
	}
	if peeking || a.rewinds || p.program.laidOut() {
		a.log.Write(e.Ahead(a.match.Length), a.match.Rule, e.Held(), &a.Verdict)
	}
	a.batch = nil
	return &a.Verdict
}

// actionMatch returns the rule of the running action, and the extent of its match.
func (p *producer[K]) actionMatch() (rule int, x source.Extent) {
	a := &p.actor
	if a.index >= 0 {
		return a.batch.rule(a.index), a.batch.Extent(a.batch.Matches[a.index])
	}
	return a.match.Rule, p.engine.Ahead(a.match.Length)
}

// actionExtent returns the extent of the running action's token so far.
func (p *producer[K]) actionExtent() source.Extent {
	if p.actor.index < 0 {
		return p.engine.Token(p.actor.Length)
	}
	_, x := p.actionMatch()
	return x.Sub(0, p.actor.Length)
}

// actionText returns the input of the running action's token, with any of its match that Less
// has given back.
func (p *producer[K]) actionText() string {
	token := p.actionExtent()
	_, match := p.actionMatch()
	token.End = max(token.End, match.End)
	return token.Text()
}

// actionState returns the start state after the running action's switches so far.
func (p *producer[K]) actionState() string {
	a := &p.actor
	switch {
	case a.followed > 0:
	case a.index >= 0:
		a.states = p.statesAfter(a.batch, a.index+1)
	default:
		a.states = p.engine.States()
	}
	for ; a.followed < len(a.Calls); a.followed++ {
		if c := &a.Calls[a.followed]; c.Op == replay.Switch { // if it fails, that is for apply to report
			_ = a.states.Switch(c.Switch, source.Extent{}, p.options.MaxStackDepth)
		}
	}
	return p.program.m.Starts[a.states.Start].Name
}
