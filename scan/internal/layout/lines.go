package layout

import (
	"encoding/binary"

	"github.com/lexer/lexer/internal/machine"
	"github.com/lexer/lexer/scan/internal/kernel"
	"github.com/lexer/lexer/scan/internal/source"
)

// usualLines is the loop for indentation. It takes line after line, for as long as
// each ends with LF, and is blank, or is code or a comment after at most one skipped
// match of spaces, or of tabs.
func (c *Tracker) usualLines() {
	b := c.b
	for first := c.Match; ; first = c.Match {
		if c.open {
			c.statement()
			if c.brackets > 0 {
				c.findBracket(first)
			}
		}
		if len(b.Matches)-c.Match < 3 {
			return
		}
		item := kernel.At(b.Matches, c.Match)
		if *kernel.At(b.Roles, int(item.Code))&machine.Newline == 0 || kernel.ByteAt(b.Text, item.End()-1) != '\n' {
			return
		}
		*kernel.At(b.before, c.Match) = int32(c.Token)
		token := kernel.At(b.Tokens, c.Token)
		kernel.Pack(item).Unpack(token)
		c.Match++
		if c.open && c.brackets == 0 {
			c.Token++
		} else {
			token.Code = Blank
			c.Token += kernel.ToInt(c.rules.Blank)
		}
		if c.brackets == 0 {
			c.startLine()
		}
	}
}

// statement takes the matches up to the next line break. It stops at a closing
// bracket too, if none is open.
func (c *Tracker) statement() {
	b := c.b
	matches, tokens, before, traits := b.Matches, b.Tokens, b.before, b.Traits
	i, n, brackets := c.Match, c.Token, c.brackets
	for ; i < len(matches); i++ {
		item := kernel.At(matches, i)
		t := kernel.At(traits, int(item.Code))
		next := brackets + int(t.brackets)
		if t.unusual != 0 || next < 0 {
			break
		}
		*kernel.At(before, i) = int32(n)
		kernel.Pack(item).Unpack(kernel.At(tokens, n))
		n, brackets = n+int(t.kept), next
	}
	c.Match, c.Token, c.brackets = i, n, brackets
}

// findBracket notes the outermost open bracket, if that is a match from first on.
func (c *Tracker) findBracket(first int) {
	for i, open := c.Match-1, c.brackets; i >= first; i-- {
		item := *kernel.At(c.b.Matches, i)
		open -= int(kernel.At(c.b.Traits, int(item.Code)).brackets)
		if open == 0 {
			c.bracket = c.b.Extent(item)
			return
		}
	}
}

// startLine takes the start of a usual line, if this is one. There are two matches.
func (c *Tracker) startLine() {
	b := c.b
	c.open, c.measured, c.depth = false, false, depth{}
	if c.blanks.Chunk != nil {
		c.blanks.Chunk, c.blanks.Span = nil, source.Span{}
	}

	i, d := c.Match, depth{}
	blanks := *kernel.At(b.Matches, i)
	if kernel.At(b.Traits, int(blanks.Code)).kept == 0 {
		var ok bool
		d, ok = c.depthOf(blanks)
		if !ok {
			return
		}
		*kernel.At(b.before, i) = int32(c.Token)
		i++
	}
	item := kernel.At(b.Matches, i)
	role := *kernel.At(b.Roles, int(item.Code))
	switch first := kernel.ByteAt(b.Text, int(item.Start)); {
	case role&machine.Newline != 0 || first <= ' ' || first == '\\':
		return
	case role&machine.Comment != 0:
		if i+1 < len(b.Matches) && b.Roles[b.Matches[i+1].Code]&machine.Newline != 0 {
			c.Match = i
			c.consume() // the line break will forget the line's depth
		}
		return
	}

	*kernel.At(b.before, i) = int32(c.Token)
	if outer := c.outer.indentation(); d.columns > outer.columns && d.blanks > outer.blanks {
		c.Match, c.depth = i, d
		c.outer = c.enter()
		c.emit(kernel.Item{Code: Indent, Start: blanks.Start, Len: blanks.Len})
	} else if d != outer && !c.dedent(d, i) {
		return
	}
	c.open, c.measured, c.depth = true, true, depth{}
	c.brackets = max(int(kernel.At(b.Traits, int(item.Code)).brackets), 0)
	if c.brackets > 0 {
		c.bracket = b.Extent(*item)
	}
	kernel.Pack(item).Unpack(kernel.At(b.Tokens, c.Token))
	c.Match, c.Token = i+1, c.Token+1
}

// dedent closes blocks before the given match, if there is an open one of depth d.
func (c *Tracker) dedent(d depth, match int) bool {
	block := c.outer
	for block.indentation().columns > d.columns {
		block = block.outer
	}
	if block.indentation() != d {
		return false
	}
	for c.Match = match; c.outer != block; c.outer = c.outer.outer {
		c.emit(kernel.Item{Code: Dedent, Start: c.b.Matches[match].Start})
	}
	return true
}

// depthOf returns that of a match, if it is all spaces or all tabs.
func (c *Tracker) depthOf(item kernel.Item) (depth, bool) {
	const ones, word, longest = 0x0101010101010101, 8, 1 << 10
	text, n := c.b.Text[item.Start:], int(item.Len)
	if n > longest || len(text) < n+2*word || text[0] != ' ' && text[0] != '\t' {
		return depth{}, false
	}
	differs := func(at int) uint64 {
		return binary.LittleEndian.Uint64([]byte(text[at:at+word])) ^ uint64(text[0])*ones
	}
	for at := 0; at < n; at += 2 * word {
		left := uint(n - at)
		low, high := differs(at)&(1<<(8*left)-1), differs(at+word)&(1<<(8*(max(left, word)-word))-1)
		if low|high != 0 {
			return depth{}, false
		}
	}
	switch {
	case text[0] == ' ':
		return depth{int32(n), int32(n)}, true
	case c.rules.TabWidth > 0:
		return depth{int32(n * c.rules.TabWidth), int32(n * c.rules.TabWidth)}, true
	}
	return depth{int32(8 * n), int32(n)}, true
}
