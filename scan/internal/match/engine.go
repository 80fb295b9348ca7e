// Package match finds the matches of a scan's input, in batches, and follows the
// start state through them. It knows nothing of kinds, actions or layouts, and
// runs none of the caller's code but Read.
//
// It has three ways to find them, each slower and more general than the last:
// the block engine (block.go), the plain loop (plain.go), and the careful loop
// (careful.go), which alone reads. They find the same matches.
package match

import (
	"io"
	"math"

	"github.com/lexer/lexer/internal/machine"
	"github.com/lexer/lexer/internal/setting"
	"github.com/lexer/lexer/regex"
	"github.com/lexer/lexer/scan/internal/kernel"
	"github.com/lexer/lexer/scan/internal/lanes"
	"github.com/lexer/lexer/scan/internal/source"
)

// An Item is a match in a batch. Its code is FirstRule plus its rule.
type Item = kernel.Item

// FirstRule is the code of rule 0. Those below it are for the layers above.
const FirstRule = lanes.FirstRule

// An Engine finds the matches of one input. Set it up with Open.
type Engine struct {
	m       *machine.Machine
	tables  *Tables
	options *setting.Match
	in      source.Input

	pos   int    // in in.Text: where the next match starts
	held  int    // bytes before pos that belong to the token being made
	start int    // the start state
	stack *Frame // the states to pop back to, below those of pushed

	// During Fill, the states that it has pushed and not popped.
	pushed []pushed

	failures *memo   // nil but after backing up a long way
	halts    ruleSet // rules that end a batch: see Switched
	pace     pacer

	stuck int64 // 1 + the offset of a match that the plain loop has left

	// Where a match began that could have gone on at the end of input, or MaxInt64,
	// and where the input ends.
	unfinished, end int64
}

// Open starts e, and returns its input for the caller to open in turn.
func (e *Engine) Open(t *Tables, options *setting.Match) *source.Input {
	e.m, e.tables, e.options, e.unfinished = t.m, t, options, math.MaxInt64
	e.pace.size, e.pace.eager = lanes.Size, options.Engine == setting.Blocks
	if options.Engine >= setting.Plain || options.MaxTokenSize <= lanes.Size { // a block ignores sizes
		e.pace.retry = math.MaxInt64
	}
	return &e.in
}

// Input returns the input, to be looked at.
func (e *Engine) Input() *source.Input { return &e.in }

// A Place is all that an Engine needs to go on from between two matches.
type Place struct {
	Input source.Mark
	Stack *Frame
	Start int
	Held  int
}

// Save sets p to where e stands.
func (e *Engine) Save(p *Place) {
	p.Input, p.Stack, p.Start, p.Held = e.in.Mark(e.pos), e.stack, e.start, e.held
}

// Restore takes e to p.
func (e *Engine) Restore(p *Place) {
	e.pace.refund(e.offset(), p.Input.Extent().Offset())
	e.pos = e.in.Seek(p.Input)
	e.stack, e.start, e.held, e.stuck = p.Stack, p.Start, p.Held, 0
	if e.offset() <= e.unfinished {
		e.unfinished = math.MaxInt64
	}
}

// Fill puts the next matches in items, as many as it can find without reading and
// without error. It leaves out those that nobody wants. It returns their number,
// and the index in the chunk that they count from. It may move on and find none.
//
// If expected is not nil, Fill may go on through switches that the caller is likely
// to make, and appends those to it.
func (e *Engine) Fill(items []Item, expected *[]Expected) (n, base int) {
	switch base = e.pos; e.pace.way {
	case useBlock:
		base = e.pace.block.Start
		n = e.fillFromBlock(items, base, expected)
	case approachBlock:
		n, _ = e.plain(items[:min(len(items), shortBatch)], 0, base, e.halts)
	default:
		n, _ = e.plain(items, 0, base, e.halts)
	}
	e.commit(base)
	return n, base
}

// Lend is Fill without the copy, where a block has nothing but ordinary matches. It
// returns at most so many, or none. They are valid until e next finds any, or Release.
func (e *Engine) Lend(most int) (items []Item, base int) {
	if e.pace.way != useBlock || !e.pace.block.Ordinary || !e.pace.block.Table.Covers(e.start) {
		return nil, 0
	}
	block, from := e.pace.block, e.pos
	items, _ = block.Seek(e.pos)
	if len(items) <= 1 || most == 0 {
		return nil, 0
	}
	items = items[:min(len(items)-1, most)]
	e.pos, e.pace.misses = block.Pass(len(items)), 0
	e.pace.credit(e.pos-from, len(items))
	return items, block.Start
}

// Prepare reports whether there may be a match to find without reading. Each Fill,
// and each Lend before it, must follow one that does. It may move to another chunk.
func (e *Engine) Prepare() bool {
	if e.held > 0 || e.pos == len(e.in.Text) || e.stuck == 1+e.offset() || e.options.Engine == setting.Careful {
		return false
	}
	e.pace.way = e.plan()
	return true
}

// Start returns the start state.
func (e *Engine) Start() int { return e.start }

// Stack returns the top of the stack, or nil.
func (e *Engine) Stack() *Frame { return e.stack }

// Held returns the number of bytes that Advance has held.
func (e *Engine) Held() int { return e.held }

// Offset returns where in the input the next match starts.
func (e *Engine) Offset() int64 { return max(e.offset(), e.in.First) }

func (e *Engine) offset() int64 { return e.in.Chunk.Offset + int64(e.pos) }

// Token returns the extent of so many bytes, from the first that is held.
func (e *Engine) Token(length int) source.Extent {
	return e.in.Chunk.Extent(e.pos-e.held, e.pos-e.held+length)
}

// Ahead returns the extent of so many bytes, from where the next match starts.
func (e *Engine) Ahead(length int) source.Extent { return e.in.Chunk.Extent(e.pos, e.pos+length) }

// Advance moves to the end of Token(length). With hold, that stays in the input's
// window, as the start of the next token.
func (e *Engine) Advance(length int, hold bool) {
	e.pos += length - e.held
	e.held = 0
	if hold {
		e.held = length
	}
}

// More reads on. If there is nothing more it returns io.EOF or the reader's
// error. Extents from before stay valid, but may be of an older chunk.
func (e *Engine) More() error {
	chunk, offset := e.in.Chunk, e.offset()
	ok := e.in.More(e.pos - e.held)
	e.pos = int(max(offset, e.in.First) - e.in.Chunk.Offset)
	if e.in.Chunk != chunk {
		e.stack.detach()
	}
	if !ok {
		return e.in.Err
	}
	return nil
}

// AtEnd reports whether e has met the end of input, and stands there.
func (e *Engine) AtEnd() bool { return e.in.Err == io.EOF && e.pos == len(e.in.Text) }

// Unfinished reports whether more input could have made a longer match of one that
// began before the given offset.
func (e *Engine) Unfinished(offset int64) bool { return e.unfinished < offset }

// UnfinishedFor returns the length of the input from offset on if Unfinished holds
// there, and otherwise 0.
func (e *Engine) UnfinishedFor(offset int64) int64 {
	if !e.Unfinished(offset) {
		return 0
	}
	return max(e.end-offset, 0)
}

// SetUnfinished makes UnfinishedFor return length, where e stands.
func (e *Engine) SetUnfinished(length int64) {
	if length > 0 {
		e.unfinished, e.end = -1, e.Offset()+length
	}
}

// Release gives back the working space. The engine can still go on.
func (e *Engine) Release() { e.pace.release() }

// count adds to the steps that a test is counting.
func (e *Engine) count(steps int) {
	if e.options.Steps != nil {
		*e.options.Steps += steps
	}
}

// place returns what the anchors see at e.in.Text[pos], which must exist.
func (e *Engine) place(pos int) regex.Place {
	before, inside := e.in.Before(pos)
	if !inside {
		return regex.InputStart
	}
	return e.m.Between(before, e.in.Text[pos])
}
