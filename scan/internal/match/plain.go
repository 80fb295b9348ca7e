package match

import (
	"unicode/utf8"

	"github.com/lexer/lexer/internal/alphabet"
	"github.com/lexer/lexer/internal/machine"
	"github.com/lexer/lexer/scan/internal/lanes"
)

const (
	shortBatch = 8   // matches
	nearby     = 512 // bytes; a token that goes on beyond this distance may be long
)

// A ruleSet is an approximate set of rules: rules whose indices differ by a multiple of 64 share a bit.
type ruleSet uint64

const allRules = ^ruleSet(0)

func (s ruleSet) has(rule int) bool { return s&(1<<(rule&63)) != 0 }
func (s *ruleSet) add(rule int)     { *s |= 1 << (rule & 63) }

// plain is the textbook loop. It appends to out[:n] the matches from e.pos on, with offsets counted
// from base, and returns the new length. It stops after appending a match of a rule in last, and
// before any match that needs more input or the careful loop. More says that the batch can go on.
func (e *Engine) plain(out []Item, n, base int, last ruleSet) (count int, more bool) {
	text := e.in.Text
	text = text[:e.pos+min(len(text)-e.pos, e.reach())]
	text = text[:min(len(text), base+MaxStart, base+e.options.MaxTokenSize)] // pieces from base on may be one token
	for {
		start := &e.m.Starts[e.start]
		entry, halt := start.Entry[0], last
		if start.Anchored && e.pos < len(text) {
			entry, halt = start.Entry[e.place(e.pos)], allRules // each token has its own entry
		}
		from, near := e.pos, text[:min(len(text), e.pos+nearby)]
		var state uint32
		var end int
		n, state, end = e.run(out, n, near, base, entry, halt)
		long := false
		if end >= len(near) {
			state, end, long = e.runOn(text, state, end)
		}
		e.count(end - from)
		if long {
			e.leaveToBlocks()
			return n, false
		}
		if end >= len(text) && !e.endsInput(state, end) || end < len(text) && text[end] >= utf8.RuneSelf && e.m.TakesInvalid(state) {
			e.stuck = 1 + e.offset()
			return n, false
		}
		outcome, length := e.m.Outcome(state), end-e.pos
		if outcome == 0 {
			e.count(length)
			outcome, length = e.m.BackUp(entry, text[e.pos:end])
		}
		item := Item{Code: uint16(FirstRule + outcome.Rule()), Start: uint16(e.pos - base), Len: uint32(length)}
		if outcome == 0 || outcome&machine.Special != 0 && !e.special(outcome, &item) {
			e.stuck = 1 + e.offset()
			return n, false
		}
		e.pos += int(item.Len)
		if outcome&machine.Dropped != 0 {
			continue
		}
		out[n] = item
		n++
		if n == len(out) || last.has(outcome.Rule()) {
			return n, !e.halts.has(outcome.Rule())
		}
	}
}

// endsInput reports whether a match that has reached state before e.in.Text[end] is
// the last of a string, and the end of input can add nothing to it.
func (e *Engine) endsInput(state uint32, end int) bool {
	outcome := e.m.Outcome(state)
	return end == len(e.in.Text) && outcome != 0 && e.in.Unread() == 0 && e.m.Move(state, alphabet.End) == 0 &&
		!e.m.Rules[outcome.Rule()].Context
}

// special cuts the trailing context from the match at e.pos, and makes its
// switches. It returns false to leave the match to the careful loop.
func (e *Engine) special(outcome machine.Outcome, item *Item) bool {
	rule := outcome.Rule()
	r := &e.m.Rules[rule]
	if e.m.Slow(rule) || outcome&machine.Opened != 0 {
		return false
	}
	if r.Context {
		item.Len = uint32(e.m.Head(rule, e.in.Text[e.pos:][:item.Len], false))
	}
	if len(r.Switches) == 0 {
		return true
	}
	ok := e.follow(r.Switches, *item)
	if ok && r.Switches[len(r.Switches)-1].Op == machine.Pop {
		e.watch(lanes.Guess{Rule: rule, From: lanes.AnyStart, To: e.start})
	}
	return ok
}

// run is the inner loop of plain, kept apart so that all it uses stays in registers. It appends
// matches to out[:n] for as long as nothing needs deciding, and stops before a match of a rule in
// halt at the latest. It returns the new length. For the match at e.pos that it stopped at, it
// returns the last state, and the index at which that state had no move or the text ended.
func (e *Engine) run(out []Item, n int, text string, base int, entry uint32, halt ruleSet) (count int, state uint32, end int) {
	t := &e.m.Table
	for end = e.pos; ; e.pos = end {
		state, end = t.Reach(entry, text, end)
		if uint(end) >= uint(len(text)) {
			return n, state, end
		}
		outcome := t.Outcome(state)
		if outcome&(machine.Accepts|machine.Special) != machine.Accepts || text[end] >= utf8.RuneSelf ||
			halt.has(outcome.Rule()) || n >= len(out)-1 {
			return n, state, end
		}
		out[n] = Item{Code: uint16(FirstRule + outcome.Rule()), Start: uint16(e.pos - base), Len: uint32(end - e.pos)}
		n += int(^outcome / machine.Dropped & 1) // too hard to predict for a branch
	}
}

// reach returns how far beyond e.pos the plain loop may look.
func (e *Engine) reach() int {
	if e.failures != nil && e.offset() < e.failures.end {
		return min(e.options.MaxTokenSize, machine.ShortWay) // beyond that, the memo may know
	}
	return e.options.MaxTokenSize
}
