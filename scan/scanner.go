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
	cursor
	batch[K] // holds the current token
	engine

	program *Program[K]
	table   *blockTable[K] // of the latest block
	live    bool           // Next has not returned false
	err     error          // why it has

	// Storage for a batch of one.
	oneItem [1]kernel.Item
	oneKind [1]K

	// Allocated on first use.
	actor  *actor[K]
	ahead  *lookahead[K]
	routed *blockTable[K] // for the route
}

// A batch is a run of tokens from one chunk, after each of which the engine's
// start state and stack are the same. So only the first can have switched state.
type batch[K comparable] struct {
	items []kernel.Item
	kinds []K    // by code
	text  string // of the chunk, from where the items count
	base  int    // that place, unless the batch is alone
	chunk *source.Chunk

	origin origin
	role   machine.Role // alone: Skipped, EOF or else Code
}

// An origin says what made a batch.
type origin uint8

const (
	alone     origin = iota // one token; the engine stands right after it
	fromPlain               // the codes are rules
	fromBlock               // the codes are those of Scanner.table
)

func (b *batch[K]) token(i int) Token[K] {
	item := b.items[i]
	return Token[K]{b.kinds[item.Code], b.text[item.Start:item.End()], b.chunk}
}

// end returns where in its chunk the i'th token ends, unless b is alone.
func (b *batch[K]) end(i int) int { return b.base + b.items[i].End() }

// rule returns the rule of the i'th token of b, the engine's last batch, unless
// that is alone.
func (s *Scanner[K]) rule(b *batch[K], i int) int {
	if b.origin == fromBlock {
		return s.table.Meanings[b.items[i].Code].Rule
	}
	return int(b.items[i].Code)
}

// hold makes b a batch of the one token t.
func (s *Scanner[K]) hold(b *batch[K], t Token[K]) {
	s.oneItem[0], s.oneKind[0] = kernel.Item{Len: uint32(len(t.Text))}, t.Kind
	b.origin, b.role = alone, machine.Code
	b.items, b.kinds, b.text, b.chunk = s.oneItem[:], s.oneKind[:], t.Text, t.chunk
}

// holdCurrent makes t the current token, and the last of the batch.
func (s *Scanner[K]) holdCurrent(t Token[K]) {
	s.hold(&s.batch, t)
	s.seek(0)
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
	if s.origin == fromBlock && len(s.table.Turns) > 0 { // the next run is most likely in the same block
		if items := s.takeRun(); len(items) > 0 {
			s.items = items
			s.seek(0)
			return
		}
	}
	switch s.at -= itemSize; {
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

// fillQuickly puts the next tokens in b, if the block engine or the plain loop
// can find them. It runs none of the caller's code. Even if it returns false, the
// items that b had may be overwritten.
func (s *Scanner[K]) fillQuickly(b *batch[K]) bool {
	if s.stop != nil || s.held != 0 || s.options.Engine == setting.Careful || s.actor != nil && (len(s.actor.owed) > 0 || s.replaying()) {
		return false
	}
	last := s.cues
	if s.due() {
		s.found.outcome = 0
		if ok := s.fillFromBlock(b); ok || s.stop != nil {
			return ok
		}
		if s.pace.chunk != nil && s.table.Covers(s.start) {
			last = allRules // the block may go on after one token
		}
	}
	base := s.pos
	n := s.plain(last)
	if n == 0 {
		return false
	}
	b.items, b.kinds = s.plainItems[:n], s.program.kinds
	b.text, b.base, b.chunk, b.origin = s.in.Text[base:], base, s.in.Chunk, fromPlain
	return true
}

// fillSlowly puts the next tokens in b once fillQuickly has failed to. It returns
// false if there are none, and s.stop then says why.
func (s *Scanner[K]) fillSlowly(b *batch[K]) bool {
	if s.actor != nil && s.pay(b) {
		return true
	}
	for s.stop == nil {
		if s.step(b) || s.fillQuickly(b) {
			return true
		}
	}
	return false
}
