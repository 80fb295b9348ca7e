package layout

import (
	"encoding/binary"

	"github.com/lexer/lexer/internal/machine"
	"github.com/lexer/lexer/scan/internal/kernel"
	"github.com/lexer/lexer/scan/internal/source"
)

// usualLines is the fast loop for indentation. It takes line after line, for as long as
// each ends with LF, and is blank, or is code or a comment after at most one skipped
// match of spaces, or of tabs.
func (t *Tracker) usualLines() {
	b := t.b
	for first := t.Match; ; first = t.Match {
		if t.open {
			t.statement()
			if t.brackets > 0 {
				t.findBracket(first)
			}
		}
		if len(b.Matches)-t.Match < 3 {
			return
		}
		item := &b.Matches[t.Match]
		if b.Roles[item.Code]&machine.Newline == 0 || b.Text[item.End()-1] != '\n' {
			return
		}
		b.before[t.Match] = int32(t.Token)
		token := &b.Tokens[t.Token]
		kernel.Pack(item).Unpack(token)
		t.Match++
		if t.open && t.brackets == 0 {
			t.Token++
		} else {
			token.Code = Blank
			t.Token += kernel.ToInt(t.rules.Blank)
		}
		if t.brackets == 0 {
			t.startLine()
		}
	}
}

// statement takes the matches up to the next line break. It stops at a closing
// bracket too, if none is open.
//
// Bounds checks would cost a Python lexer 3%. Safe: each code has a trait, and the batch has
// room for a token for each match.
func (t *Tracker) statement() {
	b := t.b
	matches, tokens, before, traits := b.Matches, b.Tokens, b.before, b.Traits
	i, n, brackets := t.Match, t.Token, t.brackets
	for ; i < len(matches); i++ {
		item := kernel.At(matches, i)
		trait := kernel.At(traits, int(item.Code))
		next := brackets + int(trait.brackets)
		if trait.unusual != 0 || next < 0 {
			break
		}
		*kernel.At(before, i) = int32(n)
		kernel.Pack(item).Unpack(kernel.At(tokens, n))
		n, brackets = n+int(trait.kept), next
	}
	t.Match, t.Token, t.brackets = i, n, brackets
}

// findBracket sets t.bracket to the outermost open bracket, if that is among the matches from the
// index first on.
func (t *Tracker) findBracket(first int) {
	for i, open := t.Match-1, t.brackets; i >= first; i-- {
		item := t.b.Matches[i]
		open -= int(t.b.Traits[item.Code].brackets)
		if open == 0 {
			t.bracket = t.b.Extent(item)
			return
		}
	}
}

// startLine begins a new line. If the line is of the usual form, it also takes the indentation and
// the first token, and makes any Indent or Dedents. At least two matches must be left.
func (t *Tracker) startLine() {
	b := t.b
	t.open, t.measured, t.depth = false, false, depth{}
	if t.blanks.Chunk != nil {
		t.blanks.Chunk, t.blanks.Span = nil, source.Span{}
	}

	i, d := t.Match, depth{}
	blanks := b.Matches[i]
	if b.Traits[blanks.Code].kept == 0 {
		var ok bool
		d, ok = t.depthOf(blanks)
		if !ok {
			return
		}
		b.before[i] = int32(t.Token)
		i++
	}
	item := &b.Matches[i]
	role := b.Roles[item.Code]
	switch first := b.Text[item.Start]; {
	case role&machine.Newline != 0 || first <= ' ' || first == '\\':
		return
	case role&machine.Comment != 0:
		if i+1 < len(b.Matches) && b.Roles[b.Matches[i+1].Code]&machine.Newline != 0 {
			t.Match = i
			t.consume() // the line break will forget the line's depth
		}
		return
	}

	b.before[i] = int32(t.Token)
	if outer := t.outer.indentation(); d.columns > outer.columns && d.blanks > outer.blanks {
		t.Match, t.depth = i, d
		t.outer = t.enter()
		t.emit(kernel.Item{Code: Indent, Start: blanks.Start, Len: blanks.Len})
	} else if d != outer && !t.dedent(d, i) {
		return
	}
	t.open, t.measured, t.depth = true, true, depth{}
	t.brackets = max(int(b.Traits[item.Code].brackets), 0)
	if t.brackets > 0 {
		t.bracket = b.Extent(*item)
	}
	kernel.Pack(item).Unpack(&b.Tokens[t.Token])
	t.Match, t.Token = i+1, t.Token+1
}

// dedent closes the blocks that are deeper than d, with Dedents before the given match. If no open
// block has the depth d, it does nothing and returns false.
func (t *Tracker) dedent(d depth, match int) bool {
	block := t.outer
	for block.indentation().columns > d.columns {
		block = block.outer
	}
	if block.indentation() != d {
		return false
	}
	for t.Match = match; t.outer != block; t.outer = t.outer.outer {
		t.emit(kernel.Item{Code: Dedent, Start: t.b.Matches[match].Start})
	}
	return true
}

// depthOf returns the depth of a match that is all spaces or all tabs. It returns false for any
// other match, and for one that is very long or too near the end of the text.
func (t *Tracker) depthOf(item kernel.Item) (depth, bool) {
	const ones, word, longest = 0x0101010101010101, 8, 1 << 10
	text, n := t.b.Text[item.Start:], int(item.Len)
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
	case t.rules.TabWidth > 0:
		return depth{int32(n * t.rules.TabWidth), int32(n * t.rules.TabWidth)}, true
	}
	return depth{int32(8 * n), int32(n)}, true
}
