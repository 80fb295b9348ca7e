package scan

import (
	"github.com/lexer/lexer/internal/machine"
	"github.com/lexer/lexer/internal/setting"
	"github.com/lexer/lexer/regex"
	"github.com/lexer/lexer/scan/internal/kernel"
	"github.com/lexer/lexer/scan/internal/source"
)

// An engine is the part of a Scanner that finds matches, and knows no kinds.
// It may be some tokens ahead of the caller.
//
// It has three ways to find them, each slower and more general than the last:
// the block engine (block.go), the plain loop (plain.go), and the careful loop
// (careful.go), which alone reads. They find the same tokens.
type engine struct {
	m       *machine.Machine
	loops   func() loops
	in      source.Input
	options setting.Scan[*Error]

	pos   int    // in in.Text: where the next match starts
	start int    // the start state
	stack *frame // the states to pop back to
	spare *frame // frames to reuse
	found match  // the match at pos, if the plain loop has left one
	stop  error  // why there are no more matches: io.EOF or an *Error

	held     int     // bytes before pos that belong to the token being made
	reported *report // in the list of those made, one at or before pos
	failures *memo   // nil but after backing up a long way
	pace     pacer
	route    *route // nil but while switches are being watched

	// The rules whose tokens the caller has switched state after. It will likely
	// do so again, so the plain loop does not scan beyond them.
	cues       ruleSet
	plainItems [plainBatch]kernel.Item
}

// A match is what the DFA accepted at some place.
type match struct {
	outcome machine.Outcome // 0 for none
	atEnd   bool            // it also took in the end of input
	length  int             // trailing context included
}

// count adds to the steps that a test is counting.
func (e *engine) count(steps int) {
	if e.options.Steps != nil {
		*e.options.Steps += steps
	}
}

// offset returns e.pos as an offset in the input.
func (e *engine) offset() int64 { return e.in.Chunk.Offset + int64(e.pos) }

// place returns what the anchors see at e.in.Text[pos], which must exist.
func (e *engine) place(pos int) regex.Place {
	if e.in.Chunk.Offset+int64(pos) == int64(e.in.First) {
		return regex.InputStart
	}
	return e.m.Between(e.in.Text[pos-1], e.in.Text[pos])
}

// more extends e.in.Text, or returns false and leaves the reason in e.in.Err.
// Indices into the text change, and e.pos is kept up with them.
func (e *engine) more() bool {
	chunk, offset := e.in.Chunk, e.offset()
	ok := e.in.More(e.pos - e.held)
	e.pos = int(max(offset, int64(e.in.First)) - e.in.Chunk.Offset)
	if e.in.Chunk != chunk {
		e.detachFrames()
	}
	return ok
}

func (e *engine) errorAt(start, end int, cause error) *Error {
	return newError(e.in.Chunk, start, end, e.in.Text[start:end], cause)
}

// readError returns e.in.Err at the place where the input broke off.
func (e *engine) readError() *Error { return e.errorAt(len(e.in.Text), len(e.in.Text), e.in.Err) }
