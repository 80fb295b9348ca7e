// Package layout turns a batch of matches into a batch of tokens. It drops those
// that are not to be delivered, and inserts semicolons or indentation.
//
// What a layout does is written once, a token at a time (see Tracker.step). Each
// also has a loop without branches for the usual matches, which does the same.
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
	Codes // how many there are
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
	Shares   bool // nor will any token be changed, so Tokens can be Matches
	TabWidth int
}

// A Batch is matches, and the tokens that come of them.
type Batch struct {
	Matches []kernel.Item
	Roles   []machine.Role // by code
	Traits  []Trait        // likewise; nil to take every match by a step
	Chunk   *source.Chunk
	Base    int    // in Chunk, where the items count from
	Text    string // from there on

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

// Before returns the number of tokens that were made before coming to a match. That
// must have been used, or be the next after those.
func (b *Batch) Before(match int) int {
	if len(b.before) == 0 {
		return match
	}
	return int(b.before[match])
}

// MatchesFor returns the number of matches that had been come to when the i'th
// token was made.
func (b *Batch) MatchesFor(i int) int {
	if len(b.before) == 0 {
		return min(i+1, len(b.Matches))
	}
	return sort.Search(min(len(b.Matches), len(b.before)-1), func(r int) bool { return int(b.before[r]) > i })
}

// Inserted reports whether the i'th token was made out of nothing.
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

// Unsure puts in list the indices of those among the first len(list) matches whose
// role has that flag, with no branch for each, and returns them.
func (b *Batch) Unsure(list []int32) []int32 {
	roles, n := b.Roles, 0
	for i, item := range b.Matches[:len(list)] {
		*kernel.At(list, n) = int32(i)
		n += bit(*kernel.At(roles, int(item.Code)), machine.Unsure)
	}
	return list[:n]
}

// A Far is a token that its item cannot describe.
type Far struct {
	Index int
	source.Extent
	Text string
}

// A Fault is an error at a match.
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

// Extent returns that of an item of b.
func (b *Batch) Extent(item kernel.Item) source.Extent {
	return b.Chunk.Extent(b.Base+int(item.Start), b.Base+item.End())
}

// A Tracker is a place in a batch, and the layout's state there.
type Tracker struct {
	State
	Match, Token int // how many of each come before it

	rules   *Rules
	b       *Batch
	levels  *[levelCache]*level // see enter
	writes  bool                // it fills b, rather than going over it again
	lenient bool                // it goes on after a fault
}

// Start puts c at the start of b, to go over it again, and leaves its state as it is.
func (c *Tracker) Start(rules *Rules, b *Batch) {
	c.Match, c.Token, c.rules, c.b, c.writes, c.lenient = 0, 0, rules, b, false, true
}

// Run fills in the tokens of b, and returns the number of matches that it has used.
// It stops before one that has a fault; if lenient, only for ErrUndecided.
func (c *Tracker) Run(rules *Rules, b *Batch, lenient bool) int {
	c.Match, c.Token, c.rules, c.b, c.writes, c.lenient = 0, 0, rules, b, true, lenient
	c.run()
	c.b = nil
	return c.Match
}

func (c *Tracker) run() {
	b := c.b
	clear(b.Far) // of an earlier run, which stopped at ErrUndecided
	b.Far, b.Faults = b.Far[:0], b.Faults[:0]
	if c.rules.Keeps || c.rules.Style == None && b.Traits != nil && b.keepsAll() {
		c.Match, c.Token, b.before = len(b.Matches), len(b.Matches), b.before[:0]
		if c.rules.Shares {
			b.Tokens = b.Matches
		} else {
			b.Tokens = append(b.Tokens[:0], b.Matches...)
		}
		for i := 0; b.Text == "" && i < len(b.Tokens); i++ {
			c.noteEmpty(i, b.Tokens[i])
		}
		return
	}
	b.Tokens, b.before = resize(b.Tokens, len(b.Matches)+1), resize(b.before, len(b.Matches)+1)
	for c.flush(); c.Match < len(b.Matches); c.flush() {
		switch {
		case b.Traits == nil:
		case c.rules.Style == None:
			c.filter()
		case c.rules.Style == Semicolons && (c.rules.Nests || c.rules.Unless):
			c.nestedSemicolons()
		case c.rules.Style == Semicolons:
			c.usualSemicolons()
		default:
			c.usualLines()
		}
		if c.Match < len(b.Matches) && !c.consume() {
			b.Tokens, b.before = b.Tokens[:b.before[c.Match]], b.before[:c.Match+1]
			return
		}
	}
	b.before[c.Match] = int32(c.Token)
	b.Tokens = b.Tokens[:c.Token]
}

// End adds the match for the end of input to a batch that Run has just used up. No
// bracket may be open.
func (c *Tracker) End(b *Batch, item kernel.Item) {
	c.b, b.Matches, b.Tokens = b, append(b.Matches, item), append(b.Tokens, item)
	if len(b.before) == 0 {
		c.noteEmpty(c.Token, item)
	} else {
		b.Tokens = append(b.Tokens, item) // room, as emit leaves it
		c.consume()
		b.Tokens, b.before = b.Tokens[:c.Token], append(b.before, int32(c.Token))
	}
	c.b = nil
}

// noteEmpty lists the i'th token as far if it is empty, and no text follows to give
// it an address.
func (c *Tracker) noteEmpty(i int, item kernel.Item) {
	if b := c.b; int(item.Start) == len(b.Text) && c.writes {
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

// consume steps until the next match is used up, or has a fault.
func (c *Tracker) consume() bool {
	match := c.Match
	c.b.before[match] = int32(c.Token)
	for c.Match == match {
		if !c.step() {
			return false
		}
	}
	return true
}

// ToToken moves on to right after so many tokens of a batch that has been run.
func (c *Tracker) ToToken(n int) {
	for c.Token < n {
		if !c.flush() {
			c.step()
		}
	}
}

// ToMatch moves on to after so many matches, and all the tokens that they make.
func (c *Tracker) ToMatch(n int) {
	for c.flush(); c.Match < n; c.flush() {
		c.step()
	}
}

// step makes one token, or uses up the next match, or does both. It returns false
// if it stops at a fault instead.
func (c *Tracker) step() bool {
	item := c.b.Matches[c.Match]
	role := c.b.Roles[item.Code]
	switch c.rules.Style {
	case Semicolons:
		return c.semicolons(item, role)
	case Indentation:
		return c.indentation(item, role)
	}
	c.pass(item, role)
	return true
}

// keepsAll reports whether no match is skipped.
func (b *Batch) keepsAll() bool {
	roles := b.Roles
	for _, item := range b.Matches {
		if *kernel.At(roles, int(item.Code))&machine.Skipped != 0 {
			return false
		}
	}
	return true
}

// filter is the loop for no layout.
func (c *Tracker) filter() {
	matches, tokens, before, traits := c.b.Matches, c.b.Tokens, c.b.before[:len(c.b.Matches)], c.b.Traits
	n := 0
	for i := range matches {
		before[i] = int32(n)
		kernel.Pack(&matches[i]).Unpack(kernel.At(tokens, n))
		n += int(kernel.At(traits, int(matches[i].Code)).kept)
	}
	c.Match, c.Token = len(matches), n
}

// bit returns 1 if role has the one flag, and otherwise 0.
func bit(role, flag machine.Role) int { return int(role / flag & 1) }

// pass uses up a match, and makes a token of it unless it is skipped.
func (c *Tracker) pass(item kernel.Item, role machine.Role) {
	c.Match++
	if role&machine.Skipped == 0 {
		c.noteEmpty(c.Token, item)
		c.emit(item)
	}
}

// emit makes a token. It leaves room in Tokens for one from each match to come.
func (c *Tracker) emit(item kernel.Item) {
	if b := c.b; c.writes {
		b.Tokens[c.Token] = item
		if len(b.Tokens)-c.Token < len(b.Matches)-c.Match+2 {
			b.Tokens = append(b.Tokens, kernel.Item{})
		}
	}
	c.Token++
}

// insert makes a token that stands at x, and has the given text.
func (c *Tracker) insert(code uint16, x source.Extent, text string) {
	b := c.b
	start := int(x.Start) - b.Base
	if x.Chunk == b.Chunk && 0 <= start && start < min(len(b.Text), math.MaxUint16) && x.Text() == text {
		c.emit(kernel.Item{Code: code, Start: uint16(start), Len: uint32(len(text))})
		return
	}
	if c.writes {
		b.Far = append(b.Far, Far{c.Token, x, text})
	}
	c.emit(kernel.Item{Code: code})
}

// beforeEOF returns where to insert tokens for the end of input: before its token,
// which may have text that an action joined to it, or after that if it is skipped.
func (c *Tracker) beforeEOF(item kernel.Item, role machine.Role) source.Extent {
	at := int(item.Len) * bit(role, machine.Skipped)
	return c.b.Extent(item).Sub(at, at)
}

// fault notes an error, and reports whether to go on.
func (c *Tracker) fault(x source.Extent, err error) bool {
	if c.writes {
		c.b.Faults = append(c.b.Faults, Fault{c.Match, x, err})
	}
	return c.lenient && err != ErrUndecided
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
