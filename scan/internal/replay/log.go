package replay

import (
	"github.com/lexer/lexer/scan/internal/match"
	"github.com/lexer/lexer/scan/internal/source"
)

// A Log holds the verdicts of actions that have run, for as long as a place is before them.
type Log[K comparable] struct {
	At     Savepoint[K]
	spare  *page[K] // a list, for reuse
	spares int      // its length
}

// A record is an action's match and its verdict.
type record[K comparable] struct {
	match               source.Extent
	rule, held          int32
	kind                K
	text                string // if it was set
	length              int32
	kindSet, skip, more bool
	failed, textSet     bool
	from, to            int32 // of the page's calls
}

// A page is a piece of the log. Pages link from older to newer, so the garbage
// collector frees those that no place can come back to.
type page[K comparable] struct {
	records []record[K]
	calls   []Call[K]
	next    *page[K]
}

const (
	pageSize   = 64 // records
	mostSpares = 40 // pages: enough for a batch in which every match has an action
)

// A Savepoint is the place of the next record to replay or to write.
type Savepoint[K comparable] struct {
	page  *page[K]
	index int
}

// record returns the one at p, or nil at the end of the log.
func (p *Savepoint[K]) record() *record[K] {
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

// From returns the first place from p on whose match is not before offset.
func (p Savepoint[K]) From(offset int64) Savepoint[K] {
	for r := p.record(); r != nil && r.match.Offset() < offset; r = p.record() {
		p.index++
	}
	return p
}

// Clear readies l for another scan. If marks may refer to its pages, it leaves those alone.
func (l *Log[K]) Clear(marked bool) {
	if l.At.page == nil || marked {
		l.At.page = new(page[K])
	}
	l.At.page.clear()
	l.At.page.next, l.At.index = nil, 0
}

func (p *page[K]) clear() {
	if len(p.records) > 0 {
		clear(p.records)
		clear(p.calls)
		p.records, p.calls = p.records[:0], p.calls[:0]
	}
	if cap(p.calls) > 4*pageSize {
		p.calls = nil
	}
}

// Replaying reports whether some action has run beyond where the producer stands.
func (l *Log[K]) Replaying() bool { return l.At.record() != nil }

// Next returns the match of the next verdict, of which there must be one.
func (l *Log[K]) Next() source.Extent { return l.At.record().match }

// Allows reports whether m, the match where e stands, agrees with the log.
func (l *Log[K]) Allows(m match.Match, acts bool, e *match.Engine) bool {
	r := l.At.record()
	switch offset := e.Offset(); {
	case r == nil:
		return true
	case acts:
		return int(r.rule) == m.Rule && r.match.Offset() == offset && len(r.match.Text()) == m.Length && int(r.held) == e.Held()
	default:
		return m.Length > 0 && offset+int64(m.Length) <= r.match.Offset()
	}
}

// Replay returns the next verdict.
func (l *Log[K]) Replay() Verdict[K] {
	r := l.At.record()
	l.At.index++
	return Verdict[K]{r.kind, int(r.length), r.text, r.kindSet, r.textSet, r.skip, r.more, r.failed, l.At.page.calls[r.from:r.to]}
}

// Write adds the verdict on a match of rule, which came after so many bytes that were held.
func (l *Log[K]) Write(match source.Extent, rule, held int, v *Verdict[K]) {
	p := l.At.page
	if len(p.records) == cap(p.records) {
		p = l.turnPage()
	}
	l.At.index = len(p.records) + 1
	p.records = p.records[:l.At.index]

	// Field by field: to copy a whole that has just been stored stalls the processor.
	r := &p.records[l.At.index-1]
	r.match, r.rule, r.held = match, int32(rule), int32(held)
	r.kind, r.length, r.from, r.to = v.Kind, int32(v.Length), int32(len(p.calls)), int32(len(p.calls)+len(v.Calls))
	r.kindSet, r.skip, r.more, r.failed = v.KindSet, v.Skip, v.More, v.Failed
	if r.textSet = v.TextSet; r.textSet {
		r.text = v.Text
	}
	if len(v.Calls) > 0 {
		p.calls = append(p.calls, v.Calls...)
	}
}

// turnPage returns the page to write on once the last has no room.
func (l *Log[K]) turnPage() *page[K] {
	p := l.At.page
	if len(p.records) > 0 {
		p.next = l.spare
		if p.next == nil {
			p.next = new(page[K])
		} else {
			l.spares--
		}
		p = p.next
		l.spare, p.next, l.At.page = p.next, nil, p
	}
	if p.records == nil {
		p.records = make([]record[K], 0, pageSize)
	}
	return p
}

// Recycle takes the pages from that of one place up to that of a later one, for
// reuse. No place may refer to them.
func (l *Log[K]) Recycle(from, to Savepoint[K]) {
	for p := from.page; p != to.page && l.spares < mostSpares; l.spares++ {
		after := p.next
		p.clear()
		p.next, l.spare = l.spare, p
		p = after
	}
}
