package scan

import (
	"math"

	"github.com/lexer/lexer/scan/internal/kernel"
	"github.com/lexer/lexer/scan/internal/lanes"
)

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
