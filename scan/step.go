package scan

import (
	"io"

	"github.com/lexer/lexer/internal/machine"
	"github.com/lexer/lexer/scan/internal/layout"
	"github.com/lexer/lexer/scan/internal/match"
)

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
	if m.Rule >= 0 && !m.Broken && c.dropped(m.Rule) {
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
	case m.Broken:
		c.fault(b, brokenError(&c.engine, &c.program.m.Table, m), failed)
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
