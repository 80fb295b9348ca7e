package lanes

import (
	"unicode/utf8"

	"github.com/lexer/lexer/scan/internal/kernel"
)

// farthest is the most bytes that a block backs up. Longer ways back are left to the careful loop,
// which keeps the time linear.
const farthest = 16

// backUp mends the tags wherever one of the first count items ran a short way beyond its longest
// match and then failed. It reports whether it changed any tag.
func (b *Block) backUp(text string, count int) bool {
	g, tags, done := b.Grid, b.work.Tags(len(text)), 0
	for _, item := range b.work.Items[:count] {
		if g.Meanings[item.Code].Code != kernel.NoMatch {
			continue
		}
		if failed := item.End(); failed > done && g.ending(tags[failed-1], text[failed]) == kernel.NoMatch {
			if from, state := g.lastMatch(tags, text, failed); from > 0 {
				done = b.rerun(tags, text, from, state)
			}
		}
	}
	return done > 0
}

// ending returns the code of a token that ends with tag before the byte next.
func (g *Grid) ending(tag, next byte) uint16 {
	return g.resolver.code(uint16(tag&kernel.CodeMask), next)
}

// begin returns the state after text[i] as the first byte of a token in a start
// state, and whether a token can begin with that byte.
func (g *Grid) begin(text string, i, start int) (kernel.State, bool) {
	if start < 0 {
		return 0, false
	}
	state := g.moves.Move(g.entry(start)[g.m.Between(text[i-1], text[i])], text[i])
	return state, state&kernel.Twin == 0
}

// lastMatch returns where the longest match ends in the token that failed before
// text[end], and the state after the next byte. It returns 0 to leave the token
// to the plain loop, as it must where the cause may be invalid UTF-8.
func (g *Grid) lastMatch(tags []byte, text string, end int) (int, kernel.State) {
	if text[end-1]|text[end] >= utf8.RuneSelf {
		return 0, 0
	}
	for i := end - 1; i > max(end-1-farthest, 0) && tags[i]&kernel.Twin == 0; i-- {
		if code := g.ending(tags[i-1], text[i]); code != kernel.NoMatch {
			if state, ok := g.begin(text, i, g.after(code)); ok && (code != large || !g.peeks) {
				return i, state
			}
			break
		}
	}
	return 0, 0
}

// rerun begins a token at text[i], which leads to state, and rewrites the tags
// until the new run and the old begin a token together, in the same start state.
// It returns the index at which they do, or len(text).
func (b *Block) rerun(tags []byte, text string, i int, state kernel.State) int {
	g := b.Grid
	old := byte(kernel.NoMatch) // the old run's tag before text[i], if it is known
	tags[i] = byte(state) | kernel.Twin
	for i++; i < len(text); i++ {
		b.Repaired++
		state = g.moves.Move(state, text[i])
		tag := byte(state)
		if tag&kernel.Twin != 0 {
			code := g.ending(tags[i-1], text[i])
			if code == kernel.NoMatch {
				if from, next := g.lastMatch(tags, text, i); from > 0 {
					i, state, old = from, next, kernel.NoMatch
					tags[i] = byte(state) | kernel.Twin
					continue
				}
			}
			if start := g.after(code); tags[i]&kernel.Twin != 0 && start == g.after(g.ending(old, text[i])) {
				if _, ok := g.begin(text, i, start); ok {
					break
				}
			}
		}
		old, tags[i] = tags[i], tag
	}
	return i
}
