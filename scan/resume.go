package scan

import (
	"io"

	"github.com/lexer/lexer/internal/fault"
	"github.com/lexer/lexer/internal/machine"
	"github.com/lexer/lexer/internal/setting"
	"github.com/lexer/lexer/scan/internal/ledger"
)

// prepareResume sets the options that the snapshot in o stands for.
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

// resumeFrom takes p to s, as far as can be done without reading.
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

// catchUp does the rest, before the first match. It returns false if it sets p.stop.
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

// passResumed skips those tokens of a single batch that came before the snapshot.
func (p *producer[K]) passResumed(b *batch[K]) {
	if r := p.resume; r != nil {
		for i := range min(r.tokens, b.count) {
			b.skip(i)
		}
		p.engine.SetStates(r.after)
		p.resume = nil
	}
}
