// Package source buffers a scanner's input, and knows the line and column of
// every byte in it.
package source

import (
	"strings"
	"sync"
	"sync/atomic"
	"unicode/utf8"

	"github.com/lexer/lexer/internal/setting"
)

// A Chunk is a piece of the input. Bytes are added to it but never changed, so
// a token's text is a slice of its chunk, and needs no copy. A reader's chunk refers
// to no other, so a token that is kept holds only its own.
//
// Tokens travel between goroutines while the scanner still fills their chunk.
// The methods of a Chunk are safe for that.
//
// Invariant: filled <= len(text), and text[:filled] never changes. The fields line and column are
// valid only when before is nil.
type Chunk struct {
	anchor Anchor // first, for Where
	text   string // the whole buffer; only text[:filled] is valid

	filled  uint32        // never shrinks; atomic once another goroutine may have the chunk
	located atomic.Uint32 // the groups for all indices below this are stored, and never change
	groups  *group        // the first of an array; a slice would take a Chunk over 128 bytes
	plain   atomic.Uint32 // if not 0, text[i] is at line and column+i for each i below this; see findLine
	lfNext  atomic.Bool   // the chunk is full, ends with CR, and LF comes next

	Filename     string
	Offset       int64 // of text[0] in the input
	line, column int   // of text[0]; see origin
	unit         setting.Unit
	marked       bool // the input may start with a byte order mark
	first        bool // the chunk starts the input
	last         bool // the chunk was known to end the input when it was made

	before atomic.Pointer[Chunk] // the previous chunk, until origin has counted its lines
	mu     sync.Mutex            // held to set line and column, and to add groups
}

// init points c's own anchor at c, and returns c.
func (c *Chunk) init() *Chunk {
	c.anchor.chunk = c
	return c
}

// A Span is a chunk's text from Start up to End.
type Span struct{ Start, End uint32 }

func (c *Chunk) valid() string { return c.text[:atomic.LoadUint32(&c.filled)] }

// context is how much text a chunk keeps from before the current token, to show
// with an error. It is also what ^ looks back into.
const context = 256

// cut returns the index, about context bytes before keep, from which c's successor repeats c's
// text. The index is not inside a character.
func (c *Chunk) cut(keep int) int {
	at := max(keep-context, 0)
	for i := at; i > 0 && i > at-utf8.UTFMax; i-- {
		if utf8.RuneStart(c.text[i]) {
			return i
		}
	}
	if at < utf8.UTFMax {
		return 0
	}
	return at
}

// successor returns a chunk, without text yet, that starts at c.text[cut].
func (c *Chunk) successor(cut int) *Chunk {
	next := c.from(cut)
	next.before.Store(c)
	return next
}

// from returns a chunk that starts at c.text[cut], without text, line or column.
func (c *Chunk) from(cut int) *Chunk {
	next := new(Chunk).init()
	next.Filename, next.Offset = c.Filename, c.Offset+int64(cut)
	next.unit, next.marked, next.first = c.unit, c.marked, c.first && cut == 0
	return next
}

// Line returns the parts of the line before and after text[at], each of at most limit bytes and as
// far as c holds them. The booleans say whether the line goes on beyond each part.
func (c *Chunk) Line(at, limit int) (before, after string, moreBefore, moreAfter bool) {
	text := c.valid()
	if at > 0 && at < len(text) && text[at-1:at+1] == "\r\n" {
		at--
	}
	before, after = text[max(at-limit, 0):at], text[at:min(at+limit, len(text))]
	if i := strings.LastIndexAny(before, "\r\n"); i >= 0 {
		before = before[i+1:]
	} else if !c.first || at > len(before) {
		moreBefore = true
		for before != "" && !utf8.RuneStart(before[0]) {
			before = before[1:]
		}
	} else if c.marked {
		before = strings.TrimPrefix(before, bom)
	}
	if i := strings.IndexAny(after, "\r\n"); i >= 0 {
		after = after[:i]
	} else if at+len(after) < len(text) {
		moreAfter = true
		for after != "" && !utf8.RuneStart(text[at+len(after)]) {
			after = after[:len(after)-1]
		}
	}
	return before, after, moreBefore, moreAfter
}
