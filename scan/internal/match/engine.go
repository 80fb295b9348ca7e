// Package match finds the matches of a scan's input, in batches, and follows the
// start state through them. It knows nothing of kinds, actions or layouts, and
// runs none of the caller's code but Read.
//
// It has three ways to find them, each slower and more general than the last:
// the block engine (block.go), the plain loop (plain.go), and the careful loop
// (careful.go), which alone reads. They find the same matches.
package match

import (
	"math"

	"github.com/lexer/lexer/internal/machine"
	"github.com/lexer/lexer/internal/probe"
	"github.com/lexer/lexer/internal/setting"
	"github.com/lexer/lexer/regex"
	"github.com/lexer/lexer/scan/internal/kernel"
	"github.com/lexer/lexer/scan/internal/lanes"
	"github.com/lexer/lexer/scan/internal/source"
)

// An Item is a match in a batch. Its code is FirstRule plus its rule.
type Item = kernel.Item

// FirstRule is the code of rule 0. The lower codes are for the tokens that the layers above make.
const FirstRule = lanes.FirstRule

// MaxStart is the largest Start that an Item can hold.
const MaxStart = math.MaxUint16

// An Engine finds the matches of one input. Set it up with Open.
//
// Invariants: the engine stands between two matches, at in.Text[pos], and 0 <= held <= pos <=
// len(in.Text). Reading keeps in.Text[pos-held:]. Outside Fill, pushed is empty, so start and stack
// are the whole state of the stack. The block, the pacer and the memo affect only the speed, never
// the matches.
type Engine struct {
	m       *machine.Machine
	shared  *Shared
	options *setting.Match
	block   lanes.Block
	pushed  []pushed // the start states that the current Fill has pushed and not popped
	pieces  []Item   // scratch memory for passPieces
	memo    memo     // the memory that progress.failures points to
	progress
}

// A progress is the part of an Engine that belongs to one input.
type progress struct {
	in    source.Input
	pos   int    // in in.Text: where the next match starts
	held  int    // bytes before pos that belong to the token being made
	start int    // the start state
	stack *Frame // the start states to pop back to, below any in Engine.pushed

	failures *memo   // nil unless the scan has lately backed up a long way
	halts    ruleSet // rules that end a batch: see Switched
	pacer    pacer

	stuck int64 // 1 + the offset of a match that Fill has left to Next

	unfinished int64    // see Savepoint
	prospect   prospect // of the last match of Next

	// See Probe.
	steps       *probe.Steps
	onlyCareful bool
}

// Open starts e, which is new or closed, and returns its Input for the caller to open.
func (e *Engine) Open(shared *Shared, options *setting.Match) *source.Input {
	e.m, e.shared, e.options = shared.m, shared, options
	e.pacer.size = lanes.Size
	if options.MaxTokenSize <= lanes.Size { // a block does not check the sizes of its tokens
		e.pacer.retry = never
	}
	return &e.in
}

// Probe is for tests. It makes e, which has just been opened, find matches only in the given way,
// and add the work that it does to steps. Either argument may be nil.
func (e *Engine) Probe(way *probe.Engine, steps *probe.Steps) {
	e.steps = steps
	if way == nil {
		return
	}
	e.pacer.eager, e.onlyCareful = *way == probe.Blocks, *way == probe.Careful
	if *way >= probe.Plain {
		e.pacer.retry = never
	}
}

// OnlyCareful reports whether a probe has ruled out Fill.
func (e *Engine) OnlyCareful() bool { return e.onlyCareful }

// Close makes e let go of its input, and keeps only memory for the next.
func (e *Engine) Close() {
	e.block.Reused = e.m != nil
	e.block.Release()
	e.progress = progress{}
	if cap(e.memo.slots) > keptSlots {
		e.memo.slots = nil
	}
}

// Input returns the engine's Input. The caller must not move it.
func (e *Engine) Input() *source.Input { return &e.in }

// A Savepoint is all that an Engine needs to go on from between two matches.
type Savepoint struct {
	Input source.Mark
	States
	Held int // see Engine.Held

	// If a match before here could have gone on at the end of input, the offset of
	// that end. More input might then have cured any fault from here on.
	Unfinished int64
}

// Save stores e's current savepoint in p.
func (e *Engine) Save(p *Savepoint) {
	p.Input, p.Stack, p.Start, p.Held = e.in.Mark(e.pos), e.stack, e.start, e.held
	p.Unfinished = e.unfinished
}

// Restore takes e back, or forward, to the savepoint p.
func (e *Engine) Restore(p *Savepoint) {
	e.pacer.refund(e.offset(), p.Input.Extent().Offset())
	e.pos = e.in.Seek(p.Input)
	e.stack, e.start, e.held, e.stuck = p.Stack, p.Start, p.Held, 0
	e.unfinished, e.prospect = p.Unfinished, prospect{}
}

// Fill puts the next matches in items, as many as it can find without reading and without error. It
// leaves out the matches that are dropped. It returns their number n, and the index base in the
// chunk that their offsets count from. It may move on and still return 0. A call of JoinPieces must
// follow.
//
// If expected is not nil, Fill may go on through switches that the caller is likely
// to make, and appends those switches to *expected.
func (e *Engine) Fill(items []Item, expected *[]Expected) (n, base int) {
	switch base = e.pos; e.pacer.way {
	case useBlock:
		base = e.block.Start
		n = e.fillFromBlock(items, base, expected)
	case approachBlock:
		n, _ = e.plain(items[:min(len(items), shortBatch)], 0, base, e.halts)
	default:
		n, _ = e.plain(items, 0, base, e.halts)
	}
	if len(e.pushed) > 0 {
		e.commit(base)
	}
	return n, base
}

// Prepare chooses how Fill is to find matches, and reports whether there may be a match to find
// without reading. Call Fill only after Prepare has returned true. It may move to another chunk.
func (e *Engine) Prepare() bool {
	if e.held > 0 || e.pos == len(e.in.Text) || e.stuck == 1+e.offset() {
		return false
	}
	e.pacer.way = e.plan()
	return true
}

// Start returns the start state.
func (e *Engine) Start() int { return e.start }

// Stack returns the top of the stack, or nil.
func (e *Engine) Stack() *Frame { return e.stack }

// Held returns how many bytes before the next match belong to the token being made. See Advance.
func (e *Engine) Held() int { return e.held }

// Offset returns where in the input the next match starts.
func (e *Engine) Offset() int64 { return max(e.offset(), e.in.First) }

func (e *Engine) offset() int64 { return e.in.Chunk.Offset + int64(e.pos) }

// Token returns the extent of length bytes from the start of the token being made, which includes
// the held bytes.
func (e *Engine) Token(length int) source.Extent {
	return e.in.Chunk.Extent(e.pos-e.held, e.pos-e.held+length)
}

// Ahead returns the extent of length bytes from where the next match starts.
func (e *Engine) Ahead(length int) source.Extent { return e.in.Chunk.Extent(e.pos, e.pos+length) }

// Advance moves to the end of Token(length). With hold, those bytes are held: they stay in the
// input's window, as the start of the next token.
func (e *Engine) Advance(length int, hold bool) {
	e.pos += length - e.held
	e.held = 0
	if hold {
		e.held = length
	}
	if e.prospect != (prospect{}) && !e.Drained() {
		e.leaveProspect()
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

// Need reads on until the window has all of Token(length), or reading fails.
func (e *Engine) Need(length int) {
	for len(e.in.Text)-(e.pos-e.held) < length && e.More() == nil {
	}
}

// Drained reports whether e stands at the end of the text that it has.
func (e *Engine) Drained() bool { return e.pos == len(e.in.Text) }

// AtEnd reports whether e is known to stand at the end of input.
func (e *Engine) AtEnd() bool { return e.Drained() && e.in.Ended() }

// Release gives the block's memory back to its pool. The engine can still go on.
func (e *Engine) Release() {
	e.block.Release()
	e.pacer.chunk = nil
}

// count adds to the steps that a test is counting.
func (e *Engine) count(steps int) {
	if e.steps != nil {
		*e.steps += probe.Steps(steps)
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
