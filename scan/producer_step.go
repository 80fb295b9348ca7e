package scan

import (
	"io"

	"github.com/lexer/lexer/internal/machine"
	"github.com/lexer/lexer/scan/internal/ledger"
	"github.com/lexer/lexer/scan/internal/match"
	"github.com/lexer/lexer/scan/internal/replay"
)

// step returns a single batch for the next match, or for the next run of unmatched text. It
// reads, runs an action and deals with faults as it needs to.
func (p *producer[K]) step(peeking bool) *batch[K] {
	b := p.newSingle()
	p.resolve(b, peeking)
	p.conclude(b)
	return b
}

// resolve finds the next match, runs its action, and moves over it. It adds the matches and
// the faults that come of that to b, and may set p.stop.
func (p *producer[K]) resolve(b *batch[K], peeking bool) {
	if p.resume != nil && !p.catchUp() {
		return
	}
	m, err := p.engine.Next()
	switch {
	case err == io.EOF:
		m.Rule = p.ruleAtEnd(b)
	case err != nil:
		p.stop = p.inputError(err)
	case m.Rule < 0 && p.options.Recover == nil:
		p.stop = p.unmatched(m.Reach)
	case m.Rule < 0:
		p.passUnmatched(b, m)
		return
	}
	switch {
	case p.stop != nil:
	case m.Rule >= 0:
		p.take(b, &singleMatch{Match: m}, peeking)
	default:
		p.stop = io.EOF
		p.begin(b)
		p.addSkipped(b, 0, machine.EOF|machine.Skipped)
	}
}

// take deals with m, the match where the engine stands: it makes the rule's switches, runs or
// replays its action, and applies the verdict.
func (p *producer[K]) take(b *batch[K], m *singleMatch, peeking bool) {
	e, rule, log := &p.engine, &p.program.m.Rules[m.Rule], &p.actor.log
	acts := rule.Acts && !m.Broken
	if !log.Allows(m.Match, acts, e) {
		p.stop = p.undone()
	}
	if m.Broken && p.stop == nil {
		p.fault(b, p.broken(m.Match), ledger.KeyOf(ledger.Failed, e.Token(e.Held()+m.Length)))
	}
	p.enter(b, m)
	switch {
	case p.stop != nil:
	case !acts:
		p.apply(b, m, &replay.Verdict[K]{Kind: p.program.kindOf[m.Rule], Skip: rule.Skip, Length: e.Held() + m.Length})
	case !log.Replaying():
		p.apply(b, m, p.actAlone(b, m, peeking))
	default:
		v := log.Replay()
		e.Need(v.Reach()) // if the action read on, that text is still there
		p.apply(b, m, &v)
	}
}

// ruleAtEnd returns the EOF rule that applies, or -1. It adds to b the fault of anything left
// open, and may set p.stop.
func (p *producer[K]) ruleAtEnd(b *batch[K]) int {
	e, starts := &p.engine, p.program.m.Starts
	rule := starts[e.Start()].EOF
	switch {
	case rule >= 0:
	case p.actor.log.Replaying() && !p.options.RecoverAll:
		p.stop = p.undone()
	case e.Stack() != nil:
		if e.Held() > 0 && p.options.RecoverAll {
			p.dropHeld(b) // one report will do
		} else {
			p.fault(b, p.unclosed(), ledger.KeyOf(ledger.Unclosed, e.Ahead(0)))
		}
		for f := e.Stack(); f != nil && rule < 0; f = f.Below {
			rule = starts[f.Start].EOF // the parser still needs its last token
		}
	}
	switch {
	case rule >= 0 || p.stop != nil:
	case p.actor.log.Replaying():
		p.stop = p.undone()
	case e.Held() > 0:
		p.dropHeld(b)
	}
	return rule
}

// dropHeld deals with the end of input after an action's More.
func (p *producer[K]) dropHeld(b *batch[K]) {
	p.fault(b, p.unfinished(), ledger.KeyOf(ledger.Unclosed, p.engine.Ahead(0)))
	if p.stop == nil {
		p.engine.Advance(p.engine.Held(), false)
	}
}

// passUnmatched moves over the run of unmatched text that begins or goes on with m, and adds
// its fault to b. Invalid UTF-8 is a run of its own, if that is a fault.
//
// A batch holds its input, so a long run takes several batches. Its error waits in
// p.unmatchedRun meanwhile.
func (p *producer[K]) passUnmatched(b *batch[K], m match.Match) {
	const longestText = 256
	e := &p.engine
	character := func() string { return p.program.m.Character(e.Ahead(0).Rest()) }
	invalid := func() bool { return p.checksUTF8() && firstInvalid(character()) == 0 }
	run, class := p.unmatchedRun, ledger.Unmatched
	if invalid() {
		class = ledger.Invalid
	}
	switch {
	case run != nil:
		p.unmatchedRun = nil
	case class == ledger.Invalid:
		run = invalidError(e.Ahead(1))
	default:
		run = p.unmatched(m.Reach)
	}
	for start := e.Offset(); ; {
		e.Advance(e.Held()+len(character()), e.Held() > 0)
		if e.Held() > p.options.MaxTokenSize {
			p.stop = p.inputError(match.ErrTooLong)
			return
		}
		if m, err := e.Next(); err != nil || m.Rule >= 0 || invalid() != (class == ledger.Invalid) {
			break
		}
		if c := character(); len(run.Text)+len(c) <= longestText && run.at.Offset()+int64(len(run.Text)) == e.Offset() {
			run.Text += c
		}
		if e.Offset()-start > farBehind && e.Held() == 0 {
			p.unmatchedRun = run
			return
		}
	}
	run.End = startOf(e.Ahead(0))
	p.lines.Interrupt()
	b.addFault(run, ledger.Key{Start: run.at.Offset(), End: e.Offset(), Class: class}, 0)
	if run.at.Offset() < b.from.Input.Extent().Offset() {
		p.save(&b.from) // no scan may come back to the middle of the run
	}
}
