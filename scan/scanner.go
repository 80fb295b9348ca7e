// Package scan runs compiled rules over a reader or a string.
//
// Programs get a [Scanner] from package lexer, which has an alias for each type
// here. This package is where their methods are documented.
package scan

import (
	"errors"
	"io"
	"iter"

	"github.com/lexer/lexer/internal/machine"
	"github.com/lexer/lexer/internal/setting"
	"github.com/lexer/lexer/scan/internal/kernel"
	"github.com/lexer/lexer/scan/internal/source"
)

// A Scanner yields the tokens of one input. It is not safe for concurrent use,
// though its tokens are.
type Scanner[K comparable] struct {
	batch[K] // holds the current token
	engine

	program *Program[K]
	live    bool  // Next has not returned false
	err     error // why it has

	// Storage for a batch of one.
	oneSpan [1]kernel.Span
	oneKind [1]K

	// Allocated on first use.
	actor *actor[K]
	ahead *lookahead[K]
}

// A batch is a run of tokens from one chunk, after each of which the engine's
// start state and stack are the same. So only the first can have switched state.
type batch[K comparable] struct {
	i, n  int // the current token, and the number of them
	spans []kernel.Span
	codes []uint16 // index kinds
	kinds []K
	text  string // what spans index
	chunk *source.Chunk

	origin origin
	role   machine.Role // alone: Skipped, EOF or else Code
}

// An origin says what made a batch.
type origin uint8

const (
	alone     origin = iota // one token; the engine stands right after it
	fromPlain               // the codes are rules
	fromBlock               // the codes are those of the start state's lanes.Table
)

var oneCode = [1]uint16{}

func (b *batch[K]) token(i int) Token[K] {
	span := b.spans[i]
	return Token[K]{b.kinds[b.codes[i]], b.text[span.Start:span.End], b.chunk}
}

// hold makes b a batch of the one token t.
func (s *Scanner[K]) hold(b *batch[K], t Token[K]) {
	s.oneSpan[0], s.oneKind[0] = kernel.Span{End: uint32(len(t.Text))}, t.Kind
	b.i, b.n, b.origin, b.role = 0, 1, alone, machine.Code
	b.spans, b.codes, b.kinds, b.text, b.chunk = s.oneSpan[:], oneCode[:], s.oneKind[:], t.Text, t.chunk
}

// Next advances to the next token. It returns false at the end of input and
// after an error, which Err then reports.
func (s *Scanner[K]) Next() bool {
	// This is just small enough to inline, and compiles to two plain branches.
	if s.i++; s.i >= s.n {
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
	switch {
	case !s.live:
		s.i = 0
	case s.isAhead():
		if !s.nextAhead() {
			s.finish(s.stop)
		}
	default:
		if s.program.acts || s.options.Recover != nil {
			// The caller's functions may ask for the current token while the batch
			// is being overwritten.
			s.hold(&s.batch, s.token(s.i-1))
		}
		if !s.fill(&s.batch) {
			s.finish(s.stop)
		}
	}
}

// finish ends the scan, for the reason given.
func (s *Scanner[K]) finish(reason error) {
	s.hold(&s.batch, s.endToken(reason))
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
		return Token[K]{chunk: e.chunk.Pin(kernel.Span{Start: uint32(e.at), End: uint32(e.at)})}
	}
	return Token[K]{}
}

// fill puts the next tokens in b, by the fastest means that applies. It returns
// false if there are none, and s.stop then says why.
func (s *Scanner[K]) fill(b *batch[K]) bool {
	if s.actor != nil && s.pay(b) {
		return true
	}
	for s.stop == nil {
		if s.held == 0 && !s.replaying() && s.options.Engine != setting.Careful {
			last := s.cues
			if s.found.outcome == 0 && s.pace.due(s.offset()) {
				if s.fillFromBlock(b) {
					return true
				}
				if s.pace.covers(s.start) {
					last = allRules // the block may go on after one token
				}
			}
			if n := s.plain(last); n > 0 {
				if b.origin != fromPlain || b.chunk != s.in.Chunk || len(b.text) != len(s.in.Text) {
					b.spans, b.codes, b.kinds = s.plainSpans[:], s.plainCodes[:], s.program.kinds
					b.text, b.chunk, b.origin = s.in.Text, s.in.Chunk, fromPlain
				}
				b.i, b.n = 0, n
				return true
			}
		}
		if s.stop == nil && s.step(b) {
			return true
		}
	}
	return false
}
