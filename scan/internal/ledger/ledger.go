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
	Start, End int64 // offsets in the input
	Class      Class
	Rule, Call int32 // tell apart the faults of an action, which may report several
}

// KeyOf returns the key of a fault at x.
func KeyOf(class Class, x source.Extent) Key {
	return Key{Start: x.Offset(), End: x.EndOffset(), Class: class}
}

// A Class is a sort of fault.
type Class uint8

const (
	Unmatched     Class = iota // text that no rule matches
	Invalid                    // a run of invalid UTF-8 that no rule matches
	InvalidInside              // a run of invalid UTF-8 inside a token
	Failed                     // a Fail rule, a broken Then, or an error from an action
	Unopened                   // a rule or an action pops an empty stack
	ParserPop                  // the parser pops an empty stack
	Unclosed                   // something is open at the end of input; one fault, however much is open
	Misplaced                  // a fault that the layout finds
)

func (k Key) invalid() bool { return k.Class == Invalid || k.Class == InvalidInside }

// A Trail lists the faults found on the way to a savepoint, the latest first. A scan that goes on
// from there may find some of them again, if an action gave text back or the savepoint is before an
// inserted token. So a snapshot takes them along.
//
// The nil Trail is empty. A Trail does not change after Follow, so savepoints can share it. Along
// the list, furthest never grows.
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

// From returns, sorted, the keys of the faults that a scan from offset on could find again. Their
// Start and End count from offset. All invalid UTF-8 is merged into one key.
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

// A Receipt says which of the faults that end at one offset have been reported.
//
// Receipts form a list in ascending order of End. The links point only forwards, so the garbage
// collector frees the receipts that no savepoint can come back to.
type Receipt struct {
	Key                 // the first fault that was reported
	others map[Key]bool // the later faults with the same End
	next   *Receipt
}

// Before returns the last receipt from r on that ends before offset, or else r.
func (r *Receipt) Before(offset int64) *Receipt {
	for r.next != nil && r.next.End < offset {
		r = r.next
	}
	return r
}

// A Ledger knows which faults have been reported. For invalid UTF-8 it keeps one offset, which
// never goes back. Any other fault has been reported if a Receipt has its key; the caller holds the
// list of receipts. The zero Ledger is ready for use.
type Ledger struct {
	latest  *Receipt // the receipt before the one that IsNew last looked for; a shortcut into the list
	checked int64    // all invalid UTF-8 before this offset has been reported
}

// Checked returns how many bytes at the start of k have had their invalid UTF-8 reported.
func (l *Ledger) Checked(k Key) int { return int(max(l.checked-k.Start, 0)) }

// IsNew records the fault k as reported, and reports whether it had not been before. The search for
// its receipt starts at from, which must end before k does.
func (l *Ledger) IsNew(k Key, from *Receipt) bool {
	if k.invalid() {
		news := k.End > l.checked
		l.checked = max(l.checked, k.End)
		return news
	}
	if l.latest != nil && from.End < l.latest.End && l.latest.End < k.End {
		from = l.latest
	}
	l.latest = from.Before(k.End)
	switch old := l.latest.next; {
	case old == nil || old.End != k.End:
		l.latest.next = &Receipt{Key: k, next: old}
	case old.Key == k || old.others[k]:
		return false
	case old.others == nil:
		old.others = map[Key]bool{k: true}
	default:
		old.others[k] = true
	}
	return true
}
