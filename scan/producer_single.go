package scan

import (
	"io"

	"github.com/lexer/lexer/internal/machine"
	"github.com/lexer/lexer/scan/internal/layout"
	"github.com/lexer/lexer/scan/internal/ledger"
)

// A prelude is text that has added no match to a batch: it was unmatched, or More has joined
// it to what follows. It has the savepoint before that text, and the number of batches that
// the text has taken.
type prelude[K comparable] struct {
	savepoint[K]
	batches int64
}

// newSingle returns an empty single batch.
//
// A token that a layout inserts before a match also comes before the prelude of that match. So
// while p.prelude is set, a batch counts as starting there. A prelude that is far behind is
// given up, for it holds the input.
func (p *producer[K]) newSingle() *batch[K] {
	b := p.newBatch()
	if p.prelude == nil && p.unmatchedRun == nil {
		p.tidy()
	}
	p.save(&b.from)
	if from := p.prelude; from != nil {
		b.from.Savepoint, b.from.log, b.from.resume = from.Savepoint, from.log, from.resume
	}
	b.form, b.Chunk = singly, p.engine.Input().Chunk
	return b
}

// begin readies b for its Matches. They all start where the engine's token does.
func (p *producer[K]) begin(b *batch[K]) {
	x := p.engine.Token(0)
	b.Chunk, b.Base, b.Text = x.Chunk, int(x.Start), x.Rest()
	b.ownKinds = append(b.ownKinds[:0], p.program.kinds[:layout.Codes]...)
	b.ownRoles = append(b.ownRoles[:0], p.program.roles[:layout.Codes]...)
}

// addSkipped adds a match that makes no token, if there is a layout to look at it.
func (p *producer[K]) addSkipped(b *batch[K], length int, role machine.Role) {
	if p.program.laidOut() {
		b.addMatch(p.program.zero, length, role)
	}
}

// conclude makes the tokens of a single batch, and puts its faults among them.
func (p *producer[K]) conclude(b *batch[K]) {
	b.kinds, b.Roles, b.Traits = b.ownKinds, b.ownRoles, nil
	p.layOut(b, machine.Unsure, p.options.RecoverAll)
	if n := len(b.Faults); n > 0 && b.Faults[n-1].Err == layout.ErrUndecided {
		p.lines.State = b.from.lines
		p.layOut(b, p.followerRole(), p.options.RecoverAll)
	}
	b.ready = b.count
	for _, f := range b.Faults {
		if f.Err == layout.ErrUnclosed && p.options.RecoverAll && b.endsPushed() {
			continue
		}
		if p.fault(b, p.layoutError(f), ledger.KeyOf(ledger.Misplaced, b.Extent(b.Matches[f.Match]))) {
			b.events[len(b.events)-1].index = b.Before(f.Match)
		}
	}
	p.orderFaults(b)
	p.addFar(b)
	for _, r := range b.texts {
		if r.match >= b.used {
			break
		}
		if i := b.TokenOf(r.match); i >= 0 {
			b.setText(i, r.text, p.pins.Pin(b.Extent(b.Matches[r.match])))
		}
	}

	switch {
	case len(b.Matches) > 0:
		p.prelude = nil
		p.passResumed(b)
	case p.prelude == nil && p.program.laidOut():
		p.prelude = &prelude[K]{savepoint: b.from}
	}
	if p.prelude != nil && p.engine.Held() == 0 {
		p.prelude.batches++
		if p.engine.Offset()-p.prelude.Input.Extent().Offset()+p.prelude.batches*batchWeight > farBehind {
			p.prelude = nil
		}
	}
	p.save(&b.end)
	if p.stop == io.EOF {
		p.engine.Release()
	}
}

// followerRole scans ahead to the next token that is not a comment, and goes back. It returns
// Continuer if that token has this role, or else 0. The actions up to that token run now, and
// are replayed later.
func (p *producer[K]) followerRole() machine.Role {
	var here savepoint[K]
	p.save(&here)
	p.prelude, p.resume = nil, nil
	role := machine.Comment
	for role&machine.Comment != 0 && p.stop == nil {
		b := p.newSingle()
		p.resolve(b, true)
		for _, item := range b.Matches {
			if role&machine.Comment != 0 {
				role = b.ownRoles[item.Code]
			}
		}
		p.discard(b)
	}
	if !p.halted {
		p.restore(&here)
	}
	return role & machine.Continuer
}
