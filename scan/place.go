package scan

import (
	"math"

	"github.com/lexer/lexer/scan/internal/layout"
	"github.com/lexer/lexer/scan/internal/match"
)

// A place is all that it takes to go on scanning from between two tokens. It is
// saved once a batch, and worked out for a token only when someone asks. Rewind, a
// switch of state, Snapshot and Resume all go through one.
type place[K comparable] struct {
	match.Place
	lines    layout.State
	log      logPlace[K]
	reported *report
	resumed  *snapshot
	stop     error // if the scan can go no further
}

// save sets p to where the layers below stand.
func (c *core[K]) save(p *place[K]) {
	c.engine.Save(&p.Place)
	p.reported, p.resumed, p.stop = c.reported, c.resumed, c.stop
	if c.program.layout.Style != layout.None {
		p.lines = c.lines.State
	}
	if c.actor != nil {
		p.log = c.actor.log
	}
}

// restore takes the layers below to p.
func (c *core[K]) restore(p *place[K]) {
	c.engine.Restore(&p.Place)
	c.sawError = false
	c.reported, c.resumed, c.stop, c.pace.careful = p.reported, p.resumed, p.stop, 0
	if c.program.layout.Style != layout.None {
		c.lines.State = p.lines
	}
	if c.actor != nil {
		c.actor.log = p.log.from(c.engine.Offset())
	}
}

// A replica goes over a batch again, to find the places in it. It stays where it
// was last asked about, so asking at every token takes linear time.
type replica struct {
	lines    layout.Cursor
	states   match.Place // after so many matches
	followed int
	switched int // and so many of the caller's switches
	valid    bool
}

func (r *replica) reset() {
	r.lines.State, r.states, r.valid = layout.State{}, match.Place{}, false
}

// replay returns b's replica, at or before so many tokens and so many matches.
func (c *core[K]) replay(b *batch[K], tokens, matches int) *replica {
	if b.replica == nil {
		b.replica = new(replica)
	}
	r := b.replica
	if r.valid && r.lines.Token <= tokens && max(r.lines.Match, r.followed) <= matches {
		return r
	}
	if r.valid {
		c.pace.cutShort(calmAfter) // going over a batch from its start is slow if it is long
	}
	r.lines.State, r.states, r.followed, r.switched, r.valid = b.from.lines, b.from.Place, 0, 0, true
	r.lines.Start(&c.program.layout, &b.Batch)
	return r
}

// placeAfter sets p to the place after b's i'th token, and returns the number of
// matches before that.
//
// The tokens of one match cannot be parted. After any but its last, p is the place
// after them all, and whole is false.
func (c *core[K]) placeAfter(b *batch[K], i int, p *place[K]) (matches int, whole bool) {
	*p = b.from
	if b.single != nil && b.single.lone {
		return 0, true
	}
	if c.program.layout.Style == layout.None {
		matches = b.matchesBefore(i)
	} else {
		r := c.replay(b, i+1, math.MaxInt)
		r.lines.ToToken(i + 1)
		matches, p.lines = r.lines.Match, r.lines.State
	}
	if b.single == nil || matches == 0 {
		c.follow(b, matches, &p.Place)
		return matches, true
	}

	after := &b.single.after
	whole = matches == b.single.used
	lines := p.lines
	*p = *after
	if whole {
		p.lines = lines
	}
	p.reported = b.from.reported
	return matches, whole
}

// returnPlace is placeAfter, for a scan that is to go on from there in any state. A
// token that a layout inserts before b's first match also comes before any text
// that led up to that, unmatched or joined to it by More.
func (c *core[K]) returnPlace(b *batch[K], i int, p *place[K]) (matches int, whole bool) {
	matches, whole = c.placeAfter(b, i, p)
	if lead := b.lead; matches == 0 && lead != nil {
		p.Place, p.log, p.reported = lead.Place, lead.log, lead.reported
	}
	return matches, whole
}

// follow moves p, the place before b, over so many of its matches.
func (c *core[K]) follow(b *batch[K], matches int, p *match.Place) {
	if matches == 0 {
		return
	}
	if m := c.program.m; m.Switches || b.switched > 0 {
		r := c.replay(b, math.MaxInt, matches)
		for ; r.followed < matches; r.followed++ {
			for _, sw := range m.Rules[b.rule(r.followed)].Switches {
				// The engine has made this switch, so it does not fail.
				_ = r.states.Switch(sw, b.Extent(b.Matches[r.followed]), math.MaxInt)
			}
			if r.switched < b.switched && int(b.expected[r.switched].Match) == r.followed {
				r.states.Start = int(b.expected[r.switched].Start)
				r.switched++
			}
		}
		p.Start, p.Stack = r.states.Start, r.states.Stack
	}
	if matches == b.turn.matches {
		p.Start, p.Stack = b.turn.start, b.turn.stack
	}
	p.Input.MoveTo(b.Base + b.Matches[matches-1].End())
}

// startAfter returns the start state after so many of b's matches.
func (c *core[K]) startAfter(b *batch[K], matches int) int {
	p := b.from.Place
	c.follow(b, matches, &p)
	return p.Start
}

// cut gives up the matches of b, the last batch, from the given one on, and takes
// the layers below back to there.
func (c *core[K]) cut(b *batch[K], matches int) {
	p := b.from
	if c.program.layout.Style != layout.None {
		r := c.replay(b, math.MaxInt, matches)
		r.lines.ToMatch(matches)
		p.lines = r.lines.State
	}
	c.follow(b, matches, &p.Place)
	c.restore(&p)
	if b.replica != nil {
		b.replica.reset() // it may be past matches that come after the last token
	}
	if matches == 0 && b.lead != nil {
		c.noteLead(b.lead)
	}
	if matches < len(b.Matches)-1 {
		c.pace.cutShort(matches)
	}
	b.used, b.count = matches, matches
	if b.Before != nil {
		b.count = int(b.Before[matches])
	}
	b.ready, b.actions, b.expected = b.count, b.actions[:b.acted], b.expected[:b.switched]
}

// retreat takes the layers below back to right after b's i'th token, and makes b
// the whole queue. It reports whether that token is now the last of b.
func (c *core[K]) retreat(b *batch[K], i int) (last bool) {
	var p place[K]
	matches, whole := c.returnPlace(b, i, &p)
	c.restore(&p)
	c.pending = nil
	c.reported = c.reported.upTo(min(c.engine.Offset(), b.from.Input.Extent().Offset())) // or it might never move on
	if b == c.batch {
		c.batch = b.next
	}
	c.empty()
	b.next, b.actions, b.expected, c.last = nil, b.actions[:b.acted], b.expected[:b.switched], b
	if whole {
		b.count, b.used, b.sealed = i+1, matches, true
		b.faults = nil
	} else {
		b.count, b.used, b.sealed = len(b.Tokens), b.single.used, false
	}
	b.ready = b.count
	c.show(b, i)
	return whole
}
