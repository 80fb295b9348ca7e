package scan

import (
	"io"
	"math"

	"golang.org/x/text/encoding/unicode"

	"github.com/lexer/lexer/internal/fault"
	"github.com/lexer/lexer/internal/probe"
	"github.com/lexer/lexer/internal/setting"
	"github.com/lexer/lexer/scan/internal/layout"
	"github.com/lexer/lexer/scan/internal/ledger"
	"github.com/lexer/lexer/scan/internal/match"
	"github.com/lexer/lexer/scan/internal/source"
)

// init readies a new producer for the scans of a program.
func (p *producer[K]) init(program *Program[K]) {
	p.program = program
	p.clear()
}

// lend sets the Action that the caller's functions are given. That belongs to a Scanner, so
// it is nil while p waits in the pool.
func (p *producer[K]) lend(action *Action[K]) { p.actor.action = action }

// configure applies the options of a scan, and returns the start state that it begins in.
// If the rules or the options have a fault, p must not be opened.
func (p *producer[K]) configure(options []Option) (start int, err error) {
	for _, set := range options {
		if set != nil {
			set(&p.options)
		}
	}
	if p.program.err != nil || len(options) == 0 {
		return 0, p.program.err
	}
	if err := p.prepare(); err != nil {
		at := Position{Filename: p.options.Filename, Line: 1, Column: 1}
		return 0, &Error{Pos: at, End: at, Stuck: at, Err: err}
	}
	if resume := p.options.Resume; resume != nil {
		start = resume.s.states(resume.s.States).Start
	}
	return start, nil
}

// prepare checks the options, and settles what follows from them.
func (p *producer[K]) prepare() error {
	o, raw := &p.options, p.program.m.Raw
	if (o.Strict || o.NoDecoding) && (o.Encoding == unicode.UTF8 || o.Encoding == unicode.UTF8BOM) && !raw {
		o.Encoding = nil // their decoders would replace what is invalid
	}
	switch {
	case o.MaxTokenSize < 1 || o.MaxTokenSize > setting.LargestTokenSize:
		return fault.Misuse("MaxTokenSize is %d, and must be from 1 to %d", o.MaxTokenSize, setting.LargestTokenSize)
	case o.MaxStackDepth < 0:
		return fault.Misuse("MaxStackDepth is %d, and must not be negative", o.MaxStackDepth)
	case raw && o.OnlyUTF8:
		return fault.Misuse("the rules were compiled with RawBytes, so OnlyUTF8 does not apply")
	case raw && (o.Encoding != nil || o.Strict):
		return fault.Misuse("the rules were compiled with RawBytes, so Encoding and StrictUTF8 do not apply")
	case raw && o.Columns == setting.UTF16:
		return fault.Misuse("the rules were compiled with RawBytes, so UTF16Columns does not apply")
	case o.OnlyUTF8 && o.Encoding != nil:
		return fault.Misuse("OnlyUTF8 is given with an Encoding that is not UTF-8")
	case o.KeepBOM && o.Encoding != nil:
		return fault.Misuse("KeepBOM is given with an Encoding that is not UTF-8: it takes the input as it is")
	case o.NoDecoding && o.Encoding != nil:
		return fault.Misuse("NoDecoding is given with an Encoding that is not UTF-8: offsets cannot index input that is decoded")
	case o.Origin != nil && min(o.Origin.Offset, o.Origin.Line, o.Origin.Column) < 0:
		return fault.Misuse("StartAt is given a position with a negative field")
	case o.Resume != nil:
		return prepareResume(o, p.program.m)
	}
	return nil
}

// openReader starts p, which is configured, on a reader.
func (p *producer[K]) openReader(r io.Reader) {
	p.input().OpenReader(r, &p.options.Input, p.program.m.Raw)
	p.open()
}

// openString starts p, which is configured, on a string.
func (p *producer[K]) openString(text string) {
	p.input().OpenString(text, &p.options.Input, p.program.m.Raw)
	p.open()
}

// openEnd puts p at the end of an input that another producer has scanned, in a start state.
// Last is the anchor of the input's last chunk. Only a switch by the parser can still
// happen, and it needs the other two arguments, which are options.
func (p *producer[K]) openEnd(last *source.Anchor, start, maxDepth int, recoverAll func(*Error)) {
	p.options.MaxStackDepth, p.options.Recover, p.options.RecoverAll = maxDepth, recoverAll, recoverAll != nil
	p.input().OpenEnd(last, &p.options.Input)
	p.open()
	p.engine.Advance(len(p.engine.Input().Text), false)
	p.engine.SetStates(match.States{Start: start})
	p.stop = io.EOF
}

// canReopen reports whether openEnd could bring another producer to where p stands, which
// is the end of input. It cannot rebuild a stack, or the origin of an empty input.
func (p *producer[K]) canReopen() bool {
	first := p.engine.Input().First
	return p.engine.Stack() == nil && (p.engine.Offset() != first || first == 0 && p.options.Origin == nil)
}

// input starts the engine, and returns its Input for the caller to open. A call of open follows.
func (p *producer[K]) input() *source.Input { return p.engine.Open(p.program.shared, &p.options.Match) }

// open applies the options that need an open input.
func (p *producer[K]) open() {
	p.engine.Advance(int(p.engine.Offset()-p.engine.Input().Chunk.Offset), false) // over a byte order mark
	if data := p.options.Data; data != nil {
		p.engine.Probe(setting.Find[probe.Engine](data), setting.Find[probe.Steps](data))
	}
	if p.options.Recover != nil {
		p.reporter.recover, p.reported = p.options.Recover, new(ledger.Receipt)
	}
	if p.options.Resume != nil {
		p.resumeFrom(p.options.Resume.s)
	}
}

// skipTo moves p on to an offset of its string, and into a start state, and returns the extent
// of the next length bytes. From there on, p scans no further ahead than it must.
func (p *producer[K]) skipTo(offset int64, start, length int) source.Extent {
	e := &p.engine
	for e.Offset() < offset {
		e.Need(1)
		e.Advance(min(int(offset-e.Offset()), len(e.Ahead(0).Rest())), false)
	}
	e.SetStates(match.States{Start: start})
	p.sizer.careful = math.MaxInt64
	e.Need(length)
	return e.Ahead(length)
}

// handOver stops p at a savepoint. It returns the input from there on, and the empty extent
// where that starts.
func (p *producer[K]) handOver(at *savepoint[K]) (io.Reader, source.Extent) {
	p.restore(at)
	p.stop, p.detached = io.EOF, nil
	p.release()
	x := p.engine.Token(0)
	return p.engine.Input().Rest(int(x.Start)), x
}

// release gives the memory that p works in back to the pools. It can still go on.
func (p *producer[K]) release() {
	p.engine.Release()
	if p.spare != nil {
		p.program.batches.Put(p.spare)
		p.spare = nil
	}
}

// clear makes p let go of all that belongs to one scan.
func (p *producer[K]) clear() {
	p.engine.Close()
	if p.program.actions != nil {
		p.actor.clear(p.program.layout.Style == layout.Indentation)
	}
	p.lines.State = layout.State{}
	p.stop, p.resume, p.found, p.reported, p.prelude = nil, nil, nil, nil, nil
	p.sizer, p.pins, p.reporter = sizer{quota: layout.Longest}, source.Pins{}, reporter{}
	p.unmatchedRun, p.detached = nil, nil
	p.options = settings{}
	p.options.MaxTokenSize, p.options.MaxStackDepth = setting.DefaultTokenSize, setting.DefaultStackDepth
}
