package scan

import "github.com/lexer/lexer/scan/internal/match"

// Where a parser switches state regularly, the engine learns to expect that, and a
// batch goes on through those switches. The tokens after one are ready once the
// parser has made it. If the parser asks for them first, the batch is cut there.

// expecting returns the list for b's expected switches, or nil if it must have none.
func (c *core[K]) expecting(b *batch[K]) *[]match.Expected {
	if !c.pace.begins || c.marked || c.lines != nil || c.options.Strict && c.options.RecoverAll {
		return nil
	}
	return &b.expected
}

// awaitSwitch makes the tokens ready that come before the next expected switch.
func (b *batch[K]) awaitSwitch() {
	b.ready = b.count
	if b.switched < len(b.expected) {
		b.ready = int(b.expected[b.switched].Match) + 1
	}
}

// beginExpected makes a Begin, if it is the one that is expected here.
func (c *core[K]) beginExpected(state string) bool {
	if c == nil || c.batch == nil || c.batch.switched == len(c.batch.expected) || c.limit != c.at+itemSize {
		return false
	}
	b := c.batch
	next := b.expected[b.switched]
	if c.index() != int(next.Match) || c.program.m.Starts[next.Start].Name != state {
		return false
	}
	if r := b.replica; r != nil && r.valid && r.followed > int(next.Match) {
		r.states.Start, r.switched = int(next.Start), b.switched+1
	}
	b.switched++
	b.awaitSwitch()
	c.limit = address(b.Tokens, b.ready)
	return true
}

// expectsSwitches reports whether any batch of the queue goes through one.
func (c *core[K]) expectsSwitches() bool {
	b := c.batch
	for b != nil && len(b.expected) == 0 {
		b = b.next
	}
	return b != nil
}
