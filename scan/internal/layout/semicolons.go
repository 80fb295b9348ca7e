package layout

import (
	"math"
	"strings"

	"github.com/lexer/lexer/internal/machine"
	"github.com/lexer/lexer/scan/internal/kernel"
	"github.com/lexer/lexer/scan/internal/source"
)

const nesting = machine.Open | machine.Close | machine.BlockOpen | machine.BlockClose

// semicolons is step for Go's rule: a line break after certain tokens ends a
// statement, and so does the end of input.
func (c *Cursor) semicolons(item kernel.Item, role machine.Role) bool {
	switch x := c.b.Extent(item); {
	case role&machine.EOF != 0:
		if !c.closeBrackets() {
			return false
		}
		if c.open {
			c.open = false
			c.insert(Newline, c.beforeEOF(item, role), "\n")
			return true
		}
	case role&machine.Comment == 0:
		c.nest(role, x)
		c.open = role&machine.Ender != 0 && c.brackets == 0
	case c.open && role&machine.Joiner == 0:
		text := x.Text()
		i := lineBreak(text)
		if i < 0 {
			break
		}
		follower := c.follower()
		if follower&machine.Unsure != 0 {
			return c.fault(x, ErrUndecided)
		}
		if strings.HasPrefix(text[i:], "\r\n") {
			i++
		}
		c.open = false
		if follower&machine.Continuer == 0 {
			c.blanks = x.Sub(i, i+1)
		}
	}
	c.pass(item, role)
	if role&machine.Skipped != 0 {
		c.flush()
	}
	return true
}

// closeBrackets deals with the end of input, and reports whether to go on.
func (c *Cursor) closeBrackets() bool {
	if !c.nested() {
		return true
	}
	if !c.fault(c.bracket, ErrUnclosed) {
		return false
	}
	c.brackets, c.blocks, c.outer = 0, 0, nil
	return true
}

func (s *State) nested() bool { return s.brackets+s.blocks > 0 || s.outer != nil }

// flush makes the semicolon that is due, if one is.
func (c *Cursor) flush() bool {
	if !c.Owes(c.rules) {
		return false
	}
	c.insert(Newline, c.blanks, "\n")
	c.blanks = source.Extent{}
	return true
}

// follower returns the role of the first match after this one that is not a
// comment, if that can make a difference.
func (c *Cursor) follower() machine.Role {
	if !c.rules.Unless {
		return machine.Code
	}
	for _, item := range c.b.Matches[c.Match+1:] {
		if role := c.b.Roles[item.Code]; role&(machine.Comment|machine.Unsure) != machine.Comment {
			return role
		}
	}
	return c.b.Follower
}

// nest follows the brackets and blocks.
func (s *State) nest(role machine.Role, x source.Extent) {
	if role&(machine.Open|machine.BlockOpen) != 0 && !s.nested() {
		s.bracket = x
	}
	switch {
	case role&machine.Open != 0:
		s.brackets++
	case role&machine.Close != 0:
		s.brackets = max(s.brackets-1, 0)
	case role&machine.BlockOpen != 0 && s.brackets > 0:
		s.outer = &level{brackets: s.brackets, blocks: s.blocks, outer: s.outer}
		s.brackets, s.blocks = 0, 0
	case role&machine.BlockOpen != 0:
		s.blocks++
	case role&machine.BlockClose == 0:
	case s.blocks > 0:
		s.brackets, s.blocks = 0, s.blocks-1
	case s.outer != nil:
		s.brackets, s.blocks, s.outer = s.outer.brackets, s.outer.blocks, s.outer.outer
	}
}

// usualSemicolons is the loop for semicolons. It takes any code, and after a token
// that can end a statement, one blank or a skipped match that starts with LF.
func (c *Cursor) usualSemicolons() {
	if c.rules.Nests || c.rules.Unless {
		c.nestedSemicolons()
		return
	}
	b := c.b
	matches, tokens, before, traits, text := b.Matches, b.Tokens, b.Before, b.Traits, b.Text
	i, n, open := c.Match, c.Token, uint8(toInt(c.open))
	for ; i < len(matches); i++ {
		item := kernel.At(matches, i)
		t := kernel.At(traits, int(item.Code))
		ends, stays := skipping(open&t.skipped, item, text)
		if (open&t.comment)^ends^stays|t.unusual != 0 {
			break
		}
		*kernel.At(before, i) = int32(n)
		(kernel.Pack(item)&t.mask | t.bits).Unpack(kernel.At(tokens, n))
		n += int(t.kept | ends)
		open = t.ender | stays
	}
	c.Match, c.Token, c.open = i, n, open != 0
}

// skipping returns, if when is 1, whether a match starts with LF, and whether it is
// one blank.
func skipping(when uint8, item *kernel.Item, text string) (lf, blank uint8) {
	first := kernel.ByteAt(text, int(item.Start))
	return when & uint8(toInt(first == '\n')), when & uint8(toInt(uint64(item.Len)<<8|uint64(first) == 1<<8|' '))
}

// nestedSemicolons is usualSemicolons with Unless, brackets or blocks. It leaves to
// step the outermost pair, a block inside a bracket, and a pair that does not match.
func (c *Cursor) nestedSemicolons() {
	b := c.b
	matches, tokens, before, traits, text := b.Matches, b.Tokens, b.Before, b.Traits, b.Text
	i, n, open := c.Match, c.Token, uint8(toInt(c.open))

	// The blocks and the brackets share a word, as the two digits of a number.
	const bracket = 1 << 32
	depth := int64(c.blocks) + int64(c.brackets)*bracket
	if c.blocks > math.MaxInt32/2 || c.brackets > math.MaxInt32/2 {
		return
	}
	for ; i < len(matches)-1; i++ { // the last has no follower
		item := kernel.At(matches, i)
		t := kernel.At(traits, int(item.Code))
		ends, stays := skipping(open&t.skipped, item, text)
		next := depth + int64(t.blocks) + int64(t.brackets)*bracket
		odd := toInt(depth == 0)&toInt(next != 0) | toInt(depth >= bracket)&int(t.blocks) | toInt(next|int64(int32(next)) < 0)
		doubt := ends & kernel.At(traits, int(kernel.At(matches, i+1).Code)).doubtful
		if int((open&t.comment)^ends^stays|t.unusual|doubt)|odd != 0 {
			break
		}
		*kernel.At(before, i) = int32(n)
		(kernel.Pack(item)&t.mask | t.bits).Unpack(kernel.At(tokens, n))
		n += int(t.kept | ends)
		open, depth = t.ender&uint8(toInt(next < bracket))|stays, next
	}
	c.Match, c.Token, c.open = i, n, open != 0
	c.blocks, c.brackets = int(depth%bracket), int(depth/bracket)
}
