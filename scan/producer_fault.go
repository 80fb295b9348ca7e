package scan

import (
	"cmp"
	"slices"
	"unicode/utf8"

	"github.com/lexer/lexer/internal/alphabet"
	"github.com/lexer/lexer/scan/internal/ledger"
	"github.com/lexer/lexer/scan/internal/source"
)

// fault deals with a fault in the match of the single batch b, which has the key k in the
// ledger. It reports whether the scan recovers, and otherwise sets p.stop.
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

// firstError returns p.stop if that is an *Error, or else nil.
func (p *producer[K]) firstError() error {
	if _, ok := p.stop.(*Error); ok {
		return p.stop
	}
	return nil
}

// orderFaults sorts the faults of a single batch, which has no other events yet, and adds them
// to the trail p.found.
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
