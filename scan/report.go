package scan

import (
	"cmp"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/lexer/lexer/scan/internal/source"
)

// A scan that recovers from a fault makes a report of it, which is an event of a
// batch. The caller hears of that only on getting to it: what Peek found wrong may yet
// be right in another state.
type report struct {
	trail // of the faults up to and including this one
	err   *Error
}

// A key tells one fault from another, however often its text is scanned.
type key struct {
	start, end int64 // offsets
	class      class
	rule, call int32 // for an action's, of which there may be several
}

func keyOf(class class, x source.Extent) key {
	return key{start: x.Offset(), end: x.EndOffset(), class: class}
}

// A class is a sort of fault.
type class uint8

const (
	unmatchedText class = iota
	invalidText         // a run of invalid UTF-8 that no rule matches
	invalidInside       // each such run in a token
	failed
	unopened
	parserPop
	unclosed // the input ends only once, whatever is open there
	misplaced
)

func (k key) invalid() bool { return k.class == invalidText || k.class == invalidInside }

// fault deals with one in the match of the single batch b. It reports whether the
// scan recovers, and otherwise sets p.stop.
func (p *producer[K]) fault(b *batch[K], err *Error, k key) bool {
	switch {
	case !p.options.RecoverAll:
		p.stop = cmp.Or(p.firstError(), error(err))
	case k.class == unclosed:
		b.addFault(err, k, 0)
	default:
		b.addFault(err, k, ownToken)
	}
	return p.options.RecoverAll
}

// firstError returns p.stop if that is one.
func (p *producer[K]) firstError() error {
	if _, ok := p.stop.(*Error); ok {
		return p.stop
	}
	return nil
}

// ownToken stands for the index of the first token that is not inserted, until that is known.
const ownToken = -1

func (b *batch[K]) addFault(err *Error, k key, index int) {
	b.events = append(b.events, event{index: index, fault: &report{trail{key: k}, err}})
}

// endsPushed reports whether b has the fault of the end of input in a pushed state.
func (b *batch[K]) endsPushed() bool {
	return b.from.Stack != nil && slices.ContainsFunc(b.events, func(e event) bool { return e.fault.class == unclosed })
}

// placeFaults puts those of a single batch, which has no other events yet, in order.
func (p *producer[K]) placeFaults(b *batch[K]) {
	if len(b.events) == 0 {
		return
	}
	own := 0
	for own < b.count && b.Inserted(own) {
		own++
	}
	if own == b.count {
		own = 0
	}
	for i := range b.events {
		if b.events[i].index == ownToken {
			b.events[i].index = own
		}
	}
	order := func(e event) int64 {
		if e.fault.class == unclosed {
			return -1
		}
		return e.fault.err.at.Offset()
	}
	if len(b.events) > 1 {
		slices.SortStableFunc(b.events, func(x, y event) int { return cmp.Or(x.index-y.index, cmp.Compare(order(x), order(y))) })
	}
	for _, e := range b.events {
		p.found = e.fault.follow(p.found)
	}
}

// foundBefore returns the faults that come before the i'th token of b.
func (b *batch[K]) foundBefore(i int) *trail {
	found := b.from.found
	for _, e := range b.events {
		if e.fault != nil && e.index <= i {
			found = &e.fault.trail
		}
	}
	return found
}

// tidy lets go of the faults that lie behind the token where p stands.
func (p *producer[K]) tidy() {
	if p.reported == nil {
		return
	}
	start := p.engine.Offset() - int64(p.engine.Held())
	if p.found != nil && p.found.furthest < start {
		p.found = nil
	}
	p.reported = p.reported.before(start)
}

// findInvalid adds a fault to b if x, a text that it consumes, is not valid UTF-8.
func (p *producer[K]) findInvalid(b *batch[K], x source.Extent) {
	if text := x.Text(); !utf8.ValidString(text) {
		x = x.Sub(firstInvalid(text), len(text))
		p.fault(b, &Error{at: x}, keyOf(invalidInside, x))
	}
}

// firstInvalid returns the index of the first byte of text that is not UTF-8, or -1.
func firstInvalid(text string) int {
	for i, r := range text {
		if r == utf8.RuneError && !strings.HasPrefix(text[i:], string(utf8.RuneError)) {
			return i
		}
	}
	return -1
}

// A trail lists the faults on the way to a place, the latest first. Going on from
// there may find some again, if an action gave text back or the place is before an
// inserted token. So a snapshot takes them along.
type trail struct {
	key
	furthest int64 // the greatest end, of this and those before
	before   *trail
}

// follow puts t in front of the list before, and returns it.
func (t *trail) follow(before *trail) *trail {
	t.furthest, t.before = t.end, before
	if before != nil {
		t.furthest = max(t.end, before.furthest)
	}
	return t
}

// from returns, in order, the keys that a scan from offset on could find. They count from there.
func (t *trail) from(offset int64) (keys []key) {
	checked := offset
	for ; t != nil && t.furthest >= offset; t = t.before {
		if k := t.key; k.invalid() {
			checked = max(checked, k.end)
		} else if k.start >= offset {
			k.start, k.end = k.start-offset, k.end-offset
			keys = append(keys, k)
		}
	}
	if checked > offset {
		keys = append(keys, key{end: checked - offset, class: invalidInside})
	}
	slices.SortFunc(keys, func(a, b key) int {
		return cmp.Or(cmp.Compare(a.end, b.end), cmp.Compare(a.start, b.start), cmp.Compare(a.class, b.class), int(a.rule-b.rule), int(a.call-b.call))
	})
	return slices.Compact(keys)
}

// A receipt says that a fault has been reported. Receipts link in order of their ends,
// so the garbage collector frees those that no place can come back to.
type receipt struct {
	key
	next *receipt
}

// before returns the last receipt from r on that ends before offset, or else r.
func (r *receipt) before(offset int64) *receipt {
	for r.next != nil && r.next.end < offset {
		r = r.next
	}
	return r
}

// A reporter hands faults to the caller, once each.
type reporter struct {
	recover func(*Error)
	latest  *receipt // near the last that was looked for
	checked int64    // all invalid UTF-8 before this offset has been reported
}

// isNew notes that the caller has had a fault, and reports whether that is news. The
// receipt from must end before it.
func (r *reporter) isNew(k key, from *receipt) bool {
	if k.invalid() {
		news := k.end > r.checked
		r.checked = max(r.checked, k.end)
		return news
	}
	if r.latest != nil && from.end < r.latest.end && r.latest.end < k.end {
		from = r.latest
	}
	r.latest = from.before(k.end)
	for old := r.latest.next; old != nil && old.end == k.end; old = old.next {
		if old.key == k {
			return false
		}
	}
	r.latest.next = &receipt{k, r.latest.next}
	return true
}

// deliver makes a report, if it is news, for as long as the scan is not halted.
func (r *reporter) deliver(f *report, from *receipt, halted *bool) {
	done := int(max(r.checked-f.start, 0))
	switch {
	case *halted || !r.isNew(f.key, from):
	case f.class != invalidInside:
		r.recover(f.err)
	default:
		for text := f.err.at.Text(); !*halted && firstInvalid(text[done:]) >= 0; {
			start := done + firstInvalid(text[done:])
			done = start + 1
			for firstInvalid(text[done:min(done+utf8.UTFMax, len(text))]) == 0 {
				done++
			}
			r.recover(errorAt(f.err.at.Sub(start, done), source.ErrInvalid))
		}
	}
}
