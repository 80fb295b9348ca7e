package scan

import (
	"io"
	"unicode/utf8"

	"github.com/lexer/lexer/internal/machine"
	"github.com/lexer/lexer/scan/internal/layout"
	"github.com/lexer/lexer/scan/internal/match"
	"github.com/lexer/lexer/scan/internal/source"
)

// A sizer says how many matches the next batch may have. Where actions or the parser change
// the course of the scan, batches are short, for what follows the change is scanned in vain.
type sizer struct {
	careful int64 // up to this offset, each match is a batch by itself
	quota   int   // matches for the next batch
	calm    uint8 // batches since the course was changed, wrapping around
	begins  bool  // the parser's last switch was a Begin
}

const (
	leastQuota   = 8
	afterRetrace = 64  // matches that count as used when a retracer has had to start again
	afterRewind  = 256 // and when a Rewind has had a batch made again
	calmAfter    = 64  // batches in a row with no change of course, after which Engine.Calm is called
)

// cutShort notes that only the given number of matches of a longer batch were of use.
func (s *sizer) cutShort(matches int) { s.quota = min(matches+leastQuota, layout.Longest) }

// changedCourse notes that the scan has gone another way after a match of rule, in
// the start state from.
func (p *producer[K]) changedCourse(rule, from int) {
	p.engine.Switched(rule, from, p.engine.Start())
	p.sizer.calm = 0
}

// fill returns the next batch, which may have no token. If no batch will follow, it returns
// nil, and p.stop says why. Peeking says that the scan may come back over this batch.
func (p *producer[K]) fill(peeking bool) *batch[K] {
	if b := p.detached; b != nil || p.stop != nil {
		p.detached = nil
		return b
	}
	e := &p.engine
	if p.lines.Owes(&p.program.layout) {
		return p.fillQuickly(false, false)
	}
	if p.resume != nil || p.prelude != nil || p.unmatchedRun != nil || e.Held() > 0 || e.Offset() < p.sizer.careful ||
		p.actor.log.Replaying() || e.OnlyCareful() {
		return p.step(peeking)
	}
	if e.Drained() {
		_ = e.More() // if that fails, step meets the error again
	}
	if prepared := e.Prepare(); prepared || p.plainEnd() >= 0 && !p.lines.InBrackets(&p.program.layout) {
		return p.fillQuickly(prepared, true)
	}
	return p.step(peeking)
}

// fillQuickly returns a batch of what needs no reading and has no fault: any token that the
// layout owes, the engine's next matches if it is prepared, and the end of input if mayEnd is
// set.
func (p *producer[K]) fillQuickly(prepared, mayEnd bool) *batch[K] {
	e, program, b := &p.engine, p.program, p.newBatch()
	p.save(&b.from)
	b.Base = int(e.Ahead(0).Start)
	if prepared {
		p.findMatches(b)
	}
	in := e.Input()
	b.Chunk, b.Text = in.Chunk, in.Text[b.Base:]
	if p.checksUTF8() {
		p.stopAtInvalid(b)
	}

	end, follower := -1, machine.Unsure
	if mayEnd && len(b.Text) <= match.MaxStart {
		end = p.plainEnd()
	}
	if end >= 0 {
		follower = machine.EOF
	}
	b.kinds, b.Roles, b.Traits = program.kinds, program.roles, program.traits
	p.layOut(b, follower, false)
	switch {
	case b.used < len(b.Matches): // an action may yet avoid the fault, so take that match by itself
		p.cut(b, b.used)
		p.sizer.careful = e.Offset() + 1
	case end >= 0 && !p.lines.InBrackets(&program.layout):
		p.addEnd(b, uint16(end))
	}
	if len(b.Far) > 0 {
		p.addFar(b)
	}
	if program.actions != nil {
		p.findActions(b)
	} else {
		b.awaitSwitch()
	}
	return b
}

// findMatches has the engine fill b.Matches.
func (p *producer[K]) findMatches(b *batch[K]) {
	e, quota := &p.engine, p.sizer.quota
	room := len(e.Ahead(0).Rest())/2 + leastQuota
	if p.actor.rewinds { // a batch that is marked is not used again
		room = room/3 + leastQuota
	}
	if room = min(quota, room); cap(b.Matches) < room {
		b.Matches = make([]match.Item, min(max(room, 2*cap(b.Matches)), quota))
	}
	var expected *[]match.Expected
	if p.sizer.begins && p.program.layout.Shares && !p.actor.rewinds && !p.checksUTF8() && !p.program.m.Joins {
		expected = &b.expected
	}
	items := b.Matches[:min(cap(b.Matches)-1, quota)] // one is for the end of input
	n, base := e.Fill(items, expected)
	b.Matches, b.Base = e.JoinPieces(items[:n], base), base
	if n == len(items) {
		p.sizer.quota = min(2*quota, layout.Longest)
	}
	p.sizer.calm++
	if p.sizer.calm == calmAfter {
		e.Calm()
	}
}

// plainEnd returns the code of the match for the end of input, if the engine stands there and
// that match needs nothing but to be delivered. Otherwise it returns -1.
func (p *producer[K]) plainEnd() int {
	if !p.engine.AtEnd() || p.engine.Stack() != nil {
		return -1
	}
	m := p.program.m
	rule := m.Starts[p.engine.Start()].EOF
	if rule < 0 {
		return endCode
	}
	if r := &m.Rules[rule]; r.Skip || r.HasEffect() || m.Slow(rule) {
		return -1
	}
	return match.FirstRule + rule
}

// addEnd adds the end of input to b.
func (p *producer[K]) addEnd(b *batch[K], code uint16) {
	p.stop, b.ending = io.EOF, atEnd
	p.engine.Release()
	if code == endCode && p.lines.Finish(&p.program.layout) {
		return
	}
	p.lines.End(&b.Batch, match.Item{Code: code, Start: uint16(len(b.Text))})
	b.used, b.count, b.ending = len(b.Matches), len(b.Tokens), withEOF
}

// layOut makes the tokens of b's matches. Follower is the role of the match after them. Unless
// lenient, it stops at the layout's first fault.
func (p *producer[K]) layOut(b *batch[K], follower machine.Role, lenient bool) {
	b.Follower = follower
	b.used = p.lines.Run(&p.program.layout, &b.Batch, lenient)
	b.count = len(b.Tokens)
}

// addFar gives their texts to the tokens of b that their items cannot describe.
func (p *producer[K]) addFar(b *batch[K]) {
	for _, far := range b.Far {
		switch {
		case far.Index >= b.count:
		case p.atEndOfInput(far.Extent):
			b.setText(far.Index, source.EndText(len(far.Text)), p.engine.Input().Chunk.Anchor())
		default:
			b.setText(far.Index, far.Text, p.pins.Pin(far.Extent))
		}
	}
}

// atEndOfInput reports whether x is empty, and is known to be at the end of input.
func (p *producer[K]) atEndOfInput(x source.Extent) bool {
	return x.Start == x.End && p.engine.AtEnd() && x.Offset() == p.engine.Offset()
}

// checksUTF8 reports whether p has to find invalid UTF-8 itself. Without RecoverAll, package
// source ends the input there.
func (p *producer[K]) checksUTF8() bool { return p.options.Strict && p.options.RecoverAll }

// stopAtInvalid cuts b before the first match with invalid UTF-8, for step to report. Step
// then takes each match up to the last such byte of b, so that no later batch is made in vain
// for them.
func (p *producer[K]) stopAtInvalid(b *batch[K]) {
	start := int(b.from.Input.Extent().Start)
	text := b.Chunk.Extent(start, int(p.engine.Ahead(0).Start)).Text()
	if utf8.ValidString(text) {
		return
	}
	at, n := start+firstInvalid(text), 0
	for n < len(b.Matches) && b.Base+b.Matches[n].End() <= at {
		n++
	}
	before := b.from
	p.follow(b, n, &before.Savepoint)
	p.restore(&before)
	p.sizer.cutShort(n)
	p.sizer.careful = b.Chunk.Offset + int64(start+lastInvalid(text)) + 1
	b.Matches = b.Matches[:n]
	b.retracer.reset()
}

// batchOf returns a batch whose only token is t, which p stands right after. Ended says that t
// stands for the end of the scan.
func (p *producer[K]) batchOf(t Token[K], ended bool) *batch[K] {
	b := p.newBatch()
	p.save(&b.from)
	b.end, b.form, b.ending = b.from, singly, truncated
	if ended {
		b.form = afterEnd
	}
	b.Chunk, b.ownKinds = p.engine.Input().Chunk, append(b.ownKinds[:0], t.Kind)
	b.Clear()
	b.kinds, b.Tokens = b.ownKinds, append(b.Tokens, match.Item{})
	b.ready, b.count = 1, 1
	b.setText(0, t.Text, t.anchor)
	return b
}
