package scan

import (
	"github.com/lexer/lexer/scan/internal/lanes"
	"github.com/lexer/lexer/scan/internal/source"
)

// A pacer decides when to use the block engine. It keeps an account of each
// block, and after one that lost to the plain loop it waits, four times as
// long each time. So input that suits blocks badly costs little more than the
// plain loop.
type pacer struct {
	block *lanes.Block
	chunk *source.Chunk // that block was scanned from; nil once it is used up
	gain  int           // over the plain loop, so far
	retry int64         // the offset at which to scan the next block
	wait  int           // bytes to wait after the next loss
	eager bool          // never wait
}

// Rough costs in cycles. Only their ratios matter.
const (
	costOfBlock  = 500
	costOfByte   = 2
	costOfRepair = 7   // a byte
	costOfMiss   = 120 // leaving the block for the plain loop
	savedByByte  = 5
	savedByToken = 16

	shortestBlock = 1 << 10
	longestWait   = 1 << 20
)

// due reports whether the block engine may have anything to offer at e.pos.
func (e *engine) due() bool {
	if e.pace.chunk != nil {
		return e.found.outcome == 0
	}
	return e.offset() >= e.pace.retry
}

// credit adds bytes and tokens that the block has delivered to its account.
func (p *pacer) credit(bytes, tokens int) { p.gain += bytes*savedByByte + tokens*savedByToken }

func (p *pacer) release() {
	if p.block != nil {
		p.block.Free()
		p.block, p.chunk = nil, nil
	}
}

// settle closes the block's account.
func (s *Scanner[K]) settle() {
	p := &s.pace
	if p.eager {
		p.retry = p.chunk.Offset + int64(p.block.Start) + 1
	} else if p.gain < 0 {
		s.reroute(p.wait)
		p.retry = p.chunk.Offset + int64(p.block.Start+p.block.Scanned+p.wait)
		p.wait = min(4*p.wait+lanes.Size, longestWait)
	} else {
		p.wait /= 4
	}
	p.chunk = nil
}
