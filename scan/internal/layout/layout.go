// Package layout turns a batch of matches into a batch of tokens. It drops those
// that are not to be delivered, and inserts semicolons or indentation.
//
// What a layout does is written once, a token at a time (see Cursor.step). Each
// also has a loop without branches for the usual matches, which does the same.
package layout

import (
	"errors"
	"math"
	"sync"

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
	Keeps    bool // there is no layout, and no match in a batch with Traits is skipped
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
	Before []int32 // by match that was used, and then for the end: the tokens made before coming to it
	Far    []Far
	Faults []Fault

	before []int32 // memory for Before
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

// A Cursor is a place in a batch, and the layout's state there.
type Cursor struct {
	State
	Match, Token int // how many of each come before it

	rules   *Rules
	b       *Batch
	levels  *[levelCache]*level // see enter
	writes  bool                // it fills b, rather than going over it again
	lenient bool                // it goes on after a fault
}

// Start puts c at the start of b, and leaves its state as it is.
func (c *Cursor) Start(rules *Rules, b *Batch) {
	c.Match, c.Token, c.rules, c.b, c.writes, c.lenient = 0, 0, rules, b, false, true
}

// Leave makes c let go of b, if it is in that.
func (c *Cursor) Leave(b *Batch) {
	if c.b == b {
		c.b = nil
	}
}

// Run fills in the tokens of c's batch, from its start. It stops before a match
// that has a fault; if lenient, only for ErrUndecided.
func (c *Cursor) Run(lenient bool) {
	b := c.b
	c.writes, c.lenient = true, lenient
	b.Far, b.Faults = b.Far[:0], b.Faults[:0]
	b.Tokens = resize(b.Tokens, len(b.Matches)+1)
	if c.rules.Keeps && b.Traits != nil {
		c.Match, c.Token = len(b.Matches), copy(b.Tokens, b.Matches)
		b.Tokens, b.Before = b.Tokens[:c.Token], counting()[:c.Token+1]
		return
	}
	b.before = resize(b.before, len(b.Matches)+1)
	b.Before = b.before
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
			b.Tokens, b.Before = b.Tokens[:b.Before[c.Match]], b.Before[:c.Match+1]
			return
		}
	}
	b.Before[c.Match] = int32(c.Token)
	b.Tokens = b.Tokens[:c.Token]
}

// Longest is the most matches in a batch with Traits.
const Longest = 2048

var counting = sync.OnceValue(func() (numbers []int32) {
	for i := range int32(Longest + 1) {
		numbers = append(numbers, i)
	}
	return numbers
})

func resize[T any](s []T, n int) []T {
	if cap(s) < n {
		return make([]T, n, n+n/8)
	}
	return s[:n]
}

// consume steps until the next match is used up, or has a fault.
func (c *Cursor) consume() bool {
	match := c.Match
	c.b.Before[match] = int32(c.Token)
	for c.Match == match {
		if !c.step() {
			return false
		}
	}
	return true
}

// ToToken moves on to right after so many tokens of a batch that has been run.
func (c *Cursor) ToToken(n int) {
	for c.Token < n {
		if !c.flush() {
			c.step()
		}
	}
}

// ToMatch moves on to after so many matches, and all the tokens that they make.
func (c *Cursor) ToMatch(n int) {
	for c.flush(); c.Match < n; c.flush() {
		c.step()
	}
}

// step makes one token, or uses up the next match, or does both. It returns false
// if it stops at a fault instead.
func (c *Cursor) step() bool {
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

// filter is the loop for no layout.
func (c *Cursor) filter() {
	matches, tokens, before, traits := c.b.Matches, c.b.Tokens, c.b.Before[:len(c.b.Matches)], c.b.Traits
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
func (c *Cursor) pass(item kernel.Item, role machine.Role) {
	c.Match++
	if role&machine.Skipped == 0 {
		c.emit(item)
	}
}

// emit makes a token. It leaves room in Tokens for one from each match to come.
func (c *Cursor) emit(item kernel.Item) {
	if b := c.b; c.writes {
		b.Tokens[c.Token] = item
		if len(b.Tokens)-c.Token < len(b.Matches)-c.Match+2 {
			b.Tokens = append(b.Tokens, kernel.Item{})
		}
	}
	c.Token++
}

// insert makes a token that stands at x, and has the given text.
func (c *Cursor) insert(code uint16, x source.Extent, text string) {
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
func (c *Cursor) beforeEOF(item kernel.Item, role machine.Role) source.Extent {
	at := int(item.Len) * bit(role, machine.Skipped)
	return c.b.Extent(item).Sub(at, at)
}

// fault notes an error, and reports whether to go on.
func (c *Cursor) fault(x source.Extent, err error) bool {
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
