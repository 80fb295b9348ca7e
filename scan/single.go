package scan

import (
	"io"

	"github.com/lexer/lexer/internal/machine"
	"github.com/lexer/lexer/scan/internal/layout"
	"github.com/lexer/lexer/scan/internal/match"
	"github.com/lexer/lexer/scan/internal/source"
)

// A single is the rest of a batch that comes of one match, whatever that takes:
// reading, an error, or an action with all its powers. The batch's Matches are the
// tokens that the action made, and it has codes of its own.
type single[K comparable] struct {
	rule   int
	groups *groups
	after  place[K]
	used   int            // the batch's, when it was made
	roles  []machine.Role // memory for the batch's
	texts  []replacement

	// For a batch that only holds a lone token.
	lone, ended bool
	err         error
}

// A replacement is the text that an action set for one of the batch's Matches.
type replacement struct {
	match int
	text  string
}

func (c *core[K]) newSingle() *batch[K] {
	b := c.newBatch()
	if b.oneMatch == nil {
		b.oneMatch = new(single[K])
	}
	b.single = b.oneMatch
	return b
}

// begin readies a single batch for its Matches. They all start so many bytes
// before where the engine stands.
func (c *core[K]) begin(b *batch[K], held int) {
	in := c.engine.Input()
	b.Chunk, b.Base = in.Chunk, int(c.engine.Ahead(0).Start)-held
	b.Text, b.Matches = in.Text[b.Base:], b.Matches[:0]
	b.singleKinds = append(b.singleKinds[:0], c.program.kinds[:layout.Codes]...)
	b.single.roles = append(b.single.roles[:0], c.program.roles[:layout.Codes]...)
}

func (c *core[K]) addMatch(b *batch[K], kind K, length int, role machine.Role) {
	code := layout.Codes
	for code < len(b.singleKinds) && (b.singleKinds[code] != kind || b.single.roles[code] != role) {
		code++
	}
	if code == len(b.singleKinds) {
		b.singleKinds, b.single.roles = append(b.singleKinds, kind), append(b.single.roles, role)
	}
	b.Matches = append(b.Matches, match.Item{Code: uint16(code), Len: uint32(length)})
}

// replace gives the last of b's Matches another text, unless that is nil.
func (b *batch[K]) replace(text *string) {
	if text != nil {
		b.single.texts = append(b.single.texts, replacement{len(b.Matches) - 1, *text})
	}
}

// conclude makes the tokens of a single batch. It returns nil if that is empty.
func (c *core[K]) conclude(b *batch[K]) *batch[K] {
	if len(b.Matches) == 0 && len(b.faults) == 0 {
		c.discard(b)
		return nil
	}
	b.kinds, b.Roles, b.Traits = b.singleKinds, b.single.roles, nil
	if c.lines == nil {
		b.Tokens, b.Before, b.used = b.Matches, nil, len(b.Matches)
		b.ready, b.count = b.used, b.used
	} else {
		c.layOutSingle(b)
	}
	for i, item := range b.Tokens {
		if n := b.noteFrom(i); item.Len == 0 && (n == nil || n.index != i) && (b.Text == "" || !b.inserted(i)) {
			b.setEmpty(i, b.Extent(item), c.stop == io.EOF)
		}
	}
	for _, r := range b.single.texts {
		if r.match >= b.used {
			break
		}
		if i := b.tokenOf(r.match); i >= 0 {
			b.setText(i, r.text, b.Extent(b.Matches[r.match]))
		}
	}
	b.placeFaults()
	if b.from.resumed != nil {
		c.redo(b)
	}
	c.save(&b.single.after)
	b.single.used = b.used
	if c.stop == io.EOF {
		c.release() // a parser that has its EOF token may never call Next again
	}
	return b
}

// setEmpty makes the i'th token an empty one at x, which may be past the text.
func (b *batch[K]) setEmpty(i int, x source.Extent, atEnd bool) {
	if !atEnd {
		b.setText(i, "", x)
		return
	}
	b.Tokens[i].Start = 0
	b.addNote(note[K]{index: i, text: x.Chunk.End(), chunk: x.Chunk})
}

func (c *core[K]) layOutSingle(b *batch[K]) {
	c.layOut(b, machine.Unsure, c.options.RecoverAll)
	if n := len(b.Faults); n > 0 && b.Faults[n-1].Err == layout.ErrUndecided {
		c.lines.State, b.notes = b.from.lines, b.notes[:0]
		c.layOut(b, c.probe(), c.options.RecoverAll)
	}
	for _, f := range b.Faults {
		if f.Err == layout.ErrUnclosed && c.options.RecoverAll && b.from.Stack != nil && c.program.m.Starts[b.from.Start].EOF < 0 {
			continue // the end of input has been reported, for the state
		}
		if r := c.fault(b, layoutError(f), misplaced); r != nil {
			r.index = int(b.Before[f.Match])
		}
	}
}

// probe returns the role of the next token that is not a comment, and goes back.
// The actions up to it run now, and are replayed later.
func (c *core[K]) probe() machine.Role {
	var here place[K]
	c.save(&here)
	c.probing = true
	role := machine.Comment
	for role&machine.Comment != 0 && c.stop == nil {
		b := c.resolve()
		if b == nil {
			continue
		}
		for _, item := range b.Matches {
			if role&machine.Comment != 0 {
				role = b.single.roles[item.Code]
			}
		}
		c.discard(b)
	}
	c.probing = false
	if !c.broken {
		c.restore(&here)
	}
	return role & machine.Continuer
}
