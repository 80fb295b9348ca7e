package scan

import (
	"io"

	"github.com/lexer/lexer/internal/machine"
	"github.com/lexer/lexer/scan/internal/layout"
	"github.com/lexer/lexer/scan/internal/ledger"
	"github.com/lexer/lexer/scan/internal/match"
)

// A replacement is the text that an action set for one of a single batch's Matches.
type replacement struct {
	match int
	text  string
}

// A lead is the place before text that has made no match, and how many batches it has taken.
type lead[K comparable] struct {
	savepoint[K]
	batches int64
}

// newSingle returns an empty single batch.
//
// A token that a layout inserts before a match also comes before any text that led up
// to that, unmatched or joined to it by More. So while p.lead is set, a batch counts
// as starting there. A lead that is far behind is given up, for it holds the input.
func (p *producer[K]) newSingle() *batch[K] {
	b := p.newBatch()
	if p.lead == nil && p.run == nil {
		p.tidy()
	}
	p.save(&b.from)
	if lead := p.lead; lead != nil {
		b.from.Savepoint, b.from.log, b.from.resume = lead.Savepoint, lead.log, lead.resume
	}
	b.single, b.Chunk = true, p.engine.Input().Chunk
	return b
}

// begin readies b for its Matches. They all start where the engine's token does.
func (p *producer[K]) begin(b *batch[K]) {
	x := p.engine.Token(0)
	b.Chunk, b.Base, b.Text = x.Chunk, int(x.Start), x.Rest()
	b.ownKinds = append(b.ownKinds[:0], p.program.kinds[:layout.Codes]...)
	b.ownRoles = append(b.ownRoles[:0], p.program.roles[:layout.Codes]...)
}

// addMatch adds a match to a single batch.
func (b *batch[K]) addMatch(kind K, length int, role machine.Role) {
	b.Matches = append(b.Matches, match.Item{Code: b.ownCode(meaning[K]{kind, role}), Len: uint32(length)})
}

// A meaning is what a code of a single batch stands for.
type meaning[K comparable] struct {
	kind K
	role machine.Role
}

// ownCode returns the code for m in a single batch, after adding it if it is new.
func (b *batch[K]) ownCode(m meaning[K]) uint16 {
	const few = 16 // so many codes are searched one by one, and any more are in b.laterCodes
	for code := layout.Codes; code < min(len(b.ownKinds), few); code++ {
		if b.ownKinds[code] == m.kind && b.ownRoles[code] == m.role {
			return uint16(code)
		}
	}
	code, known := b.laterCodes[m]
	if known {
		return code
	}
	code = uint16(len(b.ownKinds))
	b.ownKinds = append(b.ownKinds, m.kind)
	b.ownRoles = append(b.ownRoles, m.role)
	if code == few {
		b.laterCodes = map[meaning[K]]uint16{}
	}
	if code >= few {
		b.laterCodes[m] = code
	}
	return code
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
		p.layOut(b, p.probe(), p.options.RecoverAll)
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
		p.lead = nil
		p.passResumed(b)
	case p.lead == nil && p.program.laidOut():
		p.lead = &lead[K]{savepoint: b.from}
	}
	if p.lead != nil && p.engine.Held() == 0 {
		p.lead.batches++
		if p.engine.Offset()-p.lead.Input.Extent().Offset()+p.lead.batches*batchWeight > farBehind {
			p.lead = nil
		}
	}
	p.save(&b.end)
	if p.stop == io.EOF {
		p.engine.Release()
	}
}

// probe returns the role of the next token that is not a comment, and goes back.
// The actions up to it run now, and are replayed later.
func (p *producer[K]) probe() machine.Role {
	var here savepoint[K]
	p.save(&here)
	p.lead, p.resume = nil, nil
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
