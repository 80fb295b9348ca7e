package scan

import (
	"fmt"
	"slices"

	"github.com/lexer/lexer/internal/fault"
	"github.com/lexer/lexer/scan/internal/match"
	"github.com/lexer/lexer/scan/internal/source"
)

// A record says what an action decided.
type record[K comparable] struct {
	match      source.Extent
	rule, held int32
	verdict    verdict[K]
}

// A page is a piece of the log. Pages link from older to newer, so the garbage
// collector frees those that no place can come back to.
type page[K comparable] struct {
	records []record[K]
	next    *page[K]
}

const pageSize = 64

// A logPlace is the place of the next record to replay or to write.
type logPlace[K comparable] struct {
	page  *page[K]
	index int
}

// record returns the one at p, or nil at the end of the log.
func (p *logPlace[K]) record() *record[K] {
	if p.page == nil {
		return nil
	}
	if p.index == len(p.page.records) && p.page.next != nil {
		p.page, p.index = p.page.next, 0
	}
	if p.index == len(p.page.records) {
		return nil
	}
	return &p.page.records[p.index]
}

// from returns the first place from p on whose match is not before offset.
func (p logPlace[K]) from(offset int64) logPlace[K] {
	for r := p.record(); r != nil && r.match.Offset() < offset; r = p.record() {
		p.index++
	}
	return p
}

func (c *core[K]) openLog() {
	p, _ := c.program.pages.Get().(*page[K])
	if p == nil {
		p = new(page[K])
	}
	c.actor.log.page, c.actor.spare, p.next = p, p.next, nil
}

// closeLog gives the log's memory to other scans. No action may run again.
func (c *core[K]) closeLog() {
	first := c.actor.log.page
	if first == nil {
		return
	}
	first.next, c.actor.spare, c.actor.log = c.actor.spare, nil, logPlace[K]{}
	for p := first; p != nil; p = p.next {
		clear(p.records[:cap(p.records)])
		p.records = p.records[:0]
	}
	c.program.pages.Put(first)
}

// replaying reports whether some action has run beyond where the engine stands.
func (a *actor[K]) replaying() bool { return a != nil && a.log.record() != nil }

func (a *actor[K]) write(match source.Extent, rule, held int, v *verdict[K]) {
	p := a.log.page
	if len(p.records) == cap(p.records) {
		p = a.turnPage()
	}
	a.log.index = len(p.records) + 1
	p.records = p.records[:a.log.index]

	// Field by field: to copy a whole that has just been stored stalls the processor.
	r := &p.records[a.log.index-1]
	r.match, r.rule, r.held = match, int32(rule), int32(held)
	r.verdict.kind, r.verdict.length, r.verdict.effects = v.kind, v.length, nil
	if v.effects != nil {
		r.verdict.effects = new(*v.effects)
		r.verdict.effects.switches = slices.Clone(v.effects.switches)
	}
	r.verdict.kindSet, r.verdict.skip, r.verdict.more = v.kindSet, v.skip, v.more
}

// turnPage returns the page to write on once the last has no room.
func (a *actor[K]) turnPage() *page[K] {
	p := a.log.page
	if len(p.records) > 0 {
		p.next = a.spare
		if p.next == nil {
			p.next = new(page[K])
		}
		p = p.next
		a.spare, p.next, a.log.page = p.next, nil, p
	}
	p.records = slices.Grow(p.records, pageSize)
	return p
}

// recycle takes the pages from that of from up to the one that the next batch
// starts in, for reuse. No place may refer to them.
func (a *actor[K]) recycle(from logPlace[K], next *batch[K]) {
	end := a.log.page
	if next != nil {
		end = next.from.log.page
	}
	for p := from.page; p != end; {
		after := p.next
		p.records, p.next, a.spare = p.records[:0], a.spare, p
		p = after
	}
}

// mayPass reports whether the match where the engine stands agrees with the log,
// and sets c.stop if it does not.
func (c *core[K]) mayPass(m match.Match) bool {
	if !c.actor.replaying() {
		return true
	}
	r, offset := c.actor.log.record(), c.engine.Offset()
	same := int(r.rule) == m.Rule && r.match.Offset() == offset && len(r.match.Text()) == m.Length && int(r.held) == c.engine.Held()
	before := !c.program.m.Rules[m.Rule].Acts && m.Length > 0 && offset+int64(m.Length) <= r.match.Offset()
	if !same && !before {
		c.stop = c.undone()
	}
	return same || before
}

func (c *core[K]) undone() *Error {
	message := fmt.Sprintf(
		"in state %q the text is scanned another way, but the action for %v has already run: switch state before looking that far ahead",
		c.stateName(), startOf(c.actor.log.record().match))
	return errorAt(c.engine.Ahead(0), fault.Explain(fault.ErrActionUndone, message, "the parser cannot go back over this text"))
}

// replayAction does again what the next record's action did, and returns its verdict.
func (c *core[K]) replayAction(b *batch[K]) verdict[K] {
	v := c.actor.log.record().verdict
	c.actor.log.index++
	for len(c.engine.Token(0).Rest()) < v.length && c.engine.More() == nil {
		// The action read on. That text is still there.
	}
	if v.effects != nil && !v.effects.fatal {
		c.switchAll(b, v.effects.switches, c.engine.Token(v.length))
	}
	if c.stop != nil && !v.failed() {
		return v
	}
	return c.enforce(b, v)
}
