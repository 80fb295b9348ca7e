package scan

import (
	"fmt"

	"github.com/lexer/lexer/internal/fault"
	"github.com/lexer/lexer/scan/internal/kernel"
	"github.com/lexer/lexer/scan/internal/match"
	"github.com/lexer/lexer/scan/internal/replay"
	"github.com/lexer/lexer/scan/internal/source"
)

// An actor runs a scan's actions, once each.
//
// When the scan may have to go back, it keeps a log of what each action asked for.
// Going over the same text again replays the log instead. If the text is now scanned
// in another way, the log cannot be honoured, and that is an error.
type actor[K comparable] struct {
	action *Action[K] // what the caller's functions are given

	// The action that is running.
	replay.Verdict[K]
	running bool
	touched bool       // it has changed the verdict
	emitted map[K]bool // the kinds that it has emitted, once there are many calls

	// The states after so many of its calls, if that is more than none.
	states   match.States
	followed int

	// Its match is one of a batch, until the action does more than a batch can take.
	// From then on index is -1: the batch is a single one, and match is its match.
	batch *batch[K]
	index int
	match singleMatch

	log     replay.Log[K]
	rewinds bool // the scan may go back over any text
	indents bool // it may go back over the first token of a line

	// For finding loops.
	token    int64 // where the token of the last action began
	furthest int64 // where the furthest of its matches began
	stalls   int   // how many more actions may consume nothing there
}

// maxStalls is how many actions in a row may consume nothing, beyond those that
// it takes to empty the stack. No bound is exact, for actions have data.
const maxStalls = 1000

// clear readies a for another scan.
func (a *actor[K]) clear(indents bool) {
	const usualCalls = 8
	calls := a.Calls[:0]
	if cap(calls) > usualCalls {
		calls = nil
	}
	clear(calls[:cap(calls)])
	a.log.Clear(a.rewinds)
	a.Verdict, a.emitted, a.states = replay.Verdict[K]{Calls: calls}, nil, match.States{}
	a.batch, a.rewinds, a.indents, a.token = nil, false, indents, -1
	a.match.before.Stack = nil
}

// chain returns a function that calls actions in order, until one fails.
func chain[K comparable](actions []func(*Action[K])) func(*Action[K]) {
	if len(actions) == 1 {
		return actions[0]
	}
	return func(a *Action[K]) {
		p := &a.c.queue.producer
		for _, do := range actions {
			if !p.actor.Failed && !p.halted {
				do(a)
			}
		}
	}
}

// An upcoming is the next action of a batch. It is looked up early, since the branch
// that leads to an action is often mispredicted, and then every load counts.
type upcoming[K comparable] struct {
	item  match.Item
	index int
	kind  K
}

// findActions lists the matches of b that have one.
func (p *producer[K]) findActions(b *batch[K]) {
	if cap(b.actions) < b.used {
		b.actions = make([]int32, cap(b.Matches))
	}
	b.actions = b.Unsure(b.actions[:b.used])
	b.awaitAction()
}

// awaitAction makes the tokens of b ready that come before its next action.
func (b *batch[K]) awaitAction() {
	b.ready = inline(func() int {
		if b.acted >= len(b.actions) {
			return b.count
		}
		r := int(*kernel.At(b.actions, b.acted))
		item := *kernel.At(b.Matches, r)
		b.upcoming.item, b.upcoming.index = item, r
		b.upcoming.kind = *kernel.At(b.kinds, int(item.Code))
		return b.Before(r)
	})
}

// makeReady deals with what the tokens of b from b.ready on wait for, and reports
// whether there was anything.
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

// start readies a for an action on text.
func (a *actor[K]) start(b *batch[K], index int, text string, kind K, skip bool) {
	a.Kind, a.Length, a.Calls, a.followed = kind, len(text), a.Calls[:0], 0
	a.KindSet, a.Skip, a.More, a.Failed = false, skip, false, false
	a.running, a.touched, a.TextSet = true, false, false
	a.Text, a.batch, a.index = text, b, index
}

// act runs the next of the actions of b, the last batch. Most change only the
// kind or the text, or skip, and leave the rest of the batch good.
func (p *producer[K]) act(b *batch[K], peeking bool) {
	a, item := &p.actor, b.upcoming.item
	rule := int(item.Code) - match.FirstRule
	a.start(b, b.upcoming.index, b.Text[item.Start:item.End()], b.upcoming.kind, kernel.At(p.program.m.Rules, rule).Skip)
	(*kernel.At(p.program.actions, rule))(a.action)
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

// detach cuts the batch of the running action before its match, and gives the match
// one of its own.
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

// finishDetached makes the batch of an action whose verdict does not fit in place.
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

// judge returns the verdict of the action on a single match, after ending any loop.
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

// add records a call of the running action.
func (a *actor[K]) add(op replay.Op) *replay.Call[K] {
	a.touched, a.Failed = true, op >= replay.Fail
	a.Calls = append(a.Calls, replay.Call[K]{Op: op, Length: int32(a.Length)})
	return &a.Calls[len(a.Calls)-1]
}

// abort ends the scan for what is no fault of the input.
func (a *actor[K]) abort(err *Error) { a.add(replay.Abort).Err = err }

// actionMatch returns the rule of the running action, and the extent of its match.
func (p *producer[K]) actionMatch() (rule int, x source.Extent) {
	a := &p.actor
	if a.index >= 0 {
		return a.batch.rule(a.index), a.batch.Extent(a.batch.Matches[a.index])
	}
	return a.match.Rule, p.engine.Ahead(a.match.Length)
}

// actionExtent returns that of the running action's token so far.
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
