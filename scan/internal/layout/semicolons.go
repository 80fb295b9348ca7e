package layout

import (
	"strings"

	"github.com/lexer/lexer/internal/machine"
	"github.com/lexer/lexer/scan/internal/kernel"
	"github.com/lexer/lexer/scan/internal/source"
)

// semicolons is step for Go's rule: a line break after certain tokens ends a
// statement, and so does the end of input.
func (t *Tracker) semicolons(item kernel.Item, role machine.Role) bool {
	switch x := t.b.Extent(item); {
	case role&machine.EOF != 0:
		if !t.closeBrackets() {
			return false
		}
		if t.open {
			t.open = false
			t.insert(Newline, t.beforeEOF(item, role), "\n")
			return true
		}
		t.State = State{}
	case role&machine.Comment == 0:
		t.nest(role, x)
		t.open = role&machine.Ender != 0 && t.brackets == 0
	case t.open && role&machine.Joiner == 0:
		text := x.Text()
		i := lineBreak(text)
		if i < 0 {
			break
		}
		follower := t.follower()
		if follower&machine.Unsure != 0 {
			return t.fault(x, ErrUndecided)
		}
		if strings.HasPrefix(text[i:], "\r\n") {
			i++
		}
		t.open = false
		if follower&machine.Continuer == 0 {
			t.blanks = x.Sub(i, i+1)
		}
	}
	t.pass(item, role)
	if role&machine.Skipped != 0 {
		t.flush()
	}
	return true
}

// closeBrackets notes a fault if a bracket or block is open at the end of input, and reports
// whether to go on.
func (t *Tracker) closeBrackets() bool {
	if !t.nested() {
		return true
	}
	if !t.fault(t.bracket, ErrUnclosed) {
		return false
	}
	t.brackets, t.blocks, t.outer = 0, 0, nil
	return true
}

func (s *State) nested() bool { return s.brackets+s.blocks > 0 || s.outer != nil }

// flush makes the semicolon that is due, if there is one, and reports whether there was.
func (t *Tracker) flush() bool {
	if !t.Owes(t.rules) {
		return false
	}
	t.insert(Newline, t.blanks, "\n")
	t.blanks = source.Extent{}
	return true
}

// follower returns the role of the first match after this one that is not a
// comment, if that can make a difference.
func (t *Tracker) follower() machine.Role {
	if !t.rules.Unless {
		return machine.Code
	}
	for _, item := range t.b.Matches[t.Match+1:] {
		if role := t.b.Roles[item.Code]; role&(machine.Comment|machine.Unsure) != machine.Comment {
			return role
		}
	}
	return t.b.Follower
}

// nest updates the counts of open brackets and blocks for the match at x.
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

// usualSemicolons is the fast loop for semicolons. After a token that can end a statement, it stops
// at a comment or other skipped match, unless that is skipped and starts with LF. It takes every
// other match. The block engine leaves out skipped matches with no line break, so those seldom stop
// it.
//
// Bounds checks would cost a Go lexer 7%. Safe: a match lies within the text, its code has a
// trait, and the batch has room for a token for each match.
func (t *Tracker) usualSemicolons() {
	b := t.b
	matches, tokens, before, traits, text := b.Matches, b.Tokens, b.before, b.Traits, b.Text
	i, n, open := t.Match, t.Token, kernel.ToInt(t.open)
	for ; i < len(matches); i++ {
		item := *kernel.At(matches, i)
		trait := kernel.At(traits, int(item.Code))
		if int(trait.stops[open])&^kernel.ToInt(kernel.ByteAt(text, int(item.Start)) == '\n') != 0 {
			break
		}
		*kernel.At(before, i) = int32(n)
		(kernel.Pack(kernel.At(matches, i))&trait.mask | trait.bits).Unpack(kernel.At(tokens, n))
		n += int(trait.kept) | open
		open = int(trait.ender) & 1
	}
	t.Match, t.Token, t.open = i, n, open != 0
}

// nestedSemicolons is like usualSemicolons, for rules with Unless, brackets or blocks. It leaves to
// step the outermost pair of brackets, a block inside a bracket, and a pair that does not match.
//
// Bounds checks would cost such rules 4%. They are safe to leave out as in usualSemicolons.
func (t *Tracker) nestedSemicolons() {
	b := t.b
	matches, tokens, before, traits, text := b.Matches, b.Tokens, b.before, b.Traits, b.Text
	i, n, open := t.Match, t.Token, kernel.ToInt(t.open)
	if t.blocks >= bracket/2 || t.brackets >= bracket/2 {
		return
	}
	depth := t.blocks + t.brackets*bracket
	for ; i < len(matches)-1; i++ { // the last has no follower
		item := *kernel.At(matches, i)
		trait := kernel.At(traits, int(item.Code))
		usual := kernel.ToInt(kernel.ByteAt(text, int(item.Start)) == '\n') &^ int(kernel.At(traits, int(kernel.At(matches, i+1).Code)).doubtful)
		if int(trait.stops[open])&^usual != 0 || uint32(depth)-trait.least >= trait.span {
			break
		}
		*kernel.At(before, i) = int32(n)
		(kernel.Pack(kernel.At(matches, i))&trait.mask | trait.bits).Unpack(kernel.At(tokens, n))
		n += int(trait.kept) | open
		depth += int(trait.deepens)
		open = int(trait.ender) & kernel.ToInt(depth < bracket)
	}
	t.Match, t.Token, t.open = i, n, open != 0
	t.blocks, t.brackets = depth%bracket, depth/bracket
}
