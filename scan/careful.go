package scan

import (
	"fmt"
	"io"
	"unicode/utf8"

	"github.com/lexer/lexer/internal/alphabet"
	"github.com/lexer/lexer/internal/limit"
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

	streak := 0 // of moves from a state to itself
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
			streak = 0
		} else if streak++; streak%longLoop == 0 && known == nil {
			size += e.skip(state, text[reach+size:])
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

func (e *engine) tooLong() *Error {
	over := &limit.Error{Option: "MaxTokenSize", Limit: int64(e.options.MaxTokenSize)}
	from := e.pos - e.held
	return e.errorAt(from, from, fmt.Errorf("the token that starts here is too long: %w", over))
}
