// Package scan runs compiled rules over a reader or a string.
//
// Programs get a [Scanner] from package lexer, which has an alias for each type
// here. This package is where their methods are documented.
package scan

import (
	"errors"
	"iter"

	"github.com/lexer/lexer/internal/setting"
	"github.com/lexer/lexer/scan/internal/layout"
	"github.com/lexer/lexer/scan/internal/match"
)

// A Scanner yields the tokens of one input. It is not safe for concurrent use,
// though its tokens are. A copy of a Scanner is the same scan, as a copy of a
// pointer would be: to come back to a place, use Mark.
//
// An action, a Recover function or a reader may call Token, State and Err. If it
// tries to move the scanner, or if it panics, the scan ends with an error.
type Scanner[K comparable] struct{ c *core[K] }

// A core is a scan: a cursor over a queue of batches, which it fills from the
// layers below.
//
//	behind -> batch -> ... -> last | engine and lines
//	           ^ cursor
//
// Only Peek makes the queue longer than one batch. If batch is nil, the current
// token stands alone, and the layers below stand right after it.
type core[K comparable] struct {
	cursor[K]
	batch  *batch[K]
	last   *batch[K]
	behind *batch[K] // the one before batch, if a Mark may return to it
	spare  *batch[K] // a list, for reuse
	lone   lone[K]

	program *Program[K]
	actor   *actor[K] // nil if the rules have no action

	busy     bool  // the scanner is moving, and may be in the caller's code
	broken   bool  // that code has tried to move it, or has panicked
	ended    bool  // Next has returned false
	marked   bool  // there may be a Mark to return to
	peeking  bool  // batches are being made for Peek
	sawError bool  // Peek has met stop, and that is an error
	probing  bool  // matches are being looked at, and will be made again
	err      error // why the scan has ended, unless at the end of input

	// Where the layers below stand, which is after last.
	engine   match.Engine
	lines    *layout.Cursor // nil if matches are tokens as they are
	stop     error          // why there will be no more batches: io.EOF or an *Error
	reported *report        // in the list of those made, one that is not ahead of here
	resumed  *snapshot      // if nothing has been scanned since Resume
	pending  *pending[K]    // what has turned up since the last token
	pace     pace

	peeked  *peeked[K]
	options setting.Scan[*Error, Snapshot]
}

var errZeroScanner = errors.New("the Scanner is a zero value: get one from a Lexer's Scan or ScanString")

// Next advances to the next token. It returns false at the end of input and
// after an error, which Err then reports.
func (s *Scanner[K]) Next() bool {
	return inline(func() bool {
		c := s.c
		if c == nil {
			return false
		}
		c.at += itemSize
		return c.at < c.limit || c.overrun()
	})
}

// overrun is the rest of Next, for when that has moved the cursor to its limit.
func (c *core[K]) overrun() bool {
	c.at -= itemSize
	if c.actFor(false) {
		c.at += itemSize
		return true
	}
	return c.advance()
}

// Token returns the current token: the one that Next, Accept or Expect last
// advanced to. Once the scan has ended it is empty and of the zero kind, and stands
// at the end of input or at the error.
func (s *Scanner[K]) Token() Token[K] {
	c := s.c
	if c == nil {
		return Token[K]{}
	}
	// Not c.token: a token with a string kind does not fit in registers, and each
	// function that returned it would copy it once more.
	kind, text := c.parts(0)
	return Token[K]{kind, text, c.chunk}
}

// Err returns the error that ended the scan, or nil if none has. It is an
// [*Error] unless the rules failed to compile.
//
// It also returns an error that Peek, Accept or Expect has met right after the
// current token. The scan has not ended then, and a state switch may avoid it.
func (s *Scanner[K]) Err() error {
	switch c := s.c; {
	case c == nil:
		return errZeroScanner
	case !c.ended && !c.busy && c.sawError && !c.tokensAhead():
		return c.stop
	default:
		return c.err
	}
}

// All yields the remaining tokens, and then the error, if the scan ends in one.
func (s *Scanner[K]) All() iter.Seq2[Token[K], error] {
	return func(yield func(Token[K], error) bool) {
		for s.Next() {
			if !yield(s.Token(), nil) {
				return
			}
		}
		if err := s.Err(); err != nil {
			yield(Token[K]{}, err)
		}
	}
}
