package layout

import (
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
	b := c.b
	matches, tokens, before, roles, text := b.Matches, b.Tokens, b.Before, b.Roles, b.Text
	var doubtful machine.Role // in the match after a line break
	if c.rules.Unless {
		doubtful = machine.Continuer | machine.Comment | machine.Unsure
	}
	i, n, open, outside := c.Match, c.Token, toInt(c.open), toInt(c.brackets == 0)
	for ; i < len(matches)-1; i++ { // the last may be the end of input, and has no follower
		item := *kernel.At(matches, i)
		role := *kernel.At(roles, int(item.Code))
		if item.Len == 0 || role&(machine.Joiner|machine.EOF) != 0 {
			break
		}
		first := kernel.ByteAt(text, int(item.Start))
		comment, skipped := bit(role, machine.Comment), bit(role, machine.Skipped)
		ends := open & skipped & toInt(first == '\n')
		blank := toInt(item.Len == 1) & toInt(first == ' ')
		next := *kernel.At(roles, int(kernel.At(matches, i+1).Code))
		if open&comment&^(ends|blank)|ends&toInt(next&doubtful != 0) != 0 {
			break
		}
		if role&nesting != 0 {
			c.nest(role, b.Extent(item))
			outside = toInt(c.brackets == 0)
		}
		*kernel.At(before, i) = int32(n)
		keep := uint32(ends - 1) // all ones, but for a semicolon, whose code is 0
		*kernel.At(tokens, n) = kernel.Item{Code: item.Code & uint16(keep), Start: item.Start, Len: item.Len&keep | uint32(ends)}
		n += skipped ^ 1 | ends
		open = open&comment&^ends | bit(role, machine.Ender)&outside
	}
	c.Match, c.Token, c.open = i, n, open != 0
}

// toInt compiles to a flag-to-register move, with no branch to mispredict.
func toInt(b bool) int {
	if b {
		return 1
	}
	return 0
}
