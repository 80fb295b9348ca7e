package gen

import (
	"fmt"
	"maps"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/lexer/lexer/internal/alphabet"
	"github.com/lexer/lexer/internal/gosource"
	"github.com/lexer/lexer/internal/machine"
	"github.com/lexer/lexer/regex"
)

// A coder writes the states that can be reached, and the matches that they lead to.
type coder struct {
	*generator
	out     strings.Builder
	queue   []uint32
	labels  map[uint32]string
	matches map[match]bool
	marked  map[match]bool // the matches that the scanner may back up to
	stuck   bool           // some state has no move and no match
}

// A match is a rule, and whether its trailing context took in the end of input.
type match struct {
	rule   int
	atEnd  bool
	opened bool // the match is only the opener of a rule with Then
}

func matchOf(outcome machine.Outcome, atEnd bool) match {
	return match{outcome.Rule(), atEnd, outcome&machine.Opened != 0}
}

// code returns the value that stands for m while the scanner may back up to it.
func (c *coder) code(m match) int {
	if m.opened {
		return len(c.m.Rules) + m.rule
	}
	return m.rule
}

func (m match) label() string {
	if m.opened {
		return fmt.Sprint("opened", m.rule)
	}
	if m.atEnd {
		return fmt.Sprintf("match%dAtEnd", m.rule)
	}
	return fmt.Sprint("match", m.rule)
}

// automaton returns the code that picks a token's first state, and the code of all the states and matches.
func (g *generator) automaton() (entries, states string) {
	c := &coder{generator: g, labels: map[uint32]string{}, matches: map[match]bool{}, marked: map[match]bool{}}
	for state := g.m.Width; state < len(g.m.Cells); state += g.m.Width {
		if _, loop := g.edges(uint32(state)); loop.bytes != nil {
			g.test(loop.set(), byteSet{}, "") // first, for the other states to share
		}
	}
	entries = c.entries()
	for i := 0; i < len(c.queue); i++ {
		c.state(c.queue[i])
	}
	if c.stuck {
		c.backUp()
	}
	for rule := range g.m.Rules {
		for _, m := range []match{{rule: rule}, {rule: rule, atEnd: true}, {rule: rule, opened: true}} {
			if c.matches[m] {
				label := g.grammar.Label(rule)
				fmt.Fprintf(&c.out, "\n%s: %s%s", m.label(), gosource.Comment(firstLine(label.Pattern)), g.matched(m))
			}
		}
	}
	return entries, c.out.String()
}

func firstLine(text string) string {
	line, _, _ := strings.Cut(text, "\n")
	return line
}

// jump returns the statement that goes to a state.
func (c *coder) jump(state uint32) string {
	if state == 0 {
		c.stuck = true
		return "goto stuck\n"
	}
	if c.labels[state] == "" {
		c.queue = append(c.queue, state)
		c.labels[state] = fmt.Sprint("state", len(c.queue))
	}
	return "goto " + c.labels[state] + "\n"
}

// accept returns the statement that takes the match which ends in a state.
func (c *coder) accept(state uint32, atEnd bool) string {
	outcome := c.m.Outcome(state)
	if outcome == 0 {
		return c.jump(0)
	}
	m := matchOf(outcome, atEnd)
	c.matches[m] = true
	return "goto " + m.label() + "\n"
}

func (c *coder) entries() string {
	lineStart := `p == s.first || text[p-1] == '\n'`
	if !c.m.OnlyLF {
		lineStart += ` || text[p-1] == '\r' && text[p] != '\n'`
	}
	var out strings.Builder
	for i, start := range c.m.Starts {
		entry := start.Entry
		switch {
		case len(c.m.Starts) == 1:
		case i < len(c.m.Starts)-1:
			fmt.Fprintf(&out, "case %d: %s", i, gosource.Comment(firstLine(start.Name)))
		default:
			fmt.Fprintf(&out, "default: %s", gosource.Comment(firstLine(start.Name)))
		}
		if blanks, ok := c.blanks(entry[:]); ok {
			out.WriteString(c.loop(blanks))
		}
		out.WriteString("if p >= n {\nreturn s.atEnd()\n}\ns.start = p\n")
		if entry[regex.InputStart] != entry[regex.LineStart] {
			fmt.Fprintf(&out, "if p == s.first {\n%s}\n", c.jump(entry[regex.InputStart]))
		}
		if entry[regex.LineStart] != entry[regex.Anywhere] {
			fmt.Fprintf(&out, "if %s {\n%s}\n", lineStart, c.jump(entry[regex.LineStart]))
		}
		out.WriteString(c.jump(entry[regex.Anywhere]))
	}
	if len(c.m.Starts) == 1 {
		return out.String()
	}
	return "switch s.state {\n" + out.String() + "}\n"
}

// blanks returns an edge for bytes, such as white space, of which any run is just skipped from each
// of entries, and whether there is such an edge. To pass over them first saves a trip through the
// first state's jump table.
func (c *coder) blanks(entries []uint32) (edge, bool) {
	edges, _ := c.edges(entries[0])
	for _, e := range edges {
		outcome := c.m.Outcome(e.to)
		onward, loop := c.edges(e.to)
		isRun := onward == nil && slices.Equal(loop.bytes, e.bytes) && c.m.Move(e.to, alphabet.End) == 0 && !c.checksUTF8(e.to)
		differs := func(entry uint32) bool {
			return slices.ContainsFunc(e.bytes, func(b byte) bool { return c.m.Move(entry, int(b)) != e.to })
		}
		if isRun && outcome != 0 && outcome&machine.Opened == 0 && c.onlySkips(outcome.Rule()) && !slices.ContainsFunc(entries, differs) {
			return e, true
		}
	}
	return edge{}, false
}

func (c *coder) onlySkips(rule int) bool {
	r := &c.m.Rules[rule]
	return r.Skip && !r.Context && !r.Intervenes()
}

// loop returns the code that passes over a run of an edge's bytes.
func (c *coder) loop(e edge) string {
	if set := e.set(); len(e.bytes) == len(set)-1 {
		c.uses["upTo"] = true
		return fmt.Sprintf("p = s.upTo(text, p, %s)\n", gosource.CharName(byte(slices.Index(set[:], false))))
	}
	return "for p < n && " + c.test(e.set(), byteSet{}, "text[p]") + " {\np++\n}\n"
}

func (c *coder) state(state uint32) {
	edges, loop := c.edges(state)
	fmt.Fprintf(&c.out, "%s:\n", c.labels[state])
	if loop.bytes != nil {
		c.out.WriteString(c.loop(loop))
	}
	if end := c.m.Move(state, alphabet.End); c.m.Outcome(end) != 0 {
		fmt.Fprintf(&c.out, "if p >= n {\n%s}\n", c.accept(end, true))
	}
	mayFail := slices.ContainsFunc(edges, func(e edge) bool { return c.m.Outcome(e.to) == 0 })
	if outcome := c.m.Outcome(state); outcome != 0 && mayFail {
		m := matchOf(outcome, false)
		c.uses["mark"], c.marked[m] = true, true
		fmt.Fprintf(&c.out, "mark, rule = p, %d\n", c.code(m))
	}
	if edges != nil || c.checksUTF8(state) {
		c.uses["c"] = true
		c.out.WriteString("if p < n {\nc = text[p]\np++\n")
		c.move(state, edges)
		c.out.WriteString("p--\n}\n")
	}
	c.out.WriteString(c.accept(state, false))
}

// move writes the moves of a state on the byte c. In UTF-8, the moves beyond ASCII are
// many and seldom taken, and are kept out of the way.
func (c *coder) move(state uint32, edges []edge) {
	if c.m.Bytes {
		c.branch(edges)
		return
	}
	low, high := byRange(edges)
	c.branch(low)
	if !c.checksUTF8(state) && (low == nil || high == nil) {
		c.branch(high)
		return
	}
	fmt.Fprintf(&c.out, "if c >= %#x {\n", utf8.RuneSelf)
	if c.checksUTF8(state) {
		c.uses["invalid"], c.uses["utf8"] = true, true
		fmt.Fprintf(&c.out, "if s.invalid(text[p-1:]) {\n%s}\n", c.jump(c.m.Move(state, alphabet.Invalid)))
	}
	c.branch(high)
	c.out.WriteString("}\n")
}

// branch writes the choice among edges by the byte c. Where there are many, the
// compiler makes a jump table of the switch. Where there are few, a large set is
// quicker to look up.
func (c *coder) branch(edges []edge) {
	const manyEdges, manyBytes = 8, 3
	var cases strings.Builder
	var large []edge
	var taken byteSet
	for _, e := range edges {
		if len(edges) < manyEdges && len(e.bytes) > manyBytes {
			large = append(large, e)
			continue
		}
		names := make([]string, len(e.bytes))
		for i, b := range e.bytes {
			names[i], taken[b] = gosource.CharName(b), true
			if i%16 == 0 && i > 0 {
				names[i] = "\n" + names[i]
			}
		}
		fmt.Fprintf(&cases, "case %s:\n%s", strings.Join(names, ", "), c.jump(e.to))
	}
	if cases.Len() > 0 {
		fmt.Fprintf(&c.out, "switch c {\n%s}\n", &cases)
	}
	for _, e := range large {
		fmt.Fprintf(&c.out, "if %s {\n%s}\n", c.test(e.set(), taken, "c"), c.jump(e.to))
	}
}

// backUp writes what happens where the automaton stops in a state that does not accept.
func (c *coder) backUp() {
	c.out.WriteString("\nstuck:\n")
	if len(c.marked) > 0 {
		c.out.WriteString("p = mark\nswitch rule {\n")
		for _, m := range slices.SortedFunc(maps.Keys(c.marked), func(a, b match) int { return c.code(a) - c.code(b) }) {
			fmt.Fprintf(&c.out, "case %d:\ngoto %s\n", c.code(m), m.label())
		}
		c.out.WriteString("}\n")
	}
	c.uses["unmatched"], c.uses["fail"] = true, true
	c.uses["utf8"] = c.uses["utf8"] || !c.m.Bytes
	c.out.WriteString("return s.unmatched()\n")
}
