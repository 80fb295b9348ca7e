package scan

import (
	"slices"

	"github.com/lexer/lexer/internal/machine"
	"github.com/lexer/lexer/scan/internal/layout"
	"github.com/lexer/lexer/scan/internal/match"
	"github.com/lexer/lexer/scan/internal/source"
)

// A batch is a run of matches from one chunk, and the tokens that come of them.
// The producer makes it, and the queue links it.
//
//	Tokens  |=========|-----------|...........|
//	        0       ready       count
//
// It is made as if no action and no parser would change the course of the scan. A
// token is ready once all before it has gone that way. Those from count on have been
// given up.
type batch[K comparable] struct {
	ready, count int
	used         int              // the matches that make Tokens[:count]
	kinds        []K              // by code
	events       []event          // in order of their indices
	skips        bool             // some event does
	near         int              // the event that was last looked up
	actions      []int32          // the matches that have one
	acted        int              // how many of those have run
	upcoming     upcoming[K]      // the next of them
	expected     []match.Expected // the Begins that the parser is likely to make
	switched     int              // how many of those it has made
	layout.Batch

	from      savepoint[K] // before it
	end       savepoint[K] // after it, if it is single or truncated
	single    bool         // it comes of one match: Matches are what the action made, with codes of their own
	truncated bool         // the scan has gone back to after its last token
	last      bool         // it is not single, and the input ends with it
	endsInput bool         // and its last match is that end

	texts      []replacement         // of a single batch
	groups     *groups               // likewise
	laterCodes map[meaning[K]]uint16 // likewise: see ownCode

	// These belong to the queue.
	next   *batch[K]
	hidden []Token[K] // that came before it, after the last token of the batches before
	owner  uint64     // the queue's id, if a Mark may refer to it; it is then never reused
	gap    bool       // Peek has dropped batches with faults that came after it
	ended  bool       // its token stands for the end of the scan

	// Memory that outlasts reuse.
	spares    int // while it waits for that: the length of the list that starts with it
	retracer  *retracer
	moreKinds []K // the program's, and then those that actions have set
	ownKinds  []K // for a single batch
	ownRoles  []machine.Role
}

// An event is something at a token that its item cannot say: that a fault comes
// before it, that an action has skipped it, or else that its text is not in the batch's.
type event struct {
	index  int
	fault  *report
	skips  bool
	text   string
	anchor *source.Anchor // of text
}

func (e *event) setsText() bool { return e.fault == nil && !e.skips }

// firstEvent returns the index of the first from the i'th token on.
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

// eventsFrom returns those from the i'th token on.
func (b *batch[K]) eventsFrom(i int) []event { return b.events[b.firstEvent(i):] }

// nextEvent returns the first token from the i'th on that has one, or limit if that is less.
func (b *batch[K]) nextEvent(i, limit int) int {
	if events := b.eventsFrom(i); len(events) > 0 {
		return min(events[0].index, limit)
	}
	return limit
}

// eventsAt returns those of the i'th token. Its faults come first.
func (b *batch[K]) eventsAt(i int) []event {
	events, n := b.eventsFrom(i), 0
	for n < len(events) && events[n].index == i {
		n++
	}
	return events[:n]
}

// addEvent adds an empty one after any others of the i'th token. Of two that are no
// faults, the later counts.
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

// dropEvents removes those from the i'th token on.
func (b *batch[K]) dropEvents(i int) {
	dropped := b.eventsFrom(i)
	b.events = b.events[:len(b.events)-len(dropped)]
	if b.owner == 0 { // or a copy may share them
		clear(dropped)
	}
}

// setText gives the i'th token a text that is not in the batch's.
func (b *batch[K]) setText(i int, text string, anchor *source.Anchor) {
	b.Tokens[i].Start, b.Tokens[i].Len = 0, uint32(len(text))
	e := b.addEvent(i)
	e.text, e.anchor = text, anchor
}

func (b *batch[K]) skip(i int) { b.addEvent(i).skips, b.skips = true, true }

func (b *batch[K]) skipped(i int) bool {
	if !b.skips {
		return false
	}
	events := b.eventsAt(i)
	return len(events) > 0 && events[len(events)-1].skips
}

// previous returns the last token before the i'th that is not skipped, or -1.
func (b *batch[K]) previous(i int) int {
	i--
	for i >= 0 && b.skipped(i) {
		i--
	}
	return i
}

func (b *batch[K]) token(i int) Token[K] {
	item := b.Tokens[i]
	if events := b.eventsAt(i); len(events) > 0 && events[len(events)-1].setsText() {
		e := &events[len(events)-1]
		return Token[K]{b.kinds[item.Code], e.text, e.anchor}
	}
	return Token[K]{b.kinds[item.Code], textOf(b.Text, item), b.Chunk.Anchor()}
}

// rule returns that of a match, unless the batch is single.
func (b *batch[K]) rule(r int) int { return int(b.Matches[r].Code) - match.FirstRule }

// newBatch returns an empty batch.
func (p *producer[K]) newBatch() *batch[K] {
	b := p.spare
	if b == nil {
		b, _ = p.program.batches.Get().(*batch[K])
	}
	if b == nil {
		b = new(batch[K])
	}
	p.spare, b.next = b.next, nil
	return b
}

// What is kept for reuse goes to other scans in the end, so it is bounded.
const (
	mostSpares  = 4                  // batches
	mostEntries = 2 * layout.Longest // in any list of one
)

// discard ends the use of a batch that is not in the queue. If it keeps the batch for
// reuse, it leaves nothing of the scan in it.
func (p *producer[K]) discard(b *batch[K]) {
	b.next = nil
	if b.owner != 0 || p.spare != nil && p.spare.spares == mostSpares ||
		max(cap(b.Matches), cap(b.Tokens), cap(b.events), cap(b.Far), cap(b.texts)) > mostEntries {
		return
	}
	if len(b.events)+len(b.Far) > 0 {
		clear(b.events)
		clear(b.Far)
	}
	if b.single || b.truncated {
		clear(b.texts)
		clear(b.ownKinds)
		b.end, b.texts, b.groups, b.laterCodes = savepoint[K]{}, b.texts[:0], nil, nil
	}
	if own := len(p.program.kinds); len(b.moreKinds) > own {
		clear(b.moreKinds[own:])
		b.moreKinds = b.moreKinds[:own]
	}
	b.retracer.reset()
	b.ready, b.count, b.used, b.acted, b.switched, b.spares = 0, 0, 0, 0, 0, 1
	b.events, b.actions, b.expected, b.Matches, b.Far = b.events[:0], b.actions[:0], b.expected[:0], b.Matches[:0], b.Far[:0]
	b.single, b.truncated, b.last, b.endsInput, b.gap, b.ended, b.skips = false, false, false, false, false, false, false
	b.Chunk, b.Text, b.Faults, b.hidden, b.from = nil, "", nil, nil, savepoint[K]{}
	if p.spare != nil {
		b.spares += p.spare.spares
	}
	b.next, p.spare = p.spare, b
}
