package match

import (
	"math"

	"github.com/lexer/lexer/regex"
	"github.com/lexer/lexer/scan/internal/kernel"
	"github.com/lexer/lexer/scan/internal/lanes"
	"github.com/lexer/lexer/scan/internal/source"
)

// A pacer decides when to use the block engine. It keeps an account of what each block cost and
// saved. After a block that lost, which means that the plain loop would have been faster, it waits,
// four times as long each time. So input that suits blocks badly costs little more than the plain
// loop.
type pacer struct {
	grid   *lanes.Grid   // of the latest block
	chunk  *source.Chunk // the chunk of the latest block; nil once the block is used up
	learnt *learner      // nil until a block with switches has lost
	retry  int64         // the offset at which to scan the next block
	tried  int64         // 1 + the offset of a match that was left to blocks
	gain   int           // cycles that the latest block has saved over the plain loop so far
	size   int           // of the next block
	wait   int           // bytes to wait after the next loss
	misses int32         // matches in a row that the block did not have
	way    uint8         // how to fill the next batch: usePlain, useBlock or approachBlock
	eager  bool          // never wait after a loss; for tests
}

// never is the retry of a scan that is to have no blocks.
const never = math.MaxInt64

// Rough costs in cycles. Only their ratios matter.
const (
	costOfBlock  = 500
	costOfByte   = 2
	costOfRepair = 7   // for each byte that is run again
	costOfMiss   = 120 // leaving the block for the plain loop
	savedByByte  = 5
	savedByToken = 16

	shortestBlock = 16
	longestWait   = 1 << 20
)

// The ways to fill a batch.
const (
	usePlain = iota
	useBlock
	approachBlock // the scan has gone back to a little before the block
)

// plan returns the way to go on from e.pos, and scans a block if one is due.
func (e *Engine) plan() uint8 {
	p := &e.pacer
	if p.chunk != nil {
		switch ahead := p.chunk.Offset + int64(e.block.Start) - e.offset(); {
		case ahead > 0 && ahead < lanes.Size/4:
			return approachBlock
		case ahead <= 0 && p.chunk == e.in.Chunk && e.pos < e.block.End && p.misses <= mostMisses:
			return useBlock
		}
		e.settle()
	}
	if e.offset() < p.retry || !e.scanBlock() {
		return usePlain
	}
	return useBlock
}

// scanBlock scans a block at e.pos, if that is worth trying, and reports whether
// it found a match.
func (e *Engine) scanBlock() bool {
	p := &e.pacer
	if len(e.in.Text)-e.pos < lanes.Size && e.in.Unread() > 0 {
		e.slide()
	}
	left := len(e.in.Text) - e.pos
	if left < shortestBlock && !p.eager && !e.in.Ended() { // most of the text may be the start of a token
		p.retry = e.offset() + int64(left)
		return false
	}
	demand := int64(min(left, p.size))
	if p.eager {
		demand = math.MaxInt32
	}
	grid := e.chooseGrid(demand)
	if grid == nil {
		p.retry = e.offset() + lanes.Size
		return false
	}
	cost := 0
	if left > kernel.Short {
		grid.Expect(demand)
		cost = costOfBlock
	}
	place := regex.Anywhere
	if e.m.Anchored {
		place = e.place(e.pos)
	}
	e.block.Scan(grid, e.in.Text[:e.pos+min(left, e.options.MaxTokenSize)], left <= e.options.MaxTokenSize && e.in.Ended(), e.pos, p.size, e.start, place)
	e.count(e.block.Scanned + e.block.Repaired)
	p.tried = 1 + e.offset()
	if e.block.End == e.pos && e.block.Scanned == left && left < e.options.MaxTokenSize && e.slide() {
		return e.scanBlock() // with at least twice the text
	}
	p.chunk, p.misses = e.in.Chunk, 0
	p.gain = -cost - e.block.Scanned*costOfByte - e.block.Repaired*costOfRepair
	return e.block.End > e.pos
}

// blocksMayHelp reports whether a block is yet to be tried on the match at e.pos.
func (e *Engine) blocksMayHelp() bool {
	return e.pacer.retry != never && e.pacer.tried != 1+e.offset()
}

// leaveToBlocks ends any wait, for the sake of the long match at e.pos.
func (e *Engine) leaveToBlocks() {
	p := &e.pacer
	p.chunk, p.retry, p.tried, p.size = nil, 0, 1+e.offset(), lanes.Size
}

// slide moves the window on, if the input is a string that goes on beyond it.
func (e *Engine) slide() bool { return e.in.Unread() > 0 && e.More() == nil }

// credit adds bytes and tokens that the block has delivered to its account.
func (p *pacer) credit(bytes, tokens int) { p.gain += bytes*savedByByte + tokens*savedByToken }

// refund takes back the credit for the text that the scan goes back over, from the offset from to
// the earlier offset to. That text has been scanned in vain, or will be credited again.
func (p *pacer) refund(from, to int64) {
	const bytesByToken = 4
	if bytes := int(min(from-to, lanes.Size)); bytes > 0 {
		p.credit(-bytes, -bytes/bytesByToken)
	}
}

// settle closes the latest block's account, and sets the size of the next block and when to scan it.
func (e *Engine) settle() {
	p := &e.pacer
	start := p.chunk.Offset + int64(e.block.Start)
	abandoned := p.misses > mostMisses
	if abandoned { // the next block is likely to go wrong as soon
		p.size = int(min(max(2*(e.offset()-start), kernel.Short), lanes.Size))
	} else {
		p.size = min(2*p.size, lanes.Size)
	}
	switch {
	case p.eager:
		e.replan(math.MaxInt)
		p.retry = start + 1
	case p.gain < 0:
		e.replan(p.wait)
		p.retry = start + int64(p.wait)
		if !abandoned {
			p.retry += int64(e.block.Scanned)
		}
		p.wait = min(4*p.wait+p.size, longestWait)
	default:
		p.wait /= 4
	}
	p.chunk = nil
}
