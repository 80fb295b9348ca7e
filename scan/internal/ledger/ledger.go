// Package ledger keeps track of the faults that a scan recovers from, so that each is
// reported once, however often its text is scanned.
package ledger

import (
	"cmp"
	"slices"

	"github.com/lexer/lexer/scan/internal/source"
)

// A Key tells one fault from another, however often its text is scanned.
type Key struct {
	Start, End int64 // offsets
	Class      Class
	Rule, Call int32 // for an action's, of which there may be several
}

// KeyOf returns the key of a fault at x.
func KeyOf(class Class, x source.Extent) Key {
	return Key{Start: x.Offset(), End: x.EndOffset(), Class: class}
}

// A Class is a sort of fault.
type Class uint8

const (
	Unmatched     Class = iota
	Invalid             // a run of invalid UTF-8 that no rule matches
	InvalidInside       // each such run in a token
	Failed
	Unopened
	ParserPop
	Unclosed // the input ends only once, whatever is open there
	Misplaced
)

func (k Key) invalid() bool { return k.Class == Invalid || k.Class == InvalidInside }

// A Trail lists the faults on the way to a place, the latest first. Going on from
// there may find some again, if an action gave text back or the place is before an
// inserted token. So a snapshot takes them along.
type Trail struct {
	Key
	furthest int64 // the last offset from which a scan could find this fault, or one before it
	before   *Trail
}

// Follow puts t in front of the list before, and returns it.
func (t *Trail) Follow(before *Trail) *Trail {
	t.furthest, t.before = t.Start, before
	if t.invalid() {
		t.furthest = t.End - 1
	}
	if before != nil {
		t.furthest = max(t.furthest, before.furthest)
	}
	return t
}

// Behind reports whether a scan from offset on could find none of the faults of t.
func (t *Trail) Behind(offset int64) bool { return t == nil || t.furthest < offset }

// From returns, in order, the keys that a scan from offset on could find. They count from there.
func (t *Trail) From(offset int64) (keys []Key) {
	checked := offset
	for ; t != nil && t.furthest >= offset; t = t.before {
		if k := t.Key; k.invalid() {
			checked = max(checked, k.End)
		} else if k.Start >= offset {
			k.Start, k.End = k.Start-offset, k.End-offset
			keys = append(keys, k)
		}
	}
	if checked > offset {
		keys = append(keys, Key{End: checked - offset, Class: InvalidInside})
	}
	slices.SortFunc(keys, func(a, b Key) int {
		return cmp.Or(cmp.Compare(a.End, b.End), cmp.Compare(a.Start, b.Start), cmp.Compare(a.Class, b.Class), int(a.Rule-b.Rule), int(a.Call-b.Call))
	})
	return slices.Compact(keys)
}

// A Receipt says which of the faults that end at one offset have been reported. Receipts
// link in order of those offsets, so the garbage collector frees the ones that no place
// can come back to.
type Receipt struct {
	Key    // the first
	others map[Key]bool
	next   *Receipt
}

// Before returns the last receipt from r on that ends before offset, or else r.
func (r *Receipt) Before(offset int64) *Receipt {
	for r.next != nil && r.next.End < offset {
		r = r.next
	}
	return r
}

// A Ledger knows which faults have been reported.
type Ledger struct {
	latest  *Receipt // near the last that was looked for
	checked int64    // all invalid UTF-8 before this offset has been reported
}

// Checked returns how many bytes at the start of k have had their invalid UTF-8 reported.
func (r *Ledger) Checked(k Key) int { return int(max(r.checked-k.Start, 0)) }

// IsNew notes that the caller has had a fault, and reports whether that is news. The
// receipt from must end before it.
func (r *Ledger) IsNew(k Key, from *Receipt) bool {
	if k.invalid() {
		news := k.End > r.checked
		r.checked = max(r.checked, k.End)
		return news
	}
	if r.latest != nil && from.End < r.latest.End && r.latest.End < k.End {
		from = r.latest
	}
	r.latest = from.Before(k.End)
	switch old := r.latest.next; {
	case old == nil || old.End != k.End:
		r.latest.next = &Receipt{Key: k, next: old}
	case old.Key == k || old.others[k]:
		return false
	case old.others == nil:
		old.others = map[Key]bool{k: true}
	default:
		old.others[k] = true
	}
	return true
}
