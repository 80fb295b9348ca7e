package replay

import (
	"github.com/lexer/lexer/scan/internal/match"
	"github.com/lexer/lexer/scan/internal/source"
)

// A Log holds the verdicts of actions that have run, for as long as a savepoint is before them.
//
// Records are in the order in which their actions ran, and do not change until their page is
// reused. At is the next record to replay, or else the end of the log, and Write may be called only
// at the end. Call Clear before the first use.
type Log[K comparable] struct {
	At     Savepoint[K]
	spare  *page[K] // a list of empty pages, for reuse
	spares int      // the length of that list
}

// A record is an action's match and its verdict.
type record[K comparable] struct {
	match               source.Extent
	rule, held          int32
	kind                K
	text                string // valid if textSet
	length              int32
	kindSet, skip, more bool
	failed, textSet     bool
	from, to            int32 // the verdict's calls are page.calls[from:to]
}

// A page is a piece of the log. Pages link from older to newer, so the garbage
// collector frees those that no savepoint can come back to.
type page[K comparable] struct {
	records []record[K]
	calls   []Call[K]
	next    *page[K]
}

const (
	pageSize   = 64 // records
	mostSpares = 40 // pages: enough for a batch in which every match has an action
)

// A Savepoint is a position in the log: it names the next record to replay or to write.
type Savepoint[K comparable] struct {
	page  *page[K]
	index int
}

// record returns the record at p, or nil at the end of the log. It may move p to the next page.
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

// From returns p, moved past the records whose matches start before offset.
func (p Savepoint[K]) From(offset int64) Savepoint[K] {
	for r := p.record(); r != nil && r.match.Offset() < offset; r = p.record() {
		p.index++
	}
	return p
}

// Clear readies l for another scan. Marked says that savepoints of the last scan may still refer to
// its pages, which are then not reused.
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

// Replaying reports whether a verdict is left to replay, as it is after the scan has gone back over
// an action.
func (l *Log[K]) Replaying() bool { return l.At.record() != nil }

// Next returns the extent of the match that the next verdict is for. Replaying must be true.
func (l *Log[K]) Next() source.Extent { return l.At.record().match }

// Allows reports whether m, the match at e's offset, agrees with the log. Acts says that m's rule
// has an action: m must then be the match of the next record. Any other match must not be empty,
// nor reach into that record's match. At the end of the log, every match agrees.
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

// Replay returns the next verdict, and moves past it. Replaying must be true.
func (l *Log[K]) Replay() Verdict[K] {
	r := l.At.record()
	l.At.index++
	return Verdict[K]{r.kind, int(r.length), r.text, r.kindSet, r.textSet, r.skip, r.more, r.failed, l.At.page.calls[r.from:r.to]}
}

// Write appends the verdict v on a match of rule. Held is how many bytes before the match belong to
// its token, as Engine.Held counts them.
func (l *Log[K]) Write(match source.Extent, rule, held int, v *Verdict[K]) {
	p := l.At.page
	if len(p.records) == cap(p.records) {
		p = l.turnPage()
	}
	l.At.index = len(p.records) + 1
	p.records = p.records[:l.At.index]

	// Field by field: to copy a whole struct whose fields have just been stored stalls the processor.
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

// Recycle keeps for reuse the pages from from's page up to, but without, to's page. No savepoint
// that is still in use may refer to them.
func (l *Log[K]) Recycle(from, to Savepoint[K]) {
	for p := from.page; p != to.page && l.spares < mostSpares; l.spares++ {
		after := p.next
		p.clear()
		p.next, l.spare = l.spare, p
		p = after
	}
}
