// Package scan runs compiled rules over a reader or a string.
//
// Programs get a [Scanner] from package lexer, which has an alias for each type
// here. This package is where their methods are documented.
package scan

import (
	"iter"

	"github.com/lexer/lexer/internal/fault"
)

// A Scanner yields the tokens of one input. It is not safe for concurrent use,
// though its tokens are. A copy of a Scanner is the same scan, as a copy of a
// pointer would be: to come back to a place, use Mark.
//
// An action, a Recover function or a reader may call Token, State and Err. If it
// tries to move the scanner, or if it panics, the scan ends with an error.
type Scanner[K comparable] struct{ c *core[K] }

// A core is all that a Scanner allocates for itself. The rest of a scan is in its queue, which
// it borrows from the program, and returns at the end of input.
//
// Invariant. If queue is nil, the cursor shows an empty token at the end of input, with a
// limit of 0, and start, maxDepth and recoverAll are all that wake needs besides.
type core[K comparable] struct {
	cursor[K]
	program *Program[K]
	queue   *queue[K] // nil once it has been returned: see release
	action  Action[K] // not in the queue, for the caller may keep it

	ended             bool  // Next has returned false
	usedData, usedPos bool  // an action has called these: see Splicer.Uses
	start             int32 // the start state after the current token, if that is in no batch

	// The options that a switch still needs when the queue has been returned.
	maxDepth   int
	recoverAll func(*Error)
}

var errZeroScanner = fault.Misuse("the Scanner is a zero value: get one from a Lexer's Scan or ScanString")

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

// overrun is the slow path of Next, which has moved the cursor onto its limit.
func (c *core[K]) overrun() bool {
	c.at -= itemSize
	switch q := c.queue; {
	case q == nil:
		c.kinds, c.ended = &c.program.zero, true
		return false
	case q.actNext(false):
		c.at += itemSize
		return true
	default:
		return q.advanceQuickly()
	}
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
	return Token[K]{kind, text, c.anchor}
}

// Err returns the error that ended the scan, or nil if none has. It is an
// [*Error] unless the rules failed to compile.
//
// It also returns an error that Peek, Accept or Expect has met right after the
// current token. The scan has not ended then: if the parser switches to a state in
// which that text is valid, the error goes away.
func (s *Scanner[K]) Err() error {
	switch c := s.c; {
	case c == nil:
		return errZeroScanner
	case c.queue == nil:
		return nil
	default:
		return c.queue.knownError()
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
