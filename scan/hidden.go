package scan

import (
	"slices"

	"github.com/lexer/lexer/internal/machine"
)

// hiddenRole is that of a match of a Hidden rule.
const hiddenRole = machine.Hidden | machine.Skipped | machine.Comment

// Hidden returns the tokens of Hidden rules that lie between the previous token
// and the current one. Once the scan has ended, it returns those after the last.
// The slice is the caller's to keep.
func (s *Scanner[K]) Hidden() []Token[K] {
	if s.c == nil {
		return nil
	}
	return s.c.hidden()
}

func (c *core[K]) hidden() []Token[K] {
	b := c.batch
	switch {
	case !c.program.hides:
		return nil
	case b == nil:
		return slices.Clone(c.lone.extras().hidden)
	}
	i := c.index()
	previous := b.before(i)
	var tokens []Token[K]
	if previous < 0 {
		tokens = slices.Clone(b.hidden)
	}
	return b.appendHidden(tokens, previous, b.matchesBefore(i))
}

// appendHidden appends the hidden ones among so many of b's matches that come
// after the given token.
func (b *batch[K]) appendHidden(tokens []Token[K], after, matches int) []Token[K] {
	first := matches
	for first > 0 && int(b.Before[first-1]) > after {
		first--
	}
	for r := first; r < matches; r++ {
		item := b.Matches[r]
		if b.Roles[item.Code]&machine.Hidden == 0 {
			continue
		}
		t := tokenAt(b.kinds[item.Code], b.Extent(item))
		if b.single != nil && len(b.single.texts) > 0 && b.single.texts[len(b.single.texts)-1].match == r {
			t = t.WithText(b.single.texts[len(b.single.texts)-1].text)
		}
		tokens = append(tokens, t)
	}
	return tokens
}

// seal passes on the hidden tokens after the last token of b, the last batch.
func (c *core[K]) seal(b *batch[K]) {
	if !c.program.hides || b.sealed {
		return
	}
	b.sealed = true
	last := b.before(b.count)
	var tokens []Token[K]
	if last < 0 {
		tokens, b.hidden = b.hidden, nil
	}
	tokens = b.appendHidden(tokens, last, b.used)
	if len(tokens) > 0 {
		c.held().hidden = tokens
	}
}
