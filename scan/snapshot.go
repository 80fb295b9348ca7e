package scan

import (
	"errors"
	"io"

	"github.com/lexer/lexer/internal/machine"
	"github.com/lexer/lexer/internal/setting"
	"github.com/lexer/lexer/scan/internal/layout"
	"github.com/lexer/lexer/scan/internal/match"
)

// A Snapshot is a place in a scan from which another can go on, with the option
// Resume. It is small, holds no input, and is safe for concurrent use. The Data of
// actions is not part of it.
type Snapshot struct{ s *snapshot }

// A snapshot is a place without its input. It never changes.
type snapshot struct {
	m       *machine.Machine
	pos     Position
	origin  setting.Origin
	columns setting.Unit

	start      int
	stack      *match.Frame
	lines      layout.State
	held       int   // bytes from pos on that More has joined to the next match
	over       bool  // the end of input has been dealt with
	closing    bool  // its faults have been reported, and the layout is making its last tokens
	unfinished int64 // see match.Engine.UnfinishedFor

	bracketLength int // of the open one, of which lines keeps only the start

	// Between the tokens that an action made of one match, the place is before the
	// match. These are how many to pass over, and the states after them all.
	passed     int
	startAfter int
	stackAfter *match.Frame
}

// Snapshot returns the place after the current token, however far Peek has looked.
// Once the scan has ended, it returns the place where it did, with the states that
// were open there.
func (s *Scanner[K]) Snapshot() Snapshot {
	c := s.c
	if !c.started() || !c.idle("Snapshot") {
		return Snapshot{}
	}
	var p place[K]
	shot := &snapshot{m: c.program.m, columns: c.options.Columns}
	if b := c.batch; b == nil {
		c.save(&p)
	} else if _, whole := c.placeAfter(b, c.index(), &p); !whole {
		shot.passed, shot.startAfter, shot.stackAfter = c.index()+1, p.Start, p.Stack.Isolate()
		p = b.from
		p.resumed = nil
	}
	if b := c.batch; b != nil && b.single != nil && b.single.after.stop == io.EOF {
		shot.closing = p.stop == nil && p.Stack != nil && c.options.RecoverAll
	}
	if r := p.resumed; r != nil { // nothing has been scanned, and the rest is still to catch up with
		p.Held, shot.over, shot.closing = 0, r.over, r.closing
		shot.held, shot.passed, shot.startAfter, shot.stackAfter = r.held, r.passed, r.startAfter, r.stackAfter
	}

	at := p.Input.Extent()
	at = at.Chunk.Extent(int(at.Start)-p.Held, int(at.Start))
	shot.origin, shot.pos = c.engine.Input().Origin(at), startOf(at)
	shot.start, shot.stack, shot.lines, shot.held = p.Start, p.Stack.Isolate(), p.lines, shot.held+p.Held
	if !shot.origin.Inside {
		shot.pos.Offset = shot.origin.Offset // before any byte order mark, which Resume skips again
	}
	shot.bracketLength = len(shot.lines.Bracket().Text())
	shot.lines.Isolate(&c.program.layout)
	shot.over = shot.over || p.stop == io.EOF && (p.Stack != nil || c.program.m.Starts[p.Start].EOF >= 0)
	shot.unfinished = c.engine.UnfinishedFor(at.Offset())
	return Snapshot{shot}
}

// Pos returns where the text that Resume needs begins. That is the end of the
// current token, unless that was inserted, or is not all that an action made of its
// match. For the zero Snapshot it is no place.
func (s Snapshot) Pos() Position {
	if s.s == nil {
		return Position{}
	}
	return s.s.pos
}

// Same reports whether the same text would scan the same from s and from other,
// wherever they are.
func (s Snapshot) Same(other Snapshot) bool {
	a, b := s.s, other.s
	if a == nil || b == nil {
		return a == b
	}
	return a.m == b.m && a.start == b.start && a.stack.Same(b.stack) && a.lines.Same(&b.lines) &&
		a.held == b.held && a.over == b.over && a.closing == b.closing && a.unfinished == b.unfinished && a.anchors() == b.anchors() &&
		a.passed == b.passed && a.startAfter == b.startAfter && a.stackAfter.Same(b.stackAfter)
}

// anchors returns all that ^ and \A can tell of the text before s.
func (s *snapshot) anchors() byte {
	switch before := s.origin.Before; {
	case !s.m.Anchored:
		return ' '
	case !s.origin.Inside:
		return 0
	case before == '\n' || before == '\r':
		return before
	}
	return ' '
}

// prepareResume sets the options that a snapshot stands for.
func (c *core[K]) prepareResume() error {
	o, s := &c.options, c.options.Resume.s
	switch {
	case s == nil:
		return errors.New("cannot resume from a zero Snapshot")
	case s.m != c.program.m:
		return errors.New("cannot resume from the snapshot of another Lexer")
	}
	if o.Filename == "" {
		o.Filename = s.pos.Filename
	}
	if o.Columns == setting.Characters {
		o.Columns = s.columns
	}
	if o.Origin == nil {
		o.Origin, c.resumed = &s.origin, s
		return nil
	}

	// StartAt has moved the text elsewhere, such as to the next line.
	moved := *s
	moved.over, moved.origin = false, *o.Origin
	moved.origin.Inside, moved.origin.Before = s.origin.Inside || o.Origin.Line > 1, s.origin.Before
	if o.Origin.Column == 1 && s.origin.Before != '\r' {
		moved.origin.Before = '\n'
	}
	o.Origin, c.resumed = &moved.origin, &moved
	return nil
}

// resume takes the layers below to c.resumed, as far as can be done without reading.
func (c *core[K]) resume() {
	var p place[K]
	c.save(&p)
	p.Start, p.Stack, p.lines = c.resumed.start, c.resumed.stack, c.resumed.lines
	c.restore(&p)
	c.engine.SetUnfinished(c.resumed.unfinished)
	if c.resumed.closing && c.reported != nil {
		c.reported.next = &report{key: key{found: c.engine.Offset(), class: unclosed}}
	}
}

// catchUp does the rest, before the first match. It returns false if it sets c.stop.
func (c *core[K]) catchUp() bool {
	e, s := &c.engine, c.resumed
	var err error
	for err == nil && e.Held() == 0 && len(e.Ahead(0).Rest()) < max(s.held, 1) {
		err = e.More()
	}
	switch {
	case err != nil && err != io.EOF:
		c.stop = c.inputError(err)
	case s.over && e.AtEnd():
		c.stop = io.EOF
	case e.Held() == 0:
		e.Advance(min(s.held, len(e.Ahead(0).Rest())), true)
	}
	if s.passed == 0 {
		c.resumed = nil
	}
	return c.stop == nil
}

// redo passes over those tokens of a single batch that came before the snapshot.
func (c *core[K]) redo(b *batch[K]) {
	s := b.from.resumed
	for i := range min(s.passed, b.count) {
		b.addNote(note[K]{index: i, skipped: true})
	}
	for len(b.faults) > 0 && b.faults[0].index < s.passed {
		b.faults = b.faults[1:]
	}
	var p match.Place
	c.engine.Save(&p)
	p.Start, p.Stack = s.startAfter, s.stackAfter
	c.engine.Restore(&p)
}
