package scan

import (
	"math"

	"github.com/lexer/lexer/scan/internal/kernel"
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

// fillFromBlock puts the next tokens in b, if the block engine can find them.
func (s *Scanner[K]) fillFromBlock(b *batch[K]) bool {
	p := &s.pace
	for {
		if p.chunk != nil && (p.chunk != s.in.Chunk || s.pos < p.block.Start || s.pos >= p.block.End) {
			s.settle()
		}
		if p.chunk == nil && !s.scanBlock() {
			return false
		}
		from := s.pos
		if items := s.takeRun(); len(items) > 0 {
			b.items, b.kinds = items, s.table.kinds
			b.text, b.base, b.chunk, b.origin = s.in.Text[p.block.Start:], p.block.Start, s.in.Chunk, fromBlock
			return true
		}
		if s.pos == from || s.stop != nil {
			p.gain -= costOfMiss
			return false
		}
	}
}

// takeRun moves over the block's next run of tokens, if it has one from e.pos on,
// and returns those to deliver. If the first switches state, it makes the switch.
func (e *engine) takeRun() []kernel.Item {
	block, from := e.pace.block, e.pos
	items, first, after := block.Take(from, e.start)
	if first.Switches {
		e.pos = block.Start + int(items[0].Start)
		end := e.pos + int(items[0].Len)
		if !e.follow(e.m.Rules[first.Rule].Switches, e.pos, end) {
			return nil
		}
		if e.start != first.To {
			items, after = items[:1], end
		}
		if first.Dropped {
			items = items[1:]
		}
	}
	e.pace.credit(after-from, len(items))
	e.pos = after
	return items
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
	if s.table = s.routeTable(); s.table == nil {
		s.table = s.program.table(s.start, demand)
	}
	if s.table == nil {
		p.retry = s.offset() + lanes.Size
		return false
	}
	if p.block == nil {
		p.block = lanes.NewBlock()
	}
	s.table.Expect(demand)
	p.block.Scan(s.table.Table, s.in.Text, s.pos, s.start, s.place(s.pos))
	s.count(p.block.Scanned + p.block.Repaired)
	p.chunk = s.in.Chunk
	p.gain = -costOfBlock - p.block.Scanned*costOfByte - p.block.Repaired*costOfRepair
	return true
}
