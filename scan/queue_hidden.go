package scan

import (
	"slices"

	"github.com/lexer/lexer/internal/machine"
)

// Hidden returns the tokens of Hidden rules that lie between the previous token
// and the current one. Once the scan has ended, it returns those after the last.
// The slice is the caller's to keep.
func (s *Scanner[K]) Hidden() []Token[K] {
	if s.c == nil || s.c.queue == nil || !s.c.program.hides {
		return nil
	}
	return s.c.queue.hiddenBefore()
}

// hiddenBefore returns a new slice of the Hidden tokens between the previous token and the
// current token.
func (q *queue[K]) hiddenBefore() []Token[K] {
	b := q.batch
	if b == nil {
		return slices.Clone(q.hidden)
	}
	i := q.index()
	previous := b.previous(i)
	var tokens []Token[K]
	if previous < 0 {
		tokens = slices.Clone(b.hidden)
	}
	return b.appendHidden(tokens, previous, b.MatchesFor(i))
}

// hiddenAfter returns the Hidden tokens after the last token of b. If b has no token, they
// start after the last token of an earlier batch.
func (b *batch[K]) hiddenAfter() []Token[K] {
	last := b.previous(b.count)
	var tokens []Token[K]
	if last < 0 {
		tokens = b.hidden
	}
	return b.appendHidden(tokens, last, b.used)
}

// appendHidden appends to tokens the Hidden tokens among b.Matches[:matches] that come after
// the token with the index after.
func (b *batch[K]) appendHidden(tokens []Token[K], after, matches int) []Token[K] {
	first := matches
	for first > 0 && b.Before(first-1) > after {
		first--
	}
	for r := first; r < matches; r++ {
		item := b.Matches[r]
		if b.Roles[item.Code]&machine.Hidden == 0 {
			continue
		}
		t := tokenAt(b.kinds[item.Code], b.Extent(item))
		if last := len(b.texts) - 1; last >= 0 && b.texts[last].match == r {
			t = t.WithText(b.texts[last].text)
		}
		tokens = append(tokens, t)
	}
	return tokens
}
