package scan

import (
	"slices"

	"github.com/lexer/lexer/scan/internal/ledger"
	"github.com/lexer/lexer/scan/internal/source"
)

// An event is what an item cannot say about its token: that a fault comes before it, that an
// action has skipped it, or else that its text is not a part of the batch's.
type event struct {
	index  int
	fault  *report
	skips  bool
	text   string
	anchor *source.Anchor // of text
}

func (e *event) setsText() bool { return e.fault == nil && !e.skips }

// firstEvent returns the index in b.events of the first event at or after the i'th token.
func (b *batch[K]) firstEvent(i int) int {
	events := b.events
	n := min(b.near, len(events))
	for n > 0 && events[n-1].index >= i {
		n--
	}
	for n < len(events) && events[n].index < i {
		n++
	}
	b.near = n
	return n
}

// eventsFrom returns the events at or after the i'th token.
func (b *batch[K]) eventsFrom(i int) []event { return b.events[b.firstEvent(i):] }

// nextEvent returns the index of the first token from the i'th on that has an event, or limit
// if that is less.
func (b *batch[K]) nextEvent(i, limit int) int {
	if events := b.eventsFrom(i); len(events) > 0 {
		return min(events[0].index, limit)
	}
	return limit
}

// eventsAt returns the events of the i'th token. Its faults come first.
func (b *batch[K]) eventsAt(i int) []event {
	events, n := b.eventsFrom(i), 0
	for n < len(events) && events[n].index == i {
		n++
	}
	return events[:n]
}

// addEvent adds an empty event after any other events of the i'th token, and returns it. Of
// two events of a token that are not faults, the later counts.
func (b *batch[K]) addEvent(i int) *event {
	return inline(func() *event {
		at := len(b.events)
		if at == cap(b.events) {
			b.events = slices.Grow(b.events, 1)
		}
		b.events = b.events[:at+1]
		for ; at > 0 && b.events[at-1].index > i; at-- {
			b.events[at], b.events[at-1] = b.events[at-1], event{}
		}
		b.events[at].index = i
		return &b.events[at]
	})
}

// dropEvents removes the events at or after the i'th token.
func (b *batch[K]) dropEvents(i int) {
	dropped := b.eventsFrom(i)
	b.events = b.events[:len(b.events)-len(dropped)]
	if b.owner == 0 { // or a copy may share them
		clear(dropped)
	}
}

// setText gives the i'th token a text that is not a part of the batch's.
func (b *batch[K]) setText(i int, text string, anchor *source.Anchor) {
	b.Tokens[i].Start, b.Tokens[i].Len = 0, uint32(len(text))
	e := b.addEvent(i)
	e.text, e.anchor = text, anchor
}

// skip notes that an action has skipped the i'th token.
func (b *batch[K]) skip(i int) {
	b.addEvent(i).skips = true
	b.maySkip = true
}

// skipped reports whether an action has skipped the i'th token.
func (b *batch[K]) skipped(i int) bool {
	if !b.maySkip {
		return false
	}
	events := b.eventsAt(i)
	return len(events) > 0 && events[len(events)-1].skips
}

// previous returns the index of the last token before the i'th that is not skipped, or -1.
func (b *batch[K]) previous(i int) int {
	i--
	for i >= 0 && b.skipped(i) {
		i--
	}
	return i
}

// ownToken stands for the index of the token of a single batch's own match, until the layout
// has said how many tokens it inserts before that.
const ownToken = -1

// addFault adds an event for a fault that comes before the token with the given index.
func (b *batch[K]) addFault(err *Error, k ledger.Key, index int) {
	b.events = append(b.events, event{index: index, fault: &report{&ledger.Trail{Key: k}, err}})
}

// endsPushed reports whether b has the fault that the input ends in a pushed state.
func (b *batch[K]) endsPushed() bool {
	return b.from.Stack != nil && slices.ContainsFunc(b.events, func(e event) bool { return e.fault.Class == ledger.Unclosed })
}

// foundBefore returns the trail of the faults that come before the i'th token of b.
func (b *batch[K]) foundBefore(i int) *ledger.Trail {
	found := b.from.found
	for _, e := range b.events {
		if e.fault != nil && e.index <= i {
			found = e.fault.Trail
		}
	}
	return found
}
