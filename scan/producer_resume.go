package scan

import (
	"io"

	"github.com/lexer/lexer/internal/fault"
	"github.com/lexer/lexer/internal/machine"
	"github.com/lexer/lexer/internal/setting"
	"github.com/lexer/lexer/scan/internal/ledger"
	"github.com/lexer/lexer/scan/internal/match"
	"github.com/lexer/lexer/scan/internal/source"
)

// prepareResume checks the snapshot o.Resume, and sets the options that it stands for.
func prepareResume(o *settings, m *machine.Machine) error {
	s := o.Resume.s
	switch {
	case s == nil:
		return fault.Misuse("cannot resume from a zero Snapshot")
	case s.m != m:
		return fault.Misuse("cannot resume from the snapshot of another Lexer")
	}
	if o.Filename == "" {
		o.Filename = s.pos.Filename
	}
	if o.Columns == setting.Characters {
		o.Columns = s.columns
	}
	if o.Origin == nil {
		o.Origin = &s.origin
		return nil
	}

	// StartAt has moved the text elsewhere, such as to the next line.
	moved := *s
	moved.over, moved.found, moved.origin = false, nil, *o.Origin
	moved.origin.Inside, moved.origin.Before = s.origin.Inside || o.Origin.Line > 1, s.origin.Before
	if o.Origin.Column == 1 && s.origin.Before != '\r' {
		moved.origin.Before = '\n'
	}
	o.Origin, o.Resume = &moved.origin, &Snapshot{&moved}
	return nil
}

// resumeFrom takes p to the snapshot s, as far as can be done without reading.
func (p *producer[K]) resumeFrom(s *snapshot) {
	var at savepoint[K]
	p.save(&at)
	offset := int64(s.origin.Offset)
	at.States, at.lines = s.States, s.lines
	if s.unfinished > 0 {
		at.Unfinished = offset + s.unfinished
	}
	if s.resumption != (resumption{}) {
		at.resume = &s.resumption
	}
	for _, k := range s.found {
		k.Start, k.End = k.Start+offset, k.End+offset
		at.found = new(ledger.Trail{Key: k}).Follow(at.found)
		if at.reported != nil {
			p.reporter.IsNew(k, at.reported)
		}
	}
	p.restore(&at)
}

// catchUp does the part of resuming that needs reading, before the first match. It returns
// false if it sets p.stop.
func (p *producer[K]) catchUp() bool {
	e, r := &p.engine, p.resume
	var err error
	for err == nil && len(e.Ahead(0).Rest()) < max(r.held, 1) {
		err = e.More()
	}
	switch {
	case err != nil && err != io.EOF:
		p.stop = p.inputError(err)
	case r.over && e.AtEnd():
		p.stop = io.EOF
	case r.held > 0:
		e.Advance(min(r.held, len(e.Ahead(0).Rest())), true)
	}
	p.resume = nil
	if r.tokens > 0 {
		p.resume = &resumption{tokens: r.tokens, after: r.after}
	}
	return p.stop == nil
}

// passResumed skips the tokens of a single batch that came before the snapshot.
func (p *producer[K]) passResumed(b *batch[K]) {
	if r := p.resume; r != nil {
		for i := range min(r.tokens, b.count) {
			b.skip(i)
		}
		p.engine.SetStates(r.after)
		p.resume = nil
	}
}

// snapshot returns a savepoint without its input. Passed is the tokens of the next match that
// the parser has had already.
func (p *producer[K]) snapshot(at *savepoint[K], passed resumption) *snapshot {
	shot := &snapshot{m: p.program.m, columns: p.options.Columns, resumption: passed}
	if r := at.resume; r != nil && shot.tokens == 0 {
		shot.resumption = *r
	} else if r != nil {
		shot.held, shot.over = r.held, r.over
	}
	shot.set(&at.Savepoint, at.found, p.engine.Input())
	shot.lines, shot.bracketLength = at.lines, len(at.lines.Bracket().Text())
	shot.lines.Isolate(&p.program.layout)
	if at.stop == io.EOF {
		shot.over, shot.found = at.Stack != nil || shot.m.Starts[at.Start].EOF >= 0, nil
	}
	return shot
}

// set fills in what s takes from the engine's savepoint, and from the faults found before it.
func (s *snapshot) set(at *match.Savepoint, found *ledger.Trail, in *source.Input) {
	x := at.Input.Extent()
	x = x.Chunk.Extent(int(x.Start)-at.Held, int(x.Start))
	s.origin, s.pos, s.held = in.Origin(x), startOf(x), s.held+at.Held
	if !s.origin.Inside {
		s.pos.Offset = s.origin.Offset // before any byte order mark, which Resume skips again
	}
	s.Start, s.Stack, s.after.Stack = at.Start, at.Stack.Isolate(), s.after.Stack.Isolate()
	offset := int64(s.origin.Offset)
	s.unfinished, s.found = max(at.Unfinished-offset, 0), found.From(offset)
}
