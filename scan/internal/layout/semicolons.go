package layout

import (
	"strings"

	"github.com/lexer/lexer/internal/machine"
	"github.com/lexer/lexer/scan/internal/kernel"
	"github.com/lexer/lexer/scan/internal/source"
)

// semicolons is step for Go's rule: a line break after certain tokens ends a
// statement, and so does the end of input.
func (c *Tracker) semicolons(item kernel.Item, role machine.Role) bool {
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
		c.State = State{}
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
func (c *Tracker) closeBrackets() bool {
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
func (c *Tracker) flush() bool {
	if !c.Owes(c.rules) {
		return false
	}
	c.insert(Newline, c.blanks, "\n")
	c.blanks = source.Extent{}
	return true
}

// follower returns the role of the first match after this one that is not a
// comment, if that can make a difference.
func (c *Tracker) follower() machine.Role {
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
// that can end a statement, a skipped match that starts with LF. The block engine
// leaves out those with no line break.
func (c *Tracker) usualSemicolons() {
	b := c.b
	matches, tokens, before, traits, text := b.Matches, b.Tokens, b.before, b.Traits, b.Text
	i, n, open := c.Match, c.Token, kernel.ToInt(c.open)
	for ; i < len(matches); i++ {
		item := *kernel.At(matches, i)
		t := kernel.At(traits, int(item.Code))
		if int(t.stops[open])&^kernel.ToInt(kernel.ByteAt(text, int(item.Start)) == '\n') != 0 {
			break
		}
		*kernel.At(before, i) = int32(n)
		(kernel.Pack(kernel.At(matches, i))&t.mask | t.bits).Unpack(kernel.At(tokens, n))
		n += int(t.kept) | open
		open = int(t.ender) & 1
	}
	c.Match, c.Token, c.open = i, n, open != 0
}

// nestedSemicolons is usualSemicolons with Unless, brackets or blocks. It leaves to
// step the outermost pair, a block inside a bracket, and a pair that does not match.
func (c *Tracker) nestedSemicolons() {
	b := c.b
	matches, tokens, before, traits, text := b.Matches, b.Tokens, b.before, b.Traits, b.Text
	i, n, open := c.Match, c.Token, kernel.ToInt(c.open)
	if c.blocks >= bracket/2 || c.brackets >= bracket/2 {
		return
	}
	depth := c.blocks + c.brackets*bracket
	for ; i < len(matches)-1; i++ { // the last has no follower
		item := *kernel.At(matches, i)
		t := kernel.At(traits, int(item.Code))
		usual := kernel.ToInt(kernel.ByteAt(text, int(item.Start)) == '\n') &^ int(kernel.At(traits, int(kernel.At(matches, i+1).Code)).doubtful)
		if int(t.stops[open])&^usual != 0 || uint32(depth)-t.least >= t.span {
			break
		}
		*kernel.At(before, i) = int32(n)
		(kernel.Pack(kernel.At(matches, i))&t.mask | t.bits).Unpack(kernel.At(tokens, n))
		n += int(t.kept) | open
		depth += int(t.deepens)
		open = int(t.ender) & kernel.ToInt(depth < bracket)
	}
	c.Match, c.Token, c.open = i, n, open != 0
	c.blocks, c.brackets = depth%bracket, depth/bracket
}
