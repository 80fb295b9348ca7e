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

// step deals with the next match by itself. It returns nil if nothing comes of it.
func (c *core[K]) step() *batch[K] {
	var before place[K]
	laidOut := c.program.layout.Style != layout.None && c.resumed == nil
	if laidOut {
		c.save(&before)
	}
	b := c.resolve()
	if laidOut && b != nil && (len(b.Matches) == 0 || b.from.Input.Extent().Offset() != max(before.Input.Extent().Offset(), c.engine.Input().First)) {
		c.noteLead(&before)
	}
	if b == nil {
		return nil
	}
	return c.conclude(b)
}

// noteLead notes that the text after p leads up to the next match.
func (c *core[K]) noteLead(p *place[K]) {
	if c.held().lead == nil {
		c.pending.lead = new(*p)
	}
}

// resolve finds the next match, runs its action, and moves over it. It returns a
// batch whose Matches are what came of that, or nil.
func (c *core[K]) resolve() *batch[K] {
	m, ok := c.nextMatch()
	if !ok {
		return nil
	}
	if m.Rule < 0 && c.lines == nil {
		c.stop = io.EOF
		return nil
	}
	if m.Rule >= 0 && c.dropped(m.Rule) {
		c.engine.Advance(m.Length, false)
		return nil
	}
	b := c.newSingle()
	c.save(&b.from)
	c.resumed = nil
	if m.Rule < 0 { // the end of input, with no rule for it
		c.stop = io.EOF
		c.begin(b, 0)
		c.addMatch(b, c.program.kinds[0], 0, machine.EOF|machine.Skipped)
		return b
	}

	c.noteRule(b, m.Rule, m.Length)
	rule := &c.program.m.Rules[m.Rule]
	v := verdict[K]{kind: c.program.kindOf[m.Rule], skip: rule.Skip, length: c.engine.Held() + m.Length}
	if c.mayPass(m) {
		c.switchAll(b, rule.Switches, c.engine.Ahead(m.Length))
	}
	switch {
	case c.stop != nil:
	case rule.Fail != nil:
		err := errorAt(c.engine.Token(v.length), rule.Fail)
		err.incomplete = c.engine.Unfinished(c.engine.Offset() + 1)
		c.fault(b, err, failed)
	case rule.Acts:
		v = c.actAlone(b, m, v)
	}
	return c.apply(b, &v, m.Length)
}

// dropped reports whether there is nothing to do for a match of rule but to pass it.
func (c *core[K]) dropped(rule int) bool {
	r := &c.program.m.Rules[rule]
	return r.Skip && r.Fail == nil && len(r.Switches) == 0 && c.lines == nil && c.resumed == nil && !c.options.RecoverAll
}

// noteRule records in a single batch the match where the engine stands.
func (c *core[K]) noteRule(b *batch[K], rule, length int) {
	b.single.rule = rule
	b.single.groups = c.program.groups(rule, c.engine.Ahead(length))
}

// apply carries out the verdict on a match of so many bytes, and returns b with its
// Matches. If the scan has stopped, it discards b and returns nil.
func (c *core[K]) apply(b *batch[K], v *verdict[K], matched int) *batch[K] {
	if c.stop != nil {
		c.discard(b)
		return nil
	}
	e := &c.engine
	if c.options.Strict && c.options.RecoverAll && v.length > e.Held() {
		c.findInvalid(b, e.Ahead(v.length-e.Held()))
	}
	c.begin(b, e.Held())
	for _, extra := range v.emitted() {
		c.addMatch(b, extra.kind, extra.length, c.program.role(extra.kind))
		b.replace(extra.text)
	}

	atEOF := matched == 0
	e.Advance(v.length, v.more && !atEOF)
	// A skipped end of input that switches state is met again in the new one.
	if atEOF && e.AtEnd() && !(v.skip && (e.Start() != b.from.Start || e.Stack() != b.from.Stack)) {
		c.stop = io.EOF
	}
	switch role := c.program.role(v.kind); {
	case v.more && !atEOF:
	case v.skip || v.length == 0 && !v.kindSet && c.stop == nil:
		if v.length > 0 && c.program.layout.Style != layout.None {
			c.addMatch(b, v.kind, v.length, machine.Skipped|machine.Comment)
		}
		if c.stop == io.EOF && c.program.layout.Style != layout.None {
			c.addMatch(b, v.kind, v.length, machine.EOF|machine.Skipped)
		}
	default:
		if c.stop == io.EOF {
			role = machine.EOF
		} else if c.program.m.Rules[b.single.rule].Hidden {
			role = hiddenRole
		}
		c.addMatch(b, v.kind, v.length, role)
		b.replace(v.replacement())
	}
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

// nextMatch returns the match where the engine stands, after moving over any
// unmatched text that the scan recovers from. At the end of input its length is 0,
// and its rule may be -1. If there is no match, nextMatch sets c.stop.
func (c *core[K]) nextMatch() (m match.Match, ok bool) {
	if c.resumed != nil && !c.catchUp() {
		return m, false
	}
	var run *Error // of unmatched text
	for c.stop == nil {
		m, err := c.engine.Next()
		if run != nil && (err != nil || m.Rule >= 0 || c.endsRun(run)) {
			c.endRun(run)
			run = nil
		}
		switch {
		case c.stop != nil:
		case err == io.EOF:
			m.Rule = c.atEnd()
			return m, c.stop == nil
		case err != nil:
			c.stop = c.inputError(err)
		case m.Rule >= 0:
			return m, true
		case c.options.Recover == nil:
			c.stop = c.unmatched(m.Reach)
		default:
			run = c.passOver(run, m.Reach)
		}
	}
	return m, false
}

// atEnd returns the rule for the end of input, or -1. It may set c.stop.
func (c *core[K]) atEnd() int {
	e, starts := &c.engine, c.program.m.Starts
	rule := starts[e.Start()].EOF
	switch {
	case rule >= 0:
	case c.actor.replaying() && !c.options.RecoverAll:
		c.stop = c.undone()
	case e.Stack() != nil:
		if e.Held() > 0 && c.options.RecoverAll {
			c.dropHeld() // one report will do
		} else {
			c.fault(nil, c.unclosed(), unclosed)
		}
		for f := e.Stack(); f != nil && rule < 0; f = f.Below {
			rule = starts[f.Start].EOF // the parser still needs its last token
		}
	}
	switch {
	case rule >= 0 || c.stop != nil:
	case c.actor.replaying():
		c.stop = c.undone()
	case e.Held() > 0:
		c.dropHeld()
	}
	return rule
}

// dropHeld deals with the end of input after an action's More.
func (c *core[K]) dropHeld() {
	c.fault(nil, c.unfinished(), unclosed)
	if c.stop == nil {
		c.engine.Advance(c.engine.Held(), false)
	}
}
