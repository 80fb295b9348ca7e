package scan

import (
	"github.com/lexer/lexer/internal/machine"
	"github.com/lexer/lexer/scan/internal/layout"
	"github.com/lexer/lexer/scan/internal/match"
)

// A batch is a run of matches from one chunk, and the tokens that come of them.
// The producer makes it, and the queue links it.
//
//	Tokens  |=========|-----------|...........|
//	        0       ready       count
//
// It is made as if no action and no parser would change the course of the scan. A token
// is ready once every action and expected switch before it has gone that way. The tokens
// from count on have been given up.
//
// Invariants. 0 <= ready <= count <= len(Tokens), and ready < count only while an action or an
// expected switch is outstanding. No event lies at a token beyond count. A batch that has an
// owner is never reused, and the tokens that were ready in it never change.
type batch[K comparable] struct {
	ready, count int
	used         int              // how many of Matches make Tokens[:count]
	kinds        []K              // by an item's Code
	events       []event          // in the order of their tokens
	near         int              // the index of the event that was last looked up
	maySkip      bool             // some token has been skipped; it spares Next a search of events
	actions      []int32          // the indices of the matches that have an action
	acted        int              // how many of those actions have run
	upcoming     upcoming[K]      // the match of the next action
	expected     []match.Expected // the Begins that the parser is likely to make
	switched     int              // how many of those Begins it has made
	layout.Batch

	form   form
	ending ending
	from   savepoint[K] // before the batch
	end    savepoint[K] // after it; valid if it is single, or its ending is truncated

	// These are valid in a single batch.
	texts      []replacement         // the texts that its action has set
	groups     *groups               // nil unless its rule has named groups
	laterCodes map[meaning[K]]uint16 // see ownCode

	// These belong to the queue.
	next    *batch[K]
	hidden  []Token[K] // the Hidden tokens between the last token of an earlier batch and this batch
	owner   uint64     // the queue's id if a Mark may refer to the batch, or else 0
	dropped bool       // Peek has dropped a batch with faults right after this one

	// Memory that outlasts reuse.
	spares    int // while the batch waits for reuse: the length of the list that starts with it
	retracer  *retracer
	moreKinds []K            // room for kinds: the program's, and then those that actions have set
	ownKinds  []K            // room for kinds, in a single batch
	ownRoles  []machine.Role // room for Roles, in a single batch
}

// A form says how a batch was made. It never changes.
type form uint8

const (
	inBulk   form = iota // Matches are the engine's, and a code stands for a rule
	singly               // Matches are what came of one match, or a copy of one token, with codes of their own
	afterEnd             // like singly, but its token only stands for the end of the scan
)

// An ending says what comes after a batch's last token.
//
//	fillQuickly makes   goesOn, atEnd or withEOF
//	step makes          goesOn, and p.stop says if the input has ended
//	cut leaves          goesOn
//	truncate leaves     truncated, as do divert and batchOf
type ending uint8

const (
	goesOn    ending = iota // whatever the producer makes next
	truncated               // the same, but the producer has gone back to right after that token
	atEnd                   // the end of input, which makes no token
	withEOF                 // nothing: the batch's last match is the end of input
)

// single reports whether b comes of one match or one token, and so has codes of its own.
func (b *batch[K]) single() bool { return b.form != inBulk }

// token returns the i'th token of b.
func (b *batch[K]) token(i int) Token[K] {
	item := b.Tokens[i]
	if events := b.eventsAt(i); len(events) > 0 && events[len(events)-1].setsText() {
		e := &events[len(events)-1]
		return Token[K]{b.kinds[item.Code], e.text, e.anchor}
	}
	return Token[K]{b.kinds[item.Code], textOf(b.Text, item), b.Chunk.Anchor()}
}

// rule returns the index of the rule that made the r'th match. The batch must not be single.
func (b *batch[K]) rule(r int) int { return int(b.Matches[r].Code) - match.FirstRule }

// An upcoming is the match of a batch's next action. It is looked up early, since the branch
// that leads to an action is often mispredicted, and then every load counts.
type upcoming[K comparable] struct {
	item  match.Item
	index int
	kind  K
}

// awaitAction makes the tokens of b ready that come before its next action.
func (b *batch[K]) awaitAction() {
	if b.acted >= len(b.actions) {
		b.ready = b.count
		return
	}
	r := int(b.actions[b.acted])
	item := b.Matches[r]
	b.upcoming.item, b.upcoming.index = item, r
	b.upcoming.kind = b.kinds[item.Code]
	b.ready = b.Before(r)
}

// awaitSwitch makes the tokens ready that come before the next expected switch.
func (b *batch[K]) awaitSwitch() {
	b.ready = b.count
	if b.switched < len(b.expected) {
		b.ready = int(b.expected[b.switched].Match) + 1
	}
}

// expectsSwitches reports whether b or a batch after it goes through a switch that the parser
// is expected to make.
func (b *batch[K]) expectsSwitches() bool {
	for b != nil && len(b.expected) == 0 {
		b = b.next
	}
	return b != nil
}
