package scan

import (
	"io"
	"unicode/utf8"

	"github.com/lexer/lexer/internal/machine"
	"github.com/lexer/lexer/internal/probe"
	"github.com/lexer/lexer/internal/setting"
	"github.com/lexer/lexer/scan/internal/layout"
	"github.com/lexer/lexer/scan/internal/ledger"
	"github.com/lexer/lexer/scan/internal/match"
	"github.com/lexer/lexer/scan/internal/source"
)

// A producer makes a scan's batches from the layers below, and can go back to any
// place in them. It knows nothing of the cursor.
type producer[K comparable] struct {
	program *Program[K]
	halted  bool // the caller's code has misused the scanner, and none of it may run again
	actor   actor[K]

	// Where it stands: see place.
	engine   match.Engine
	lines    layout.Tracker
	stop     error
	resume   *resumption
	found    *ledger.Trail
	reported *ledger.Receipt

	detached *batch[K] // one that an action has made, and that comes next
	lead     *lead[K]  // see newSingle
	run      *Error    // see passUnmatched
	sizer    sizer
	pins     source.Pins
	reporter reporter
	spare    *batch[K] // a list, for reuse
	options  settings
}

// A sizer says how far to scan ahead. Where actions or the parser change the course of
// the scan, batches are short.
type sizer struct {
	careful int64 // up to this offset, each match is a batch by itself
	quota   int   // matches for the next batch
	calm    uint8 // batches since the course was changed, wrapping around
	begins  bool  // the parser's last switch was a Begin
}

const (
	leastQuota   = 8
	afterRetrace = 64  // the quota once a batch has been gone over twice
	afterRewind  = 256 // and once one has been made twice
	calmAfter    = 64  // batches
)

// cutShort notes that only so many matches of a longer batch were of use.
func (s *sizer) cutShort(matches int) { s.quota = min(matches+leastQuota, layout.Longest) }

// input returns that of p, to be opened. A call of open or openAtEnd follows.
func (p *producer[K]) input() *source.Input { return p.engine.Open(p.program.shared, &p.options.Match) }

func (p *producer[K]) open() {
	p.engine.Advance(int(p.engine.Offset()-p.engine.Input().Chunk.Offset), false) // over a byte order mark
	if data := p.options.Data; data != nil {
		p.engine.Probe(setting.Find[probe.Engine](data), setting.Find[probe.Steps](data))
	}
	if p.options.Recover != nil {
		p.reporter.recover, p.reported = p.options.Recover, new(ledger.Receipt)
	}
	if p.options.Resume != nil {
		p.resumeFrom(p.options.Resume.s)
	}
}

// openAtEnd is open, for a scan that has dealt with the end of input.
func (p *producer[K]) openAtEnd(start int) {
	p.open()
	p.engine.Advance(len(p.engine.Input().Text), false)
	p.engine.SetStates(match.States{Start: start})
	p.stop = io.EOF
}

// clear makes p let go of all that belongs to one scan.
func (p *producer[K]) clear() {
	p.engine.Close()
	if p.program.actions != nil {
		p.actor.clear(p.program.layout.Style == layout.Indentation)
	}
	p.lines.State, p.stop, p.resume, p.found, p.reported, p.lead = layout.State{}, nil, nil, nil, nil, nil
	p.sizer, p.pins, p.reporter = sizer{quota: layout.Longest}, source.Pins{}, reporter{}
	p.run, p.detached = nil, nil
	p.options = settings{}
	p.options.MaxTokenSize, p.options.MaxStackDepth = setting.DefaultTokenSize, setting.DefaultStackDepth
}

// release gives back the memory that p works in. It can still go on.
func (p *producer[K]) release() {
	p.engine.Release()
	if p.spare != nil {
		p.program.batches.Put(p.spare)
		p.spare = nil
	}
}

// halt stops p for good.
func (p *producer[K]) halt(err error) { p.halted, p.stop = true, err }

// allowRewind tells p that it may have to go back over any text from here on.
func (p *producer[K]) allowRewind() { p.actor.rewinds = true }

// changedCourse notes that the scan has gone another way after a match of rule, in
// the start state from.
func (p *producer[K]) changedCourse(rule, from int) {
	p.engine.Switched(rule, from, p.engine.Start())
	p.sizer.calm = 0
}

// fill returns the next batch, which may have no token. If there is none, it returns
// nil, and p.stop says why.
func (p *producer[K]) fill(peeking bool) *batch[K] {
	if b := p.detached; b != nil || p.stop != nil {
		p.detached = nil
		return b
	}
	e := &p.engine
	if p.lines.Owes(&p.program.layout) {
		return p.fillQuickly(false, false)
	}
	if p.resume != nil || p.lead != nil || p.run != nil || e.Held() > 0 || e.Offset() < p.sizer.careful ||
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

// fillQuickly returns a batch of what needs no reading and no care: any token that
// the layout owes, the matches if the engine is prepared, and the end of input.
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

// plainEnd returns the code of the match for the end of input, if the engine stands
// there, and there is nothing to do but to deliver it. Otherwise it returns -1.
func (p *producer[K]) plainEnd() int {
	if !p.engine.AtEnd() || p.engine.Stack() != nil {
		return -1
	}
	m := p.program.m
	rule := m.Starts[p.engine.Start()].EOF
	if rule < 0 {
		return endCode
	}
	if r := &m.Rules[rule]; r.Acts || r.Skip || len(r.Switches) > 0 || m.Slow(rule) {
		return -1
	}
	return match.FirstRule + rule
}

// addEnd adds the end of input to b.
func (p *producer[K]) addEnd(b *batch[K], code uint16) {
	p.stop, b.last = io.EOF, true
	p.engine.Release()
	if code == endCode && p.lines.Finish(&p.program.layout) {
		return
	}
	p.lines.End(&b.Batch, match.Item{Code: code, Start: uint16(len(b.Text))})
	b.used, b.count, b.endsInput = len(b.Matches), len(b.Tokens), true
}

// layOut makes the tokens of b's matches, up to the first fault unless lenient.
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

// atEndOfInput reports whether x is empty, and known to be there.
func (p *producer[K]) atEndOfInput(x source.Extent) bool {
	return x.Start == x.End && p.engine.AtEnd() && x.Offset() == p.engine.Offset()
}

// checksUTF8 reports whether it is for p to find invalid UTF-8. Without RecoverAll,
// the input ends there.
func (p *producer[K]) checksUTF8() bool { return p.options.Strict && p.options.RecoverAll }

// stopAtInvalid cuts a batch before any match with invalid UTF-8, for step to report. Step
// goes on as far as the batch had such bytes, so that no later batch is given up for them.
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

// batchOf returns one of t alone, which p stands right after.
func (p *producer[K]) batchOf(t Token[K]) *batch[K] {
	b := p.newBatch()
	p.save(&b.from)
	b.end, b.single, b.truncated = b.from, true, true
	b.Chunk, b.ownKinds = p.engine.Input().Chunk, append(b.ownKinds[:0], t.Kind)
	b.Clear()
	b.kinds, b.Tokens = b.ownKinds, append(b.Tokens, match.Item{})
	b.ready, b.count = 1, 1
	b.setText(0, t.Text, t.anchor)
	return b
}
