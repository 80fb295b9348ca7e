package lanes

import (
	"slices"

	"github.com/lexer/lexer/internal/machine"
	"github.com/lexer/lexer/scan/internal/kernel"
)

// A coder gives each meaning a code.
type coder struct {
	*builder
	meanings []Meaning
	known    map[Meaning]uint16
	merges   bool // rules that are alike (see Machine.Alike) share a code
}

// assignCodes fills in what g's codes mean, and returns the code of each of b's nodes.
func (g *Grid) assignCodes(b *builder) []uint16 {
	c := &coder{builder: b, known: map[Meaning]uint16{}}
	for _, code := range []uint16{kernel.NoMatch, kernel.Special, kernel.Dropped, kernel.Special} {
		c.meanings = append(c.meanings, Meaning{Code: code, After: -1})
	}
	g.Direct = len(b.starts) == 1 && len(b.guesses) == 0 && (!b.m.Switches || len(b.effects(b.starts[0])) == 0)
	if g.Direct && FirstRule+len(b.m.Rules)+len(b.peeks) <= kernel.CodeMask {
		for rule := range b.m.Rules { // so that the tags need no translation
			c.add(c.meaning(rule, 0))
		}
	} else {
		g.renumbers, c.merges = g.Direct, g.Direct
	}

	codes := make([]uint16, len(b.nodes))
	distinct := make([][256]uint16, 1)
	rows := map[[256]uint16]uint16{}
	for i, n := range b.nodes { // in order of their distance from the entry
		codes[i] = c.code(n)
		peeks := b.peeks[i]
		if peeks == nil {
			continue
		}
		var row [256]uint16
		for next, class := range b.class {
			row[next] = codes[i]
			if outcome := peeks[class]; outcome != 0 {
				row[next] = c.add(c.meaning(outcome.Rule(), n.start))
			}
		}
		if rows[row] == 0 {
			rows[row] = uint16(len(distinct))
			distinct = append(distinct, row)
		}
		g.failing = g.failing || codes[i] == kernel.NoMatch
		meaning := c.meanings[codes[i]]
		meaning.peek = rows[row]
		codes[i] = c.add(meaning)
	}
	g.Meanings, g.peeks = c.meanings, len(distinct) > 1
	g.resolver = newResolver(g.Meanings, distinct, g.renumbers)
	if len(b.guesses) > 0 {
		g.Trusting = slices.Clone(g.Meanings)
	}
	for i, m := range g.Trusting {
		if m.Halts && m.Depth == 0 {
			g.Trusting[i].Target, g.Trusting[i].Halts, g.Trusting[i].Expects = m.expected, false, 1
		}
	}
	return codes
}

func (c *coder) code(n node) uint16 {
	outcome := c.m.Outcome(n.state)
	switch rule := outcome.Rule(); {
	case outcome == 0:
		return kernel.NoMatch
	case outcome&machine.Opened != 0 || c.m.Rules[rule].Context || !c.queued(rule):
		return kernel.Special
	case outcome&machine.Dropped != 0 || c.onlyForLines(rule) && !n.lined:
		return kernel.Dropped
	}
	return c.add(c.meaning(outcome.Rule(), n.start))
}

func (c *coder) meaning(rule int, start uint8) Meaning {
	if c.merges {
		rule = c.m.Alike(rule)
	}
	effect, _ := effectOf(c.m.Rules[rule].Switches)
	expected, guessed := c.guess(rule, start)
	return Meaning{
		Code:     uint16(FirstRule + rule),
		After:    int16(c.starts[c.after(rule, start)]),
		Target:   int16(effect.target),
		Saved:    int16(effect.saved),
		Depth:    int8(effect.depth),
		Halts:    guessed,
		expected: int16(expected),
	}
}

func (c *coder) add(m Meaning) uint16 {
	code, ok := c.known[m]
	if !ok {
		code = uint16(len(c.meanings))
		c.known[m] = code
		c.meanings = append(c.meanings, m)
	}
	return code
}
