package scan

import (
	"fmt"
	"io"
	"unicode/utf8"

	"github.com/lexer/lexer/internal/alphabet"
	"github.com/lexer/lexer/internal/limit"
	"github.com/lexer/lexer/internal/machine"
	"github.com/lexer/lexer/scan/internal/kernel"
)

// longest is the careful loop. It returns the match at e.pos, which must be
// within the text, and how many bytes the DFA got through. It goes a character
// at a time, reads only when the answer depends on it, and goes on from where
// it was after each read. On an error it sets e.stop.
func (e *engine) longest() (best match, reach int) {
	t := &e.m.Table
	entry := e.m.Starts[e.start].Entry[e.place(e.pos)]
	state, bestState := entry, entry
	room := e.options.MaxTokenSize - e.held
	offset, known := e.offset(), e.failures
	if known != nil && offset >= known.end {
		known, e.failures = nil, nil
	}

	var loop loop
	for text := e.in.Text[e.pos:]; ; {
		var next uint32
		var size int
		if rest := text[reach:]; rest != "" && rest[0] < utf8.RuneSelf {
			next, size = t.Move(state, int(rest[0])), 1
		} else if t.Whole(rest) {
			next, size = t.Step(state, rest)
		} else {
			// Only an unmatched character has to be whole, to be reported.
			if best.outcome != 0 && t.Final(state, rest) {
				break
			}
			ok := e.more()
			if text = e.in.Text[e.pos:]; ok {
				continue
			}
			if e.in.Err != io.EOF {
				e.stop = e.readError()
				return match{}, reach
			}
			if rest == "" {
				if outcome := t.Outcome(t.Move(state, alphabet.End)); outcome != 0 {
					best = match{outcome, true, reach}
				}
				break
			}
			next, size = t.Step(state, rest)
		}
		if next == 0 {
			break
		}
		if next != state {
			loop.turns = 0
		} else if loop.turns++; loop.turns > longLoop && known == nil {
			size += loop.skip(t, state, text[reach+size:])
		}
		if state, reach = next, reach+size; reach > room {
			e.stop = e.tooLong()
			return match{}, reach
		}
		if outcome := t.Outcome(state); outcome != 0 {
			best, bestState = match{outcome: outcome, length: reach}, state
		} else if known != nil && known.fails(state, offset+int64(reach), size) {
			break
		}
	}
	if e.count(reach); reach-best.length > shortWay {
		e.count(reach - best.length)
		e.remember(bestState, best.length, reach)
	}
	return best, reach
}

// A loop is a state that moves to itself, as in a string or a comment.
type loop struct {
	turns int // in a row, so far
	state uint32
	bytes kernel.Set // that state stays on
}

// longLoop is the number of turns after which the rest are worth skipping.
const longLoop = 32

// skip returns the number of ASCII bytes at the start of text that state stays on.
func (l *loop) skip(t *machine.Table, state uint32, text string) int {
	if text == "" || text[0] >= utf8.RuneSelf {
		return 0
	}
	if l.state != state {
		l.state, l.bytes = state, kernel.Set{}
		for c := range byte(utf8.RuneSelf) {
			if t.Move(state, int(c)) == state {
				l.bytes.Add(c)
			}
		}
	}
	return l.bytes.Skip(text)
}

func (e *engine) tooLong() *Error {
	over := &limit.Error{Option: "MaxTokenSize", Limit: int64(e.options.MaxTokenSize)}
	from := e.pos - e.held
	return e.errorAt(from, from, fmt.Errorf("the token that starts here is too long: %w", over))
}
