package scan

import (
	"math"
	"unicode/utf8"

	"github.com/lexer/lexer/internal/machine"
	"github.com/lexer/lexer/scan/internal/kernel"
)

const (
	plainBatch = 16  // the most tokens that the plain loop finds at a time
	shortBatch = 512 // bytes; the tokens of a batch that gets further are long ones
)

// A ruleSet is a set of rules, in which those 64 apart are the same.
type ruleSet uint64

const allRules = ^ruleSet(0)

func (s ruleSet) has(rule int) bool { return s&(1<<(rule&63)) != 0 }
func (s *ruleSet) add(rule int)     { *s |= 1 << (rule & 63) }

// plain is the textbook loop. It fills e.plainItems with the tokens from e.pos
// on, counted from there, and returns how many it found. It stops after a token
// of one of the rules in last. It stops before any match that needs more input,
// an action or more care, and before one that switches state unless that would
// be the first.
func (e *engine) plain(last ruleSet) (n int) {
	base, text := e.pos, e.in.Text
	text = text[:base+min(len(text)-base, e.reach())]
	near := text[:min(len(text), base+shortBatch)]
	for {
		if e.found.outcome == 0 {
			start := &e.m.Starts[e.start]
			entry, halt := start.Entry[0], last
			if start.Anchored && e.pos < len(text) {
				entry, halt = start.Entry[e.place(e.pos)], allRules // each token has its own entry
			}
			from := e.pos
			count, state, end := e.run(near, base, entry, halt, n)
			if end >= len(near) {
				state, end = e.runOn(text, state, end)
			}
			e.count(end - from)
			if n = count; end >= len(text) {
				return n
			}
			if text[end] >= utf8.RuneSelf && e.m.TakesInvalid(state) {
				return n
			}
			if e.found.outcome, e.found.length = e.m.Outcome(state), end-e.pos; e.found.outcome == 0 {
				e.count(end - e.pos)
				if e.found.outcome, e.found.length = backUp(&e.m.Table, entry, text[e.pos:end]); e.found.outcome == 0 {
					return n
				}
			}
		}

		outcome, start, end := e.found.outcome, e.pos, e.pos+e.found.length
		if outcome&machine.Special != 0 {
			rule := &e.m.Rules[outcome.Rule()]
			if n > 0 && len(rule.Switches) > 0 || e.m.Slow(outcome.Rule()) {
				return n
			}
			if rule.Context {
				end = start + e.m.Head(outcome.Rule(), e.in.Text[start:end], false)
			}
			if from := e.start; len(rule.Switches) > 0 {
				if !e.follow(rule.Switches, start, end) {
					return 0
				}
				if e.route != nil {
					e.watch(outcome.Rule(), from)
				}
			}
		}
		if e.found.outcome, e.pos = 0, end; outcome&machine.Dropped == 0 {
			e.plainItems[n] = kernel.Item{Code: uint16(outcome.Rule()), Start: uint16(start - base), Len: uint32(end - start)}
			if n++; n == plainBatch || last.has(outcome.Rule()) {
				return n
			}
		}
	}
}

// run is the heart of plain, apart so that all it uses stays in registers. It
// adds to n tokens for as long as nothing needs deciding: up to a match of a rule
// in halt, at the latest. It returns the new number, and for the match at e.pos
// that it stopped at, the last state and where that had no move.
func (e *engine) run(text string, base int, entry uint32, halt ruleSet, n int) (count int, state uint32, end int) {
	cells, column := e.m.Unchecked(), &e.m.Column
	for end = e.pos; ; e.pos = end {
		for state = entry; ; end++ {
			if uint(end) >= uint(len(text)) {
				return n, state, end
			}
			next := cells.At(state, column[text[end]])
			if next == 0 {
				break
			}
			state = next
		}
		outcome := machine.Outcome(cells.At(state, 0))
		if outcome&(machine.Accepts|machine.Special) != machine.Accepts || text[end] >= utf8.RuneSelf ||
			halt.has(outcome.Rule()) || uint(n) >= plainBatch-1 {
			return n, state, end
		}
		e.plainItems[n] = kernel.Item{Code: uint16(outcome.Rule()), Start: uint16(e.pos - base), Len: uint32(end - e.pos)}
		n += int(^outcome / machine.Dropped & 1) // too hard to predict for a branch
	}
}

// reach returns how far beyond e.pos the plain loop may look.
func (e *engine) reach() int {
	if e.failures != nil && e.offset() < e.failures.end {
		return min(e.options.MaxTokenSize, shortWay) // beyond that, the memo may know
	}
	return min(e.options.MaxTokenSize, math.MaxUint16) // the most that an item can start at
}

// backUp returns the longest match within text, which the DFA got through
// without accepting all of it, or no outcome if it cannot be sure. Going over
// the text again keeps the first pass lean.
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
