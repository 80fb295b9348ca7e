package scan

import (
	"github.com/lexer/lexer/scan/internal/layout"
	"github.com/lexer/lexer/scan/internal/ledger"
	"github.com/lexer/lexer/scan/internal/match"
	"github.com/lexer/lexer/scan/internal/source"
)

// A producer makes a scan's batches from the layers below, runs their actions, and can go
// back to any savepoint in them. It knows nothing of the cursor.
//
// The queue calls its methods, and touches none of its fields:
//
//	to start and end a scan   init, lend, configure, openReader, openString, openEnd, release, clear
//	to get tokens             fill, batchOf, makeReady, act, report, discard, recycleLog
//	to go back                save, savepointAfter, truncate, allowRewind, rewound
//	for the parser            switchAfter, snapshot, handOver
//	to stop it                stopWith, halt
//
// The methods at the end of this file say where it stands.
//
// Invariants. Between calls, p stands right after the last batch that it has made, and only
// that batch may have actions that are yet to run. Once stop is set it makes no more
// batches, until restore takes it back. Once halted is set it stays so.
type producer[K comparable] struct {
	program *Program[K]
	halted  bool // the caller's code has misused the scanner, and none of it may run again
	actor   actor[K]

	// Where it stands. A savepoint has a copy of each of these.
	engine   match.Engine
	lines    layout.Tracker
	stop     error
	resume   *resumption
	found    *ledger.Trail
	reported *ledger.Receipt

	detached     *batch[K]   // the batch of an action that did not fit in its own; it comes next
	prelude      *prelude[K] // see newSingle
	unmatchedRun *Error      // a run of unmatched text that is not over: see passUnmatched
	sizer        sizer
	pins         source.Pins
	reporter     reporter
	spare        *batch[K] // a list of batches for reuse
	options      settings
}

// stopWith ends p's batches, for the reason given.
func (p *producer[K]) stopWith(reason error) { p.stop = reason }

// halt stops p for good.
func (p *producer[K]) halt(err error) { p.halted, p.stop = true, err }

// allowRewind tells p that it may have to go back over any text from here on.
func (p *producer[K]) allowRewind() { p.actor.rewinds = true }

// rewound tells p that a Rewind has wasted its last batches, so that the next are short.
func (p *producer[K]) rewound() { p.sizer.cutShort(afterRewind) }

// recycleLog lets the log of actions reuse its records from the start of b up to the start
// of next, or up to where p stands if next is nil. The scan cannot come back to them.
func (p *producer[K]) recycleLog(b, next *batch[K]) {
	to := p.actor.log.At
	if next != nil {
		to = next.from.log
	}
	p.actor.log.Recycle(b.from.log, to)
}

// report hands a fault to the caller's Recover function, unless that has heard of it since
// the receipt.
func (p *producer[K]) report(f *report, since *ledger.Receipt) {
	p.reporter.deliver(f, since, &p.halted)
}

// stopped returns nil while p can make more batches, and otherwise io.EOF or an error.
func (p *producer[K]) stopped() error { return p.stop }

// isHalted reports whether halt has been called.
func (p *producer[K]) isHalted() bool { return p.halted }

// here returns the empty extent where p stands. Its chunk is nil until p is opened.
func (p *producer[K]) here() source.Extent { return p.engine.Ahead(0) }

// start returns the start state where p stands.
func (p *producer[K]) start() int { return p.engine.Start() }

// settings returns the options of the scan, to be read.
func (p *producer[K]) settings() *settings { return &p.options }
