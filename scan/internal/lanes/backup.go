package lanes

import (
	"unicode/utf8"

	"github.com/lexer/lexer/scan/internal/kernel"
)

// farthest is the most that a block backs up. Beyond that, it is for the careful
// loop to keep the time linear.
const farthest = 16

// backUp mends the tags wherever one of count tokens went a short way beyond its
// match, and reports whether any did. The table must be for one start state.
func (b *Block) backUp(t *Table, text string, count int) bool {
	tags, done := b.work.Tags(len(text)), 0
	for _, item := range b.work.Items[:count] {
		if item.Code != kernel.NoMatch {
			continue
		}
		if failed := item.End(); failed > done {
			if from, state := t.lastMatch(tags, text, failed); from > 0 {
				done = b.rerun(t, tags, text, from, state)
			}
		}
	}
	return done > 0
}

// begin returns the state after text[i] as the first byte of a token, and
// whether a token can begin so.
func (t *Table) begin(text string, i int) (kernel.State, bool) {
	state := t.moves.Move(t.entries[0][t.text.Between(text[i-1], text[i])], text[i])
	return state, state&kernel.Twin == 0
}

// lastMatch returns where the longest match ends in the token that failed before
// text[end], and the state after the next byte. It returns 0 to leave the token
// to the plain loop, as it must where the cause may be invalid UTF-8.
func (t *Table) lastMatch(tags []byte, text string, end int) (int, kernel.State) {
	if text[end-1]|text[end] >= utf8.RuneSelf {
		return 0, 0
	}
	for i := end - 1; i > max(end-1-farthest, 0) && tags[i]&kernel.Twin == 0; i-- {
		if tags[i-1]&kernel.CodeMask != kernel.NoMatch {
			if state, ok := t.begin(text, i); ok {
				return i, state
			}
			break
		}
	}
	return 0, 0
}

// rerun begins a token at text[i], which leads to state, and rewrites the tags
// until the new run and the old begin a token together. It returns where.
func (b *Block) rerun(t *Table, tags []byte, text string, i int, state kernel.State) int {
	tags[i] = byte(state) | kernel.Twin
	for i++; i < len(text); i++ {
		b.Repaired++
		state = t.moves.Move(state, text[i])
		tag := byte(state)
		if tag&kernel.Twin != 0 && tags[i-1]&kernel.CodeMask == kernel.NoMatch {
			if from, next := t.lastMatch(tags, text, i); from > 0 {
				i, state, tags[from] = from, next, byte(next)|kernel.Twin
				continue
			}
		}
		if tag&tags[i]&kernel.Twin != 0 {
			if _, ok := t.begin(text, i); ok {
				break
			}
		}
		tags[i] = tag
	}
	return i
}
