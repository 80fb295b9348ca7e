package scan

import (
	"unicode/utf8"

	"github.com/lexer/lexer/internal/machine"
	"github.com/lexer/lexer/scan/internal/kernel"
)

// plain is the textbook loop. It fills spans and codes with the tokens from
// e.pos on, and returns how many it found. It stops before any match that
// needs more input, an action or more care, and before one that switches state
// unless that would be the first.
func (e *engine) plain(spans []kernel.Span, codes []uint16) (n int) {
	m, text, pos := e.m, e.in.Text, e.pos
	start := &m.Starts[e.start]
	reach := e.reach()
	for n < len(spans) && pos < len(text) {
		found := e.found
		if e.found.outcome = 0; found.outcome == 0 {
			entry := start.Entry[0]
			if start.Anchored {
				entry = start.Entry[e.place(pos)]
			}
			ahead := text[pos:]
			if len(ahead) > reach {
				ahead = ahead[:reach]
			}
			if found.outcome, found.length = quickMatch(&m.Table, entry, ahead); found.outcome == 0 {
				break
			}
		}

		index, end := found.outcome.Rule(), pos+found.length
		if found.outcome&machine.Special != 0 {
			rule := &m.Rules[index]
			if m.Slow(index) || n > 0 && len(rule.Switches) > 0 {
				e.found = found
				break
			}
			if rule.Context {
				end = pos + m.Head(index, text[pos:end], false)
			}
			if !e.follow(rule.Switches, pos, end) {
				break
			}
			start = &m.Starts[e.start]
		}
		spans[n], codes[n] = kernel.Span{Start: uint32(pos), End: uint32(end)}, uint16(index)
		if found.outcome&machine.Dropped == 0 {
			n++
		}
		pos = end
	}
	e.pos = pos
	return n
}

// reach returns how far the plain loop may look for the end of one match.
func (e *engine) reach() int {
	if e.failures != nil && e.offset() < e.failures.end {
		return min(e.options.MaxTokenSize, 2*shortWay) // beyond that, the memo may know
	}
	return e.options.MaxTokenSize
}

// quickMatch returns the longest match at the start of text, or no outcome if
// there is none or it cannot be sure.
func quickMatch(t *machine.Table, entry uint32, text string) (machine.Outcome, int) {
	cells, state, i := t.Cells, entry, 0
	for ; ; i++ {
		if i == len(text) {
			return 0, 0
		}
		next := cells[state+uint32(t.Column[text[i]])]
		if next == 0 {
			break
		}
		state = next
	}
	if text[i] >= utf8.RuneSelf && t.TakesInvalid(state) {
		return 0, 0
	}
	if outcome := machine.Outcome(cells[state]); outcome != 0 {
		return outcome, i
	}
	return backUp(t, entry, text[:i])
}

// backUp returns the longest match within text, which the DFA got through
// without accepting all of it. Going over it again keeps the first pass lean.
func backUp(t *machine.Table, state uint32, text string) (outcome machine.Outcome, length int) {
	if text == "" || text[len(text)-1] >= utf8.RuneSelf && !t.Bytes {
		return 0, 0 // the last character may be invalid, and match as such
	}
	for i := range len(text) {
		if state = t.Move(state, int(text[i])); t.Outcome(state) != 0 {
			outcome, length = t.Outcome(state), i+1
		}
	}
	if len(text)-length > shortWay {
		return 0, 0 // for the careful loop to remember
	}
	return outcome, length
}
