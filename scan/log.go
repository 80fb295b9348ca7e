package scan

import (
	"github.com/lexer/lexer/scan/internal/match"
	"github.com/lexer/lexer/scan/internal/source"
)

// A log holds the verdicts of actions that have run, for as long as a place is before them.
type log[K comparable] struct {
	at    logPlace[K]
	spare *page[K] // a list, for reuse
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
	calls   []call[K]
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

// clear readies l for another scan. If marks may refer to its pages, it leaves those alone.
func (l *log[K]) clear(marked bool) {
	if l.at.page == nil || marked {
		l.at.page = new(page[K])
	}
	l.at.page.clear()
	l.at.page.next, l.at.index = nil, 0
}

func (p *page[K]) clear() {
	if len(p.records) > 0 {
		clear(p.records)
		clear(p.calls)
		p.records, p.calls = p.records[:0], p.calls[:0]
	}
}

// replaying reports whether some action has run beyond where the producer stands.
func (l *log[K]) replaying() bool { return l.at.record() != nil }

// allows reports whether m, the match where e stands, agrees with the log.
func (l *log[K]) allows(m match.Match, acts bool, e *match.Engine) bool {
	r := l.at.record()
	switch offset := e.Offset(); {
	case r == nil:
		return true
	case acts:
		return int(r.rule) == m.Rule && r.match.Offset() == offset && len(r.match.Text()) == m.Length && int(r.held) == e.Held()
	default:
		return m.Length > 0 && offset+int64(m.Length) <= r.match.Offset()
	}
}

// replay returns the next verdict.
func (l *log[K]) replay() verdict[K] {
	r := l.at.record()
	l.at.index++
	return verdict[K]{r.kind, int(r.length), r.text, r.kindSet, r.textSet, r.skip, r.more, r.failed, l.at.page.calls[r.from:r.to]}
}

func (l *log[K]) write(match source.Extent, rule, held int, v *verdict[K]) {
	p := l.at.page
	if len(p.records) == cap(p.records) {
		p = l.turnPage()
	}
	l.at.index = len(p.records) + 1
	p.records = p.records[:l.at.index]

	// Field by field: to copy a whole that has just been stored stalls the processor.
	r := &p.records[l.at.index-1]
	r.match, r.rule, r.held = match, int32(rule), int32(held)
	r.kind, r.length, r.from, r.to = v.kind, int32(v.length), int32(len(p.calls)), int32(len(p.calls)+len(v.calls))
	r.kindSet, r.skip, r.more, r.failed = v.kindSet, v.skip, v.more, v.failed
	if r.textSet = v.textSet; r.textSet {
		r.text = v.text
	}
	if len(v.calls) > 0 {
		p.calls = append(p.calls, v.calls...)
	}
}

// turnPage returns the page to write on once the last has no room.
func (l *log[K]) turnPage() *page[K] {
	p := l.at.page
	if len(p.records) > 0 {
		p.next = l.spare
		if p.next == nil {
			p.next = new(page[K])
		}
		p = p.next
		l.spare, p.next, l.at.page = p.next, nil, p
	}
	if p.records == nil {
		p.records = make([]record[K], 0, pageSize)
	}
	return p
}

// recycle takes the pages from that of one place up to that of a later one, for
// reuse. No place may refer to them.
func (l *log[K]) recycle(from, to logPlace[K]) {
	for p := from.page; p != to.page; {
		after := p.next
		p.clear()
		p.next, l.spare = l.spare, p
		p = after
	}
}
