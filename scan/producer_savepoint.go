package scan

import (
	"io"
	"math"

	"github.com/lexer/lexer/scan/internal/layout"
	"github.com/lexer/lexer/scan/internal/ledger"
	"github.com/lexer/lexer/scan/internal/match"
	"github.com/lexer/lexer/scan/internal/replay"
)

// A savepoint is all that decides what comes after a token. The producer saves one before each
// batch, and works out the savepoint after a token only on demand. Rewind, a switch of state,
// Snapshot and Resume all go through a savepoint.
type savepoint[K comparable] struct {
	match.Savepoint
	lines    layout.State
	log      replay.Savepoint[K]
	found    *ledger.Trail   // the faults before it that a scan from here could find again
	reported *ledger.Receipt // where to start looking whether a fault after it has been reported
	resume   *resumption     // what is left to do after Resume
	stop     error           // why the scan can go no further: io.EOF or an *Error
}

// save sets at to where p stands.
func (p *producer[K]) save(at *savepoint[K]) {
	p.engine.Save(&at.Savepoint)
	at.lines, at.log = p.lines.State, p.actor.log.At
	at.found, at.reported, at.resume, at.stop = p.found, p.reported, p.resume, p.stop
}

// restore takes p to a savepoint.
func (p *producer[K]) restore(at *savepoint[K]) {
	p.engine.Restore(&at.Savepoint)
	p.lines.State, p.actor.log.At = at.lines, at.log.From(p.engine.Offset())
	p.found, p.reported, p.resume, p.stop = at.found, at.reported, at.resume, at.stop
	p.prelude, p.unmatchedRun, p.sizer.careful = nil, nil, 0
}

// A retracer goes over a batch again, to find the savepoints in it. It stays where it was last
// asked about, so asking at every token takes linear time.
type retracer struct {
	lines    layout.Tracker
	states   match.States // after the matches and the switches that it has followed
	followed int          // matches
	switched int          // expected switches of the parser
	valid    bool
}

func (r *retracer) reset() {
	if r != nil && r.valid {
		r.lines.State, r.states, r.valid = layout.State{}, match.States{}, false
	}
}

// retrace returns b's retracer, which has passed at most the given numbers of tokens and of
// matches.
func (p *producer[K]) retrace(b *batch[K], tokens, matches int) *retracer {
	if b.retracer == nil {
		b.retracer = new(retracer)
	}
	r := b.retracer
	if r.valid && r.lines.Token <= tokens && max(r.lines.Match, r.followed) <= matches {
		return r
	}
	if r.valid {
		p.sizer.cutShort(afterRetrace) // going over a batch from its start is slow if it is long
	}
	r.lines.State, r.states, r.followed, r.switched, r.valid = b.from.lines, b.from.States, 0, 0, true
	r.lines.Start(&p.program.layout, &b.Batch)
	return r
}

// savepointAfter sets at to the savepoint after b's i'th token, and returns the number of
// matches before that.
//
// The tokens that an action made of one match cannot be parted. After any but the last of
// them, at is the savepoint after them all, and whole is false.
func (p *producer[K]) savepointAfter(b *batch[K], i int, at *savepoint[K]) (matches int, whole bool) {
	if b.ending == truncated && i == b.count-1 {
		*at = b.end
		return b.used, true
	}
	lines := &b.from.lines
	if p.program.laidOut() {
		r := p.retrace(b, i+1, math.MaxInt)
		r.lines.ToToken(i + 1)
		matches, lines = r.lines.Match, &r.lines.State
	} else {
		matches = b.MatchesFor(i)
	}
	if b.single() && matches > 0 {
		*at = b.end
		if whole = matches == len(b.Matches); whole {
			at.lines = *lines
		}
		return matches, whole
	}

	*at = b.from
	at.lines = *lines
	if b.single() {
		at.found = b.foundBefore(i)
	}
	if last := len(b.Matches) - 1; b.ending == withEOF && i >= b.Before(last) {
		p.follow(b, last, &at.Savepoint)
		at.Input.MoveTo(b.Base + len(b.Text))
		if matches > last {
			at.stop = io.EOF
		}
	} else {
		p.follow(b, matches, &at.Savepoint)
	}
	return matches, true
}

// follow moves at, the engine's savepoint before b, over b.Matches[:matches].
func (p *producer[K]) follow(b *batch[K], matches int, at *match.Savepoint) {
	if matches > 0 {
		at.States = p.statesAfter(b, matches)
		at.Input.MoveTo(b.Base + b.Matches[matches-1].End())
	}
}

// statesAfter returns the start state and the stack after b.Matches[:matches].
func (p *producer[K]) statesAfter(b *batch[K], matches int) match.States {
	m := p.program.m
	if !m.Switches && b.switched == 0 {
		return b.from.States
	}
	for r := p.retrace(b, math.MaxInt, matches); ; r.followed++ {
		if r.switched < b.switched && int(b.expected[r.switched].Match) < r.followed {
			r.states.Start = int(b.expected[r.switched].Start)
			r.switched++
		}
		if r.followed == matches {
			return r.states
		}
		for _, sw := range m.Rules[b.rule(r.followed)].Switches {
			// The engine has made this switch, so it does not fail.
			_ = r.states.Switch(sw, b.Extent(b.Matches[r.followed]), math.MaxInt)
		}
	}
}

// cut gives up b.Matches[matches:], and takes p back to before them. The batch must be the
// last that p has made.
func (p *producer[K]) cut(b *batch[K], matches int) {
	at := b.from
	if p.program.laidOut() {
		r := p.retrace(b, math.MaxInt, matches)
		r.lines.ToMatch(matches)
		at.lines = r.lines.State
	}
	p.follow(b, matches, &at.Savepoint)
	p.restore(&at)
	b.retracer.reset() // it may be past matches that come after the last token
	p.shorten(b, matches, b.Before(matches))
}

// truncate gives up all that comes after b's i'th token, and takes p back to there.
// If that token is not the last that an action made of its match, the rest stay.
func (p *producer[K]) truncate(b *batch[K], i int) {
	var at savepoint[K]
	matches, whole := p.savepointAfter(b, i, &at)
	p.restore(&at)
	p.tidy()
	p.save(&b.end)
	if whole {
		p.shorten(b, matches, i+1)
		b.ending = truncated
	}
}

// shorten leaves b only its first matches and its first tokens, of the given numbers.
func (p *producer[K]) shorten(b *batch[K], matches, tokens int) {
	if matches < b.used-1 {
		p.sizer.cutShort(matches)
	}
	b.used, b.count, b.ready, b.ending = matches, tokens, tokens, goesOn
	b.actions, b.expected = b.actions[:b.acted], b.expected[:b.switched]
	b.dropEvents(tokens)
}
