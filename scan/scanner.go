// Package scan runs compiled rules over a reader or a string.
//
// Programs get a [Scanner] from package lexer, which has an alias for each type
// here. This package is where their methods are documented.
package scan

import (
	"errors"
	"io"
	"iter"

	"github.com/lexer/lexer/scan/internal/kernel"
	"github.com/lexer/lexer/scan/internal/source"
)

// A Scanner yields the tokens of one input. It is not safe for concurrent use,
// though its tokens are.
type Scanner[K comparable] struct {
	cursor
	batch[K] // holds the current token
	engine

	program *Program[K]
	table   *blockTable[K] // of the latest block
	live    bool           // Next has not returned false
	noRoute bool           // the table for one was too large
	err     error          // why it has

	// Storage for a batch of one.
	oneItem [1]kernel.Item
	oneKind [1]K

	// Allocated on first use.
	actor  *actor[K]
	ahead  *lookahead[K]
	routed *blockTable[K] // for the route
}

// Next advances to the next token. It returns false at the end of input and
// after an error, which Err then reports.
func (s *Scanner[K]) Next() bool {
	// This is just small enough to inline, and compiles to two plain branches.
	if s.at += itemSize; s.at >= s.limit {
		s.refill()
	}
	return s.live
}

// Err returns the error that ended the scan, or nil if none has. It is an
// [*Error] unless the rules failed to compile.
//
// It also returns an error that Peek, Accept or Expect has met right after the
// current token. The scan has not ended then, and a state switch may avoid it.
func (s *Scanner[K]) Err() error {
	if s.live && s.isAhead() && s.ahead.first == len(s.ahead.queue) && s.stop != io.EOF {
		return s.stop
	}
	return s.err
}

// All yields the remaining tokens, and then the error, if the scan ends in one.
func (s *Scanner[K]) All() iter.Seq2[Token[K], error] {
	return func(yield func(Token[K], error) bool) {
		for s.Next() {
			if !yield(s.Token(), nil) {
				return
			}
		}
		if s.err != nil {
			yield(Token[K]{}, s.err)
		}
	}
}

// Collect returns the remaining tokens. With an error, it returns those that
// came before it.
func (s *Scanner[K]) Collect() ([]Token[K], error) {
	var tokens []Token[K]
	for s.Next() {
		tokens = append(tokens, s.Token())
	}
	return tokens, s.err
}

// refill is the rest of Next, for when the batch is used up.
func (s *Scanner[K]) refill() {
	// With turns, the next run is most likely in the same block. While the batch is
	// from a block, the scan is live, nothing is ahead, and no action has run since.
	if s.origin == fromBlock && len(s.table.Turns) > 0 {
		if items := s.takeRun(); len(items) > 0 {
			s.items = items
			s.seek(0)
			return
		}
	}
	s.at -= itemSize // back to the current token
	switch {
	case !s.live:
	case s.isAhead():
		if !s.nextAhead() {
			s.finish(s.stop)
		}
	default:
		if current := s.Token(); !s.fillQuickly(&s.batch) {
			// The caller's code may run now, and may ask for the current token.
			if s.holdCurrent(current); !s.fillSlowly(&s.batch) {
				s.finish(s.stop)
			}
		}
		s.seek(0)
	}
}

// finish ends the scan, for the reason given.
func (s *Scanner[K]) finish(reason error) {
	s.holdCurrent(s.endToken(reason))
	if s.live = false; reason != io.EOF {
		s.err = reason
	}
	if s.ahead != nil {
		s.ahead.rest()
	}
	s.pace.release()
}

// endToken returns what stands in for a token once the scan has stopped.
func (s *Scanner[K]) endToken(reason error) Token[K] {
	if reason == io.EOF {
		return Token[K]{Text: s.in.Chunk.End(), chunk: s.in.Chunk}
	}
	if e, ok := errors.AsType[*Error](reason); ok && e.chunk != nil {
		return Token[K]{chunk: e.chunk.Pin(source.Span{Start: uint32(e.at), End: uint32(e.at)})}
	}
	return Token[K]{}
}
