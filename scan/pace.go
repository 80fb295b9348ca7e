package scan

import (
	"math"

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
	start int           // and in which start state
	gain  int           // over the plain loop, so far
	retry int64         // the offset at which to scan the next block
	wait  int           // bytes to wait after the next loss
	eager bool          // never wait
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
	longestWait   = 1 << 20
)

// due reports whether the block engine has anything to offer at offset.
func (p *pacer) due(offset int64) bool { return p.chunk != nil || offset >= p.retry }

// covers reports whether the block has tokens of the given start state.
func (p *pacer) covers(start int) bool { return p.chunk != nil && p.start == start }

// credit adds bytes and tokens that the block has delivered to its account.
func (p *pacer) credit(bytes, tokens int) { p.gain += bytes*savedByByte + tokens*savedByToken }

// settle closes the block's account.
func (p *pacer) settle() {
	if p.eager {
		p.retry = p.chunk.Offset + int64(p.block.Start) + 1
	} else if p.gain < 0 {
		p.retry = p.chunk.Offset + int64(p.block.Start+p.block.Scanned+p.wait)
		p.wait = min(4*p.wait+lanes.Size, longestWait)
	} else {
		p.wait /= 4
	}
	p.chunk = nil
}

func (p *pacer) release() {
	if p.block != nil {
		p.block.Free()
		p.block, p.chunk = nil, nil
	}
}

// fillFromBlock is fill, by the block engine.
func (s *Scanner[K]) fillFromBlock(b *batch[K]) bool {
	p := &s.pace
	for {
		if p.chunk != nil && (p.chunk != s.in.Chunk || s.pos < p.block.Start || s.pos >= p.block.End) {
			p.settle()
		}
		if p.chunk == nil && !s.scanBlock() || p.start != s.start {
			return false
		}
		spans, codes, after := p.block.Take(s.pos)
		p.credit(after-s.pos, len(spans))
		p.gain -= costOfTake
		if s.pos = after; len(spans) > 0 {
			t := &s.program.tables[s.start]
			b.i, b.n, b.spans, b.codes, b.kinds = 0, len(spans), spans, codes, t.kinds
			b.text, b.chunk, b.origin = s.in.Text, s.in.Chunk, fromBlock
			return true
		}
		if s.pos < p.block.End {
			return false
		}
	}
}

// scanBlock scans a block at s.pos, if that is worth trying.
func (s *Scanner[K]) scanBlock() bool {
	p := &s.pace
	if s.offset() < p.retry {
		return false
	}
	if left := len(s.in.Text) - s.pos; left == 0 || left < shortestBlock && !p.eager {
		p.retry = s.offset() + int64(left)
		return false
	}
	demand := int64(min(len(s.in.Text)-s.pos, lanes.Size))
	if p.eager {
		demand = math.MaxInt32
	}
	t := s.program.table(s.start, demand)
	if t == nil {
		p.retry = s.offset() + lanes.Size
		return false
	}
	if p.block == nil {
		p.block = lanes.NewBlock()
	}
	p.block.Scan(t, s.in.Text, s.pos, s.place(s.pos))
	s.count(p.block.Scanned + p.block.Repaired)
	p.chunk, p.start = s.in.Chunk, s.start
	p.gain = -costOfBlock - p.block.Scanned*costOfByte - p.block.Repaired*costOfRepair
	return true
}
