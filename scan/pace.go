package scan

import (
	"math"

	"github.com/lexer/lexer/scan/internal/lanes"
	"github.com/lexer/lexer/scan/internal/source"
)

// A pacer decides when to use the block engine.
//
// A block holds the tokens of one start state, so where states take turns, each
// has its own block over the same text. The pacer keeps an account of each block.
// After one that lost to the plain loop, its state waits, four times as long each
// time. So input that suits blocks badly costs little more than the plain loop.
type pacer struct {
	tracks []track // by start state; nil until there is enough text for a block
	blocks int     // how many of them have one
	eager  bool    // never wait
	off    bool
}

type track struct {
	block *lanes.Block  // nil once it is used up
	chunk *source.Chunk // that block was scanned from
	gain  int           // over the plain loop, so far
	left  int64         // bytes for the plain loop to scan in this state before the next block
	wait  int           // what left will be after the next loss
}

// Rough costs in cycles. Only their ratios matter.
const (
	costOfBlock  = 500
	costOfByte   = 2
	costOfRepair = 7  // a byte
	costOfTake   = 60 // handing over a run of tokens
	savedByByte  = 5
	savedByToken = 16

	shortestBlock = 1 << 10
	firstWait     = 4 << 10 // for a state other than the one that the first block is for
	longestWait   = 1 << 20
	mostBlocks    = 4 // with more, stepping through them all costs what the plain loop does
)

// due reports whether the block engine may have anything to offer in a state.
func (p *pacer) due(start int) bool {
	if start < len(p.tracks) {
		return p.tracks[start].left <= 0
	}
	return !p.off
}

// covers reports whether a state has a block.
func (p *pacer) covers(start int) bool { return start < len(p.tracks) && p.tracks[start].block != nil }

// pass notes that the plain loop has scanned so many bytes in a state.
func (p *pacer) pass(start, bytes int) {
	if start < len(p.tracks) {
		p.tracks[start].left -= int64(bytes)
	}
}

// credit adds bytes and tokens that a state's block has delivered to its account.
func (p *pacer) credit(start, bytes, tokens int) {
	p.tracks[start].gain += bytes*savedByByte + tokens*savedByToken
}

// settle frees t's block, and closes its account.
func (p *pacer) settle(t *track) {
	if t.left = 0; t.gain < 0 && !p.eager {
		t.left, t.wait = int64(t.wait), min(4*t.wait+lanes.Size, longestWait)
	} else {
		t.wait /= 4
	}
	t.block.Free()
	t.block, t.chunk = nil, nil
	p.blocks--
}

// release frees every block.
func (p *pacer) release() {
	for i := 0; p.blocks > 0; i++ {
		if t := &p.tracks[i]; t.block != nil {
			p.settle(t)
		}
	}
}

// usedUp reports whether t has a block that the scanner is outside of.
func (e *engine) usedUp(t *track) bool {
	return t.block != nil && (t.chunk != e.in.Chunk || e.pos < t.block.Start || e.pos >= t.block.End)
}

// fillFromBlock puts the next tokens in b, if the block engine can find them.
func (s *Scanner[K]) fillFromBlock(b *batch[K]) bool {
	p := &s.pace
	if p.tracks == nil && !s.layTracks() {
		return false
	}
	for t := &p.tracks[s.start]; ; {
		if s.usedUp(t) {
			p.settle(t)
		}
		if t.block == nil && !s.scanBlock(t) {
			return false
		}
		items, after := t.block.Take(s.pos)
		p.credit(s.start, after-s.pos, len(items))
		t.gain -= costOfTake
		moved := after > s.pos
		if s.pos = after; len(items) > 0 {
			b.items, b.kinds = items, s.program.tables[s.start].kinds
			b.text, b.base, b.chunk, b.origin = s.in.Text[t.block.Start:], t.block.Start, s.in.Chunk, fromBlock
			return true
		}
		if s.pos < t.block.End || !moved {
			return false
		}
	}
}

// enoughText reports whether there is enough text ahead for a block.
func (e *engine) enoughText() bool {
	left := len(e.in.Text) - e.pos
	return left >= shortestBlock || left > 0 && e.pace.eager
}

// layTracks makes the tracks, if there is a use for them yet.
func (e *engine) layTracks() bool {
	if !e.enoughText() {
		return false
	}
	e.pace.tracks = make([]track, len(e.m.Starts))
	for start := range e.pace.tracks {
		if start != e.start && !e.pace.eager {
			e.pace.tracks[start].left = firstWait
		}
	}
	return true
}

// scanBlock gives t a block at s.pos, if that is worth trying.
func (s *Scanner[K]) scanBlock(t *track) bool {
	p := &s.pace
	if t.left > 0 || !s.enoughText() {
		return false
	}
	for i := 0; i < len(p.tracks) && p.blocks == mostBlocks; i++ {
		if s.usedUp(&p.tracks[i]) {
			p.settle(&p.tracks[i])
		}
	}
	demand := int64(min(len(s.in.Text)-s.pos, lanes.Size))
	if p.eager {
		demand = math.MaxInt32
	}
	table := s.program.table(s.start, demand)
	if table == nil || p.blocks == mostBlocks {
		t.left = lanes.Size
		return false
	}
	t.block, t.chunk = lanes.NewBlock(), s.in.Chunk
	p.blocks++
	t.block.Scan(table, s.in.Text, s.pos, s.place(s.pos))
	s.count(t.block.Scanned + t.block.Repaired)
	t.gain = -costOfBlock - t.block.Scanned*costOfByte - t.block.Repaired*costOfRepair
	return true
}
