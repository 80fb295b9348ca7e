package scan

import (
	"cmp"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/lexer/lexer/internal/alphabet"
	"github.com/lexer/lexer/scan/internal/ledger"
	"github.com/lexer/lexer/scan/internal/source"
)

// A scan that recovers from a fault makes a report of it, which is an event of a
// batch. The caller hears of that only on getting to it: what Peek found wrong may yet
// be right in another state.
type report struct {
	*ledger.Trail // of the faults up to and including this one
	err           *Error
}

// fault deals with one in the match of the single batch b. It reports whether the
// scan recovers, and otherwise sets p.stop.
func (p *producer[K]) fault(b *batch[K], err *Error, k ledger.Key) bool {
	switch {
	case !p.options.RecoverAll:
		p.stop = cmp.Or(p.firstError(), error(err))
	case k.Class == ledger.Unclosed:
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

func (b *batch[K]) addFault(err *Error, k ledger.Key, index int) {
	b.events = append(b.events, event{index: index, fault: &report{&ledger.Trail{Key: k}, err}})
}

// endsPushed reports whether b has the fault of the end of input in a pushed state.
func (b *batch[K]) endsPushed() bool {
	return b.from.Stack != nil && slices.ContainsFunc(b.events, func(e event) bool { return e.fault.Class == ledger.Unclosed })
}

// orderFaults puts those of a single batch, which has no other events yet, in order.
func (p *producer[K]) orderFaults(b *batch[K]) {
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
		if e.fault.Class == ledger.Unclosed {
			return -1
		}
		return e.fault.err.offset()
	}
	if len(b.events) > 1 {
		slices.SortStableFunc(b.events, func(x, y event) int { return cmp.Or(x.index-y.index, cmp.Compare(order(x), order(y))) })
	}
	for _, e := range b.events {
		p.found = e.fault.Follow(p.found)
	}
}

// foundBefore returns the faults that come before the i'th token of b.
func (b *batch[K]) foundBefore(i int) *ledger.Trail {
	found := b.from.found
	for _, e := range b.events {
		if e.fault != nil && e.index <= i {
			found = e.fault.Trail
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
	if p.found.Behind(start) {
		p.found = nil
	}
	p.reported = p.reported.Before(start)
}

// findInvalid adds faults to b if x, a text that it consumes, is not valid UTF-8. One fault
// stands for all the invalid bytes up to the next fault that an action has found there, so
// that the reports come in order.
func (p *producer[K]) findInvalid(b *batch[K], x source.Extent) {
	text := x.Text()
	if utf8.ValidString(text) {
		return
	}
	ends := []int{len(text)}
	for _, e := range b.events {
		if at := e.fault.err.offset() - x.Offset(); 0 < at && at < int64(len(text)) {
			end, _ := alphabet.CharacterAt(text, int(at))
			ends = append(ends, end)
		}
	}
	slices.Sort(ends)
	start := 0
	for _, end := range ends {
		if i := firstInvalid(text[start:end]); i >= 0 {
			part := x.Sub(start+i, end)
			p.fault(b, &Error{at: part}, ledger.KeyOf(ledger.InvalidInside, part))
		}
		start = end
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

// lastInvalid returns the index of the last byte of text that is not UTF-8, or -1.
func lastInvalid(text string) int {
	last := -1
	for i := firstInvalid(text); i >= 0; i = firstInvalid(text[last+1:]) {
		last += i + 1
	}
	return last
}

// A reporter hands faults to the caller, once each.
type reporter struct {
	recover func(*Error)
	ledger.Ledger
}

// deliver makes a report, if it is news, for as long as the scan is not halted.
func (r *reporter) deliver(f *report, from *ledger.Receipt, halted *bool) {
	done := r.Checked(f.Key)
	switch {
	case *halted || !r.IsNew(f.Key, from):
	case f.Class != ledger.InvalidInside:
		r.recover(f.err)
	default:
		for text := f.err.at.Text(); !*halted && firstInvalid(text[done:]) >= 0; {
			start := done + firstInvalid(text[done:])
			done = start + 1
			for firstInvalid(text[done:min(done+utf8.UTFMax, len(text))]) == 0 {
				done++
			}
			r.recover(invalidError(f.err.at.Sub(start, done)))
		}
	}
}
