// Package layout turns a batch of matches into a batch of tokens. It drops the matches
// that are not to be delivered, and inserts semicolons or indentation.
//
// What a layout does is written once, a token at a time (see Tracker.step). Each style also has a
// faster loop without branches, which gives the same tokens for the usual matches.
package layout

import (
	"errors"
	"math"
	"sort"

	"github.com/lexer/lexer/internal/machine"
	"github.com/lexer/lexer/scan/internal/kernel"
	"github.com/lexer/lexer/scan/internal/source"
)

// The codes of the tokens that a layout makes.
const (
	Newline = iota // or a semicolon
	Indent
	Dedent
	Blank
	Codes // the number of these codes
)

// A Style is a kind of layout.
type Style uint8

const (
	None Style = iota
	Semicolons
	Indentation
)

// Rules say which layout to follow.
type Rules struct {
	Style    Style
	Blank    bool // deliver the line breaks that end no statement
	Unless   bool // some kind is a machine.Continuer
	Nests    bool // some kind is a bracket or a block
	Keeps    bool // there is no layout, and no match is skipped
	Shares   bool // Keeps, and no token will be changed, so Tokens can share the array of Matches
	TabWidth int
}

// A Batch holds a run of matches from one chunk, and the tokens that the layout makes of them.
//
// The caller sets the fields from Matches to Follower, and Tracker.Run fills in the rest. After
// Run, either before is empty and token i is match i, or before has an element for each match used
// and one more, in ascending order. Far is in order of Index, and Faults in order of Match.
type Batch struct {
	Matches []kernel.Item
	Roles   []machine.Role // by code
	Traits  []Trait        // by code; if nil, every match goes through Tracker.step
	Chunk   *source.Chunk
	Base    int    // the index in Chunk that the items' offsets count from
	Text    string // the chunk's text from Base on

	// The role of the first match after the batch that is not a comment, if a
	// semicolon depends on it. It is machine.Unsure if nobody has looked.
	Follower machine.Role

	Tokens []kernel.Item
	Far    []Far
	Faults []Fault

	before []int32 // see Before; empty if each match is a token
}

// Clear removes the matches and the tokens.
func (b *Batch) Clear() { b.Matches, b.Tokens, b.before = b.Matches[:0], b.Tokens[:0], b.before[:0] }

// Before returns how many tokens were made before the layout came to the match with the given
// index. That match must have been used by Run, or be the first that was not.
func (b *Batch) Before(match int) int {
	if len(b.before) == 0 {
		return match
	}
	return int(b.before[match])
}

// MatchesFor returns how many matches the layout had begun on when it made the i'th token.
func (b *Batch) MatchesFor(i int) int {
	if len(b.before) == 0 {
		return min(i+1, len(b.Matches))
	}
	return sort.Search(min(len(b.Matches), len(b.before)-1), func(r int) bool { return int(b.before[r]) > i })
}

// Inserted reports whether the i'th token is a Newline, Indent or Dedent of the layout's own, and
// not a match.
func (b *Batch) Inserted(i int) bool { return b.Tokens[i].Code < Blank }

// TokenOf returns the index of the token that a match was delivered as, or -1.
func (b *Batch) TokenOf(match int) int {
	if len(b.before) == 0 {
		return match
	}
	return b.findToken(match)
}

func (b *Batch) findToken(match int) int {
	for i := b.Before(match); i < b.Before(match+1); i++ {
		if !b.Inserted(i) {
			return i
		}
	}
	return -1
}

// Unsure returns the indices of the matches whose role has the flag machine.Unsure. It looks at the
// first len(list) matches, with no branch for each, and stores the result in list.
//
// Bounds checks would cost rules with an action 3%. Safe: n is at most i, and each code has
// a role.
func (b *Batch) Unsure(list []int32) []int32 {
	roles, n := b.Roles, 0
	for i, item := range b.Matches[:len(list)] {
		*kernel.At(list, n) = int32(i)
		n += bit(*kernel.At(roles, int(item.Code)), machine.Unsure)
	}
	return list[:n]
}

// A Far gives the extent and text of the token Tokens[Index], where an item cannot: for instance,
// the token lies outside the batch's Text, or its text is not the input's.
type Far struct {
	Index int
	source.Extent
	Text string
}

// A Fault is an error that the layout found at Matches[Match].
type Fault struct {
	Match int
	source.Extent
	Err error
}

// The errors of a Fault.
var (
	ErrDedent    = errors.New("the indentation matches no enclosing block")
	ErrTabs      = errors.New("the indentation mixes tabs and spaces in a way that depends on the width of a tab")
	ErrUnclosed  = errors.New("a bracket is never closed")
	ErrUndecided = errors.New("a semicolon depends on Follower") // no fault of the input
)

// Extent returns the extent of the text of an item of b.
func (b *Batch) Extent(item kernel.Item) source.Extent {
	return b.Chunk.Extent(b.Base+int(item.Start), b.Base+item.End())
}

// A Tracker walks over a batch, and keeps the layout's state as it goes. Run makes the batch's
// tokens. Start, ToToken and ToMatch go over a finished batch again, without changing it, to find
// the State at some token.
//
// Invariant: State is the layout's state after the first Match matches and the first Token tokens.
type Tracker struct {
	State
	Match, Token int // how many matches have been used up, and how many tokens made

	rules   *Rules
	b       *Batch
	levels  *[levelCache]*level // see enter
	writes  bool                // the tracker fills b, rather than going over it again
	lenient bool                // the tracker goes on after a fault
}

// Start puts t at the start of b, to go over it again, and leaves its state as it is.
func (t *Tracker) Start(rules *Rules, b *Batch) {
	t.Match, t.Token, t.rules, t.b, t.writes, t.lenient = 0, 0, rules, b, false, true
}

// Run fills in the tokens of b, and returns the number of matches that it has used.
// It stops before a match that has a fault; if lenient, only when the fault is ErrUndecided.
func (t *Tracker) Run(rules *Rules, b *Batch, lenient bool) int {
	t.Match, t.Token, t.rules, t.b, t.writes, t.lenient = 0, 0, rules, b, true, lenient
	t.run()
	t.b = nil
	return t.Match
}

func (t *Tracker) run() {
	b := t.b
	clear(b.Far) // of an earlier run, which stopped at ErrUndecided
	b.Far, b.Faults = b.Far[:0], b.Faults[:0]
	if t.rules.Keeps || t.rules.Style == None && b.Traits != nil && b.keepsAll() {
		t.Match, t.Token, b.before = len(b.Matches), len(b.Matches), b.before[:0]
		if t.rules.Shares {
			b.Tokens = b.Matches
		} else {
			b.Tokens = append(b.Tokens[:0], b.Matches...)
		}
		for i := 0; b.Text == "" && i < len(b.Tokens); i++ {
			t.noteEmpty(i, b.Tokens[i])
		}
		return
	}
	b.Tokens, b.before = resize(b.Tokens, len(b.Matches)+1), resize(b.before, len(b.Matches)+1)
	for t.flush(); t.Match < len(b.Matches); t.flush() {
		switch {
		case b.Traits == nil:
		case t.rules.Style == None:
			t.filter()
		case t.rules.Style == Semicolons && (t.rules.Nests || t.rules.Unless):
			t.nestedSemicolons()
		case t.rules.Style == Semicolons:
			t.usualSemicolons()
		default:
			t.usualLines()
		}
		if t.Match < len(b.Matches) && !t.consume() {
			b.Tokens, b.before = b.Tokens[:b.before[t.Match]], b.before[:t.Match+1]
			return
		}
	}
	b.before[t.Match] = int32(t.Token)
	b.Tokens = b.Tokens[:t.Token]
}

// End adds the match for the end of input to a batch that Run has just used up. No
// bracket may be open.
func (t *Tracker) End(b *Batch, item kernel.Item) {
	t.b, b.Matches, b.Tokens = b, append(b.Matches, item), append(b.Tokens, item)
	if len(b.before) == 0 {
		t.noteEmpty(t.Token, item)
	} else {
		b.Tokens = append(b.Tokens, item) // room, as emit leaves it
		t.consume()
		b.Tokens, b.before = b.Tokens[:t.Token], append(b.before, int32(t.Token))
	}
	t.b = nil
}

// noteEmpty adds the i'th token to Far if it is empty and at the end of Text, where no byte follows
// to give it an address.
func (t *Tracker) noteEmpty(i int, item kernel.Item) {
	if b := t.b; int(item.Start) == len(b.Text) && t.writes {
		b.Far = append(b.Far, Far{i, b.Extent(item), ""})
	}
}

// Longest is the most matches in a batch with Traits.
const Longest = 2048

func resize[T any](s []T, n int) []T {
	if cap(s) < n {
		return make([]T, n, n+n/2+8)
	}
	return s[:n]
}

// consume steps until the next match is used up. It returns false if it stops at a fault instead.
func (t *Tracker) consume() bool {
	match := t.Match
	t.b.before[match] = int32(t.Token)
	for t.Match == match {
		if !t.step() {
			return false
		}
	}
	return true
}

// ToToken moves on to right after the first n tokens of a batch that has been run.
func (t *Tracker) ToToken(n int) {
	for t.Token < n {
		if !t.flush() {
			t.step()
		}
	}
}

// ToMatch moves on to after the first n matches, and all the tokens that they make.
func (t *Tracker) ToMatch(n int) {
	for t.flush(); t.Match < n; t.flush() {
		t.step()
	}
}

// step makes one token, or uses up the next match, or does both. It returns false
// if it stops at a fault instead.
func (t *Tracker) step() bool {
	item := t.b.Matches[t.Match]
	role := t.b.Roles[item.Code]
	switch t.rules.Style {
	case Semicolons:
		return t.semicolons(item, role)
	case Indentation:
		return t.indentation(item, role)
	}
	t.pass(item, role)
	return true
}

// keepsAll reports whether no match is skipped.
func (b *Batch) keepsAll() bool {
	roles := b.Roles
	for _, item := range b.Matches {
		if roles[item.Code]&machine.Skipped != 0 {
			return false
		}
	}
	return true
}

// filter is the fast loop for the style None: it copies the matches that are not skipped.
func (t *Tracker) filter() {
	matches, tokens, before, traits := t.b.Matches, t.b.Tokens, t.b.before[:len(t.b.Matches)], t.b.Traits
	n := 0
	for i := range matches {
		before[i] = int32(n)
		kernel.Pack(&matches[i]).Unpack(&tokens[n])
		n += int(traits[matches[i].Code].kept)
	}
	t.Match, t.Token = len(matches), n
}

// bit returns 1 if role has flag, which is a single bit, and otherwise 0.
func bit(role, flag machine.Role) int { return int(role / flag & 1) }

// pass uses up a match, and makes a token of it unless it is skipped.
func (t *Tracker) pass(item kernel.Item, role machine.Role) {
	t.Match++
	if role&machine.Skipped == 0 {
		t.noteEmpty(t.Token, item)
		t.emit(item)
	}
}

// emit makes a token. It leaves room in Tokens for one from each match to come.
func (t *Tracker) emit(item kernel.Item) {
	if b := t.b; t.writes {
		b.Tokens[t.Token] = item
		if len(b.Tokens)-t.Token < len(b.Matches)-t.Match+2 {
			b.Tokens = append(b.Tokens, kernel.Item{})
		}
	}
	t.Token++
}

// insert makes a token that stands at x, and has the given text.
func (t *Tracker) insert(code uint16, x source.Extent, text string) {
	b := t.b
	start := int(x.Start) - b.Base
	if x.Chunk == b.Chunk && 0 <= start && start < min(len(b.Text), math.MaxUint16) && x.Text() == text {
		t.emit(kernel.Item{Code: code, Start: uint16(start), Len: uint32(len(text))})
		return
	}
	if t.writes {
		b.Far = append(b.Far, Far{t.Token, x, text})
	}
	t.emit(kernel.Item{Code: code})
}

// beforeEOF returns the empty extent at which to insert tokens for the end of input. That is the
// start of the EOF match, which may have text that an action joined to it, or its end if the match
// is skipped.
func (t *Tracker) beforeEOF(item kernel.Item, role machine.Role) source.Extent {
	at := int(item.Len) * bit(role, machine.Skipped)
	return t.b.Extent(item).Sub(at, at)
}

// fault notes an error, and reports whether to go on.
func (t *Tracker) fault(x source.Extent, err error) bool {
	if t.writes {
		t.b.Faults = append(t.b.Faults, Fault{t.Match, x, err})
	}
	return t.lenient && err != ErrUndecided
}

// lineBreak is strings.IndexAny(text, "\r\n"), without its cost for a short text.
func lineBreak(text string) int {
	for i := range len(text) {
		if text[i] == '\n' || text[i] == '\r' {
			return i
		}
	}
	return -1
}
