package layout

import (
	"math"
	"slices"
	"strings"

	"github.com/lexer/lexer/internal/machine"
	"github.com/lexer/lexer/scan/internal/kernel"
	"github.com/lexer/lexer/scan/internal/source"
)

// indentation is step for Python's rules.
func (c *Tracker) indentation(item kernel.Item, role machine.Role) bool {
	switch {
	case role&machine.EOF != 0:
		return c.endOfInput(item, role)
	case role&machine.Comment != 0:
		c.measure(item, 0, role&machine.Skipped != 0)
	case role&machine.Newline != 0:
		c.newline(item)
		return true
	default:
		if !c.open {
			c.measure(item, 0, false)
			c.measured = true
			if c.depth != c.outer.indentation() {
				return c.align(c.b.Extent(item))
			}
			c.begin()
		}
		if c.brackets == 0 && role&machine.Open != 0 {
			c.bracket = c.b.Extent(item)
		}
		c.brackets = max(c.brackets+bit(role, machine.Open)-bit(role, machine.Close), 0)
	}
	c.pass(item, role)
	return true
}

// begin starts a statement. How deep its line was no longer matters.
func (s *State) begin() {
	s.open, s.measured, s.depth, s.blanks = true, true, depth{}, source.Extent{}
}

func (c *Tracker) newline(item kernel.Item) {
	ends := c.open && c.brackets == 0
	if c.brackets == 0 {
		c.open, c.measured, c.depth, c.blanks = false, false, depth{}, source.Extent{}
		if text := c.text(item); !strings.HasSuffix(text, "\n") { // the rule takes in the start of the next line
			c.measure(item, strings.LastIndexAny(text, "\r\n")+1, false)
		}
	}
	c.Match++
	if !ends {
		item.Code = Blank
	}
	if ends || c.rules.Blank {
		c.noteEmpty(c.Token, item)
		c.emit(item)
	}
}

func (c *Tracker) endOfInput(item kernel.Item, role machine.Role) bool {
	if c.brackets > 0 {
		if !c.fault(c.bracket, ErrUnclosed) {
			return false
		}
		c.brackets = 0
	}
	switch at := c.beforeEOF(item, role); {
	case c.open:
		c.open = false
		c.insert(Newline, at, "")
	case c.outer != nil:
		c.outer = c.outer.outer
		c.insert(Dedent, at, "")
	default:
		c.State = State{}
		c.pass(item, role)
	}
	return true
}

func (c *Tracker) text(item kernel.Item) string { return c.b.Text[item.Start:item.End()] }

// measure adds the blanks of a match, from so many bytes into it, to the line's
// indentation. In a skipped match, a backslash at the end of the line joins it to
// the next: as in Python, the first line with blanks before that decides.
func (c *Tracker) measure(item kernel.Item, from int, skipped bool) {
	if c.measured {
		return
	}
	text := c.text(item)
	end := from
	for ; end < len(text) && !c.measured; end++ {
		switch rest := text[end:]; {
		case rest[0] == ' ':
			c.depth = c.depth.plus(1, 1)
		case rest[0] == '\t' && c.rules.TabWidth > 0:
			columns := c.rules.TabWidth - int(c.depth.columns)%c.rules.TabWidth
			c.depth = c.depth.plus(columns, columns)
		case rest[0] == '\t':
			c.depth = c.depth.plus(8-int(c.depth.columns)%8, 1)
		case rest[0] == '\f':
			c.depth = depth{}
		case skipped && continuation(rest) > 0 && c.depth.columns == 0:
			end += continuation(rest) - 1
			from, c.blanks = end+1, source.Extent{}
		case skipped && continuation(rest) > 0:
			c.depth.blanks = c.depth.columns
			fallthrough
		default:
			c.measured = true
			end--
		}
	}
	if end > from && c.blanks.Chunk == nil {
		c.blanks = c.b.Extent(item).Sub(from, end)
	}
}

func (d depth) plus(columns, blanks int) depth {
	return depth{int32(min(int64(d.columns)+int64(columns), math.MaxInt32)), int32(min(int64(d.blanks)+int64(blanks), math.MaxInt32))}
}

// continuation returns the length of the backslash and line break that text
// starts with, or 0.
func continuation(text string) int {
	for _, form := range [...]string{"\\\r\n", "\\\n", "\\\r"} {
		if strings.HasPrefix(text, form) {
			return len(form)
		}
	}
	return 0
}

// align opens or closes a block before first, the first token of a statement.
func (c *Tracker) align(first source.Extent) bool {
	block := c.outer
	var inner *level // the outermost of those that are deeper than the line
	for block.indentation().columns > c.depth.columns {
		block, inner = block.outer, block
	}
	switch d := block.indentation(); {
	case d.columns < c.depth.columns && inner != nil:
		if !c.fault(first, ErrDedent) {
			return false
		}
		c.reindent(inner)
	case d.columns == c.depth.columns && d.blanks != c.depth.blanks:
		if !c.fault(first, ErrTabs) {
			return false
		}
		c.reindent(block)
	case d.columns < c.depth.columns:
		if d.blanks >= c.depth.blanks && !c.fault(first, ErrTabs) {
			return false
		}
		c.outer = c.enter()
		c.insert(Indent, c.blanks, c.blanks.Text())
	default:
		c.outer = c.outer.outer
		c.insert(Dedent, first.Sub(0, 0), "")
	}
	return true
}

// reindent mends a fault: it gives an open block the depth of this line, so that
// the lines after it that agree with it have none.
func (c *Tracker) reindent(block *level) {
	var deeper []depth
	for l := c.outer; l != block; l = l.outer {
		deeper = append(deeper, l.depth)
	}
	c.outer = &level{depth: c.depth, outer: block.outer}
	for _, d := range slices.Backward(deeper) {
		c.outer = &level{depth: d, outer: c.outer}
	}
}

// enter returns the level of a block that starts with this line. Most are like an
// earlier one, and need no memory of their own.
func (c *Tracker) enter() *level {
	if c.levels == nil {
		c.levels = new([levelCache]*level)
	}
	known := &c.levels[uint32(c.depth.columns)%levelCache]
	if l := *known; l == nil || l.depth != c.depth || l.outer != c.outer {
		*known = &level{depth: c.depth, outer: c.outer}
	}
	return *known
}

// levelCache is odd, so that depths in steps of 2, 4 or 8 spread over it.
const levelCache = 15
