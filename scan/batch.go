package scan

import (
	"slices"
	"sort"

	"github.com/lexer/lexer/scan/internal/layout"
	"github.com/lexer/lexer/scan/internal/match"
	"github.com/lexer/lexer/scan/internal/source"
)

// A batch is a run of matches from one chunk, and the tokens that come of them.
//
//	Tokens  |=========|-----------|...........|
//	        0       ready       count
//
// A token is ready once the actions up to its own have run. Those from count on
// have been given up: the scan went on in another way.
type batch[K comparable] struct {
	ready, count int
	used         int     // the matches that make Tokens[:count]
	actions      []int32 // the matches that have one
	acted        int     // how many of those have run
	upcoming     upcoming[K]
	expected     []match.Expected
	switched     int // how many of those the caller has made
	kinds        []K // by code
	notes        []note[K]
	layout.Batch

	pinned   bool // a Mark may refer to it, so it is never reused
	borrowed bool // Matches are the engine's
	unusual  bool // it has notes or faults
	sealed   bool // the hidden tokens after its last have been passed on
	owner    *core[K]
	next     *batch[K]
	from     place[K]
	turn     turn
	lead     *place[K]  // see returnPlace
	hidden   []Token[K] // that came before it, after the last token of the batch before
	faults   []*report  // yet to be made, in order of their indices
	single   *single[K] // nil but for a batch of one match, or of a lone token

	// Memory that outlasts reuse.
	replica     *replica
	oneMatch    *single[K]
	ownMatches  []match.Item // while they are borrowed
	ownKinds    []K          // the program's, and then those that actions have set
	singleKinds []K
}

// A turn is the states after the last match of a batch, if its action has switched.
type turn struct {
	matches int // 0 if none has
	start   int
	stack   *match.Frame
}

// A note says what an item of Tokens cannot. Notes are in order of their indices.
type note[K comparable] struct {
	index   int
	skipped bool // by an action, so it is no token at all
	text    string
	chunk   *source.Chunk
}

// noteFrom returns the first note from the i'th token on, or nil.
func (b *batch[K]) noteFrom(i int) *note[K] {
	last := len(b.notes) - 1
	switch {
	case last < 0 || b.notes[last].index < i:
		return nil
	case last == 0 || b.notes[last-1].index < i:
		return &b.notes[last]
	}
	return &b.notes[sort.Search(last, func(j int) bool { return b.notes[j].index >= i })]
}

func (b *batch[K]) addNote(n note[K]) {
	b.unusual = true
	at := len(b.notes)
	for at > 0 && b.notes[at-1].index > n.index {
		at--
	}
	if at > 0 && b.notes[at-1].index == n.index {
		b.notes[at-1] = n
	} else {
		b.notes = slices.Insert(b.notes, at, n)
	}
}

// setText gives the i'th token a text that is not the input's, and the place x.
func (b *batch[K]) setText(i int, text string, x source.Extent) {
	b.Tokens[i].Start, b.Tokens[i].Len = 0, uint32(len(text))
	b.addNote(note[K]{index: i, text: text, chunk: x.Chunk.Pin(x.Span)})
}

func (b *batch[K]) skipped(i int) bool {
	n := b.noteFrom(i)
	return n != nil && n.index == i && n.skipped
}

// before returns the last token before the i'th that is not skipped, or -1.
func (b *batch[K]) before(i int) int {
	i--
	for i >= 0 && b.skipped(i) {
		i--
	}
	return i
}

func (b *batch[K]) token(i int) Token[K] {
	item := b.Tokens[i]
	if n := b.noteFrom(i); n != nil && n.index == i {
		return Token[K]{b.kinds[item.Code], n.text, n.chunk}
	}
	return Token[K]{b.kinds[item.Code], textOf(b.Text, item), b.Chunk}
}

// inserted reports whether a layout made the i'th token out of nothing.
func (b *batch[K]) inserted(i int) bool { return b.Tokens[i].Code < layout.Blank }

// tokenOf returns the index of the token that a match was delivered as, or -1.
func (b *batch[K]) tokenOf(match int) int {
	if b.Before == nil {
		return match
	}
	for i := int(b.Before[match]); i < int(b.Before[match+1]) && i < b.count; i++ {
		if !b.inserted(i) {
			return i
		}
	}
	return -1
}

// matchesBefore returns the number of matches that are come to before the i'th
// token has been made.
func (b *batch[K]) matchesBefore(i int) int {
	if b.Before == nil {
		return min(i+1, len(b.Matches))
	}
	return sort.Search(min(len(b.Matches), len(b.Before)-1), func(r int) bool { return int(b.Before[r]) > i })
}

// rule returns that of a match, unless the batch is single.
func (b *batch[K]) rule(r int) int { return int(b.Matches[r].Code) - match.FirstRule }

// newBatch returns an empty batch that is not in the queue.
func (c *core[K]) newBatch() *batch[K] {
	b := c.spare
	if b == nil {
		b, _ = c.program.batches.Get().(*batch[K])
	}
	if b == nil {
		b = new(batch[K])
	}
	c.spare, b.next, b.owner = b.next, nil, c
	return b
}

// discard ends the use of a batch that is no longer in the queue.
func (c *core[K]) discard(b *batch[K]) {
	b.next = nil
	if b.pinned { // nothing but a Mark may hold on to it, and so to all that is read after it
		if c.lines != nil {
			c.lines.Leave(&b.Batch)
		}
		if c.actor != nil && c.actor.action.batch == b {
			c.actor.action.batch = nil
		}
		return
	}
	if b.borrowed {
		b.borrowed, b.Matches, b.Tokens = false, b.ownMatches, nil
	}
	if len(b.notes) > 0 {
		clear(b.notes)
		b.notes = b.notes[:0]
	}
	if len(b.Far)+len(b.Faults) > 0 {
		b.Far, b.Faults = nil, nil
	}
	if b.single != nil {
		*b.single = single[K]{roles: b.single.roles}
	}
	if b.replica != nil && b.replica.valid {
		b.replica.reset()
	}
	b.ready, b.count, b.used, b.sealed, b.unusual = 0, 0, 0, false, false
	b.actions, b.acted, b.expected, b.switched = b.actions[:0], 0, b.expected[:0], 0
	b.owner, b.Chunk, b.Text, b.from.Place = nil, nil, "", match.Place{}
	if c.lines != nil || c.reported != nil || b.single != nil || b.from.resumed != nil {
		b.turn = turn{}
		b.single, b.lead, b.hidden, b.faults, b.from = nil, nil, nil, nil, place[K]{}
	}
	b.next, c.spare = c.spare, b
}

// release gives back the memory that the scan works in. It can still go on.
func (c *core[K]) release() {
	c.engine.Release()
	if c.spare != nil {
		c.program.batches.Put(c.spare)
		c.spare = nil
	}
}
