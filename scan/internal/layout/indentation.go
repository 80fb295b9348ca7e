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
func (t *Tracker) indentation(item kernel.Item, role machine.Role) bool {
	switch {
	case role&machine.EOF != 0:
		return t.endOfInput(item, role)
	case role&machine.Comment != 0:
		t.measure(item, 0, role&machine.Skipped != 0)
	case role&machine.Newline != 0:
		t.newline(item)
		return true
	default:
		if !t.open {
			t.measure(item, 0, false)
			t.measured = true
			if t.depth != t.outer.indentation() {
				return t.align(t.b.Extent(item))
			}
			t.begin()
		}
		if t.brackets == 0 && role&machine.Open != 0 {
			t.bracket = t.b.Extent(item)
		}
		t.brackets = max(t.brackets+bit(role, machine.Open)-bit(role, machine.Close), 0)
	}
	t.pass(item, role)
	return true
}

// begin starts a statement. How deep its line was no longer matters.
func (s *State) begin() {
	s.open, s.measured, s.depth, s.blanks = true, true, depth{}, source.Extent{}
}

func (t *Tracker) newline(item kernel.Item) {
	ends := t.open && t.brackets == 0
	if t.brackets == 0 {
		t.open, t.measured, t.depth, t.blanks = false, false, depth{}, source.Extent{}
		if text := t.text(item); !strings.HasSuffix(text, "\n") { // the rule takes in the start of the next line
			t.measure(item, strings.LastIndexAny(text, "\r\n")+1, false)
		}
	}
	t.Match++
	if !ends {
		item.Code = Blank
	}
	if ends || t.rules.Blank {
		t.noteEmpty(t.Token, item)
		t.emit(item)
	}
}

func (t *Tracker) endOfInput(item kernel.Item, role machine.Role) bool {
	if t.brackets > 0 {
		if !t.fault(t.bracket, ErrUnclosed) {
			return false
		}
		t.brackets = 0
	}
	switch at := t.beforeEOF(item, role); {
	case t.open:
		t.open = false
		t.insert(Newline, at, "")
	case t.outer != nil:
		t.outer = t.outer.outer
		t.insert(Dedent, at, "")
	default:
		t.State = State{}
		t.pass(item, role)
	}
	return true
}

func (t *Tracker) text(item kernel.Item) string { return t.b.Text[item.Start:item.End()] }

// measure adds the blanks of a match, from its byte at index from on, to the line's indentation. In
// a skipped match, a backslash at the end of the line joins it to the next line: as in Python, the
// first line with blanks before its backslash decides.
func (t *Tracker) measure(item kernel.Item, from int, skipped bool) {
	if t.measured {
		return
	}
	text := t.text(item)
	end := from
	for ; end < len(text) && !t.measured; end++ {
		switch rest := text[end:]; {
		case rest[0] == ' ':
			t.depth = t.depth.plus(1, 1)
		case rest[0] == '\t' && t.rules.TabWidth > 0:
			columns := t.rules.TabWidth - int(t.depth.columns)%t.rules.TabWidth
			t.depth = t.depth.plus(columns, columns)
		case rest[0] == '\t':
			t.depth = t.depth.plus(8-int(t.depth.columns)%8, 1)
		case rest[0] == '\f':
			t.depth = depth{}
		case skipped && continuation(rest) > 0 && t.depth.columns == 0:
			end += continuation(rest) - 1
			from, t.blanks = end+1, source.Extent{}
		case skipped && continuation(rest) > 0:
			t.depth.blanks = t.depth.columns
			fallthrough
		default:
			t.measured = true
			end--
		}
	}
	if end > from && t.blanks.Chunk == nil {
		t.blanks = t.b.Extent(item).Sub(from, end)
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
func (t *Tracker) align(first source.Extent) bool {
	block := t.outer
	var inner *level // the outermost of the blocks that are deeper than the line
	for block.indentation().columns > t.depth.columns {
		block, inner = block.outer, block
	}
	switch d := block.indentation(); {
	case d.columns < t.depth.columns && inner != nil:
		if !t.fault(first, ErrDedent) {
			return false
		}
		t.reindent(inner)
	case d.columns == t.depth.columns && d.blanks != t.depth.blanks:
		if !t.fault(first, ErrTabs) {
			return false
		}
		t.reindent(block)
	case d.columns < t.depth.columns:
		if d.blanks >= t.depth.blanks && !t.fault(first, ErrTabs) {
			return false
		}
		t.outer = t.enter()
		t.insert(Indent, t.blanks, t.blanks.Text())
	default:
		t.outer = t.outer.outer
		t.insert(Dedent, first.Sub(0, 0), "")
	}
	return true
}

// reindent recovers from a fault: it gives an open block the depth of this line, so that later
// lines of the same depth are no fault.
func (t *Tracker) reindent(block *level) {
	var deeper []depth
	for l := t.outer; l != block; l = l.outer {
		deeper = append(deeper, l.depth)
	}
	t.outer = &level{depth: t.depth, outer: block.outer}
	for _, d := range slices.Backward(deeper) {
		t.outer = &level{depth: d, outer: t.outer}
	}
}

// enter returns the level of a block that starts with this line. Most levels equal an earlier
// level, which t.levels caches, and so need no allocation.
func (t *Tracker) enter() *level {
	if t.levels == nil {
		t.levels = new([levelCache]*level)
	}
	known := &t.levels[uint32(t.depth.columns)%levelCache]
	if l := *known; l == nil || l.depth != t.depth || l.outer != t.outer {
		*known = &level{depth: t.depth, outer: t.outer}
	}
	return *known
}

// levelCache is odd, so that depths in steps of 2, 4 or 8 spread over it.
const levelCache = 15
