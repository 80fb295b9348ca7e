package match

import (
	"slices"
	"unicode/utf8"

	"github.com/lexer/lexer/internal/machine"
	"github.com/lexer/lexer/scan/internal/kernel"
)

// A long token spends most of its bytes in a state that moves to itself, such as
// the inside of a string. Once it has been there for longLoop bytes, the rest are
// worth skipping by vector. On shorter runs that loses to the block engine.
const longLoop = 64

// loops maps each state that moves to itself to the ASCII bytes on which it does.
type loops map[uint32]*kernel.Set

func findLoops(t *machine.Table) loops {
	found := loops{}
	for row := 1; row < t.States(); row++ {
		state := uint32(row * t.Width)
		if !slices.Contains(t.Cells[state+1:][:t.Width-1], state) {
			continue
		}
		found[state] = new(kernel.Set)
		for c := range byte(utf8.RuneSelf) {
			if t.Move(state, int(c)) == state {
				found[state].Add(c)
			}
		}
	}
	return found
}

// skip returns the number of ASCII bytes at the start of text that state stays on.
func (e *Engine) skip(state uint32, text string) int {
	if text == "" || text[0] >= utf8.RuneSelf || e.m.Move(state, int(text[0])) != state {
		return 0
	}
	return e.shared.loops()[state].Skip(text)
}

// mostSteps is how many bytes of one token the plain loop takes one at a time. If it
// cannot skip them, the block engine is several times faster.
const mostSteps = 4 << 10

// runOn goes on with a match that has reached state before text[end]. It returns the last state,
// and the index at which that state has no move or the text ends. If long is true, it has given up
// instead, to leave the match to the block engine.
func (e *Engine) runOn(text string, state uint32, end int) (last uint32, at int, long bool) {
	t := &e.m.Table
	for steps := 0; end < len(text); steps += longLoop {
		if steps == mostSteps && e.blocksMayHelp() {
			return state, end, true
		}
		before := state
		stop := min(end+longLoop, len(text))
		if state, end = t.Reach(state, text[:stop], end); end < stop {
			return state, end, false
		}
		if state == before {
			end += e.skip(state, text[end:])
		}
	}
	return state, end, false
}
