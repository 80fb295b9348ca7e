package scan

import (
	"github.com/lexer/lexer/internal/machine"
	"github.com/lexer/lexer/internal/setting"
	"github.com/lexer/lexer/scan/internal/kernel"
	"github.com/lexer/lexer/scan/internal/source"
)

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

// fillQuickly puts the next tokens in b, if the block engine or the plain loop
// can find them. It runs none of the caller's code. Even if it returns false, the
// items that b had may be overwritten.
func (s *Scanner[K]) fillQuickly(b *batch[K]) bool {
	if s.stop != nil || s.held != 0 || s.options.Engine == setting.Careful || s.actor != nil && (len(s.actor.owed) > 0 || s.replaying()) {
		return false
	}
	last := s.cues
	if s.due() {
		s.found.outcome = 0 // the block may move s.pos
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
	if s.pay(b) {
		return true
	}
	for s.stop == nil {
		if s.step(b) || s.fillQuickly(b) {
			return true
		}
	}
	return false
}
