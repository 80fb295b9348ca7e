package inspect

import (
	"fmt"
	"slices"
	"strconv"

	"github.com/lexer/lexer/internal/alphabet"
	"github.com/lexer/lexer/internal/machine"
	"github.com/lexer/lexer/regex"
)

// fallingBack returns the FallsBack warnings for the rules that win anything.
func (in *view) fallingBack(wins []bool) (warnings []Warning) {
	for rule, openings := range in.g.Openings() {
		if !wins[rule] || in.g.Patterns[rule].Context != nil { // trailing context cannot go with Then
			continue
		}
		for _, o := range openings {
			if w, ok := in.fallsBack(rule, o); ok {
				warnings = append(warnings, w)
			}
		}
	}
	return warnings
}

// fallsBack returns the warning if in some start state, other rules take the opener of
// a token of rule that is never closed.
func (in *view) fallsBack(rule int, o regex.Opening) (Warning, bool) {
	for start, members := range in.g.Members {
		position := func(rule int) int {
			return slices.IndexFunc(members, func(c int32) bool { return in.g.Clauses[c] == rule })
		}
		if position(rule) < 0 {
			continue
		}
		entry := in.m.Starts[start].Entry[in.g.Patterns[rule].Place]
		first, length, _ := in.longest(entry, o.Example)
		if first < 0 || first == rule || in.catches(entry, o.Example) || !in.scans(start, entry, o.Example) {
			continue
		}
		advice := fmt.Sprintf("write %s with Then(%s)", literal(o.Opener), literal(o.Rest))
		if !o.Whole {
			advice += ", as a rule of its own"
		}
		if length == len(o.Example) && position(first) < position(rule) {
			advice += ", before " + in.short(first)
		}
		w := warn(FallsBack, in.g.Label(rule), fmt.Sprintf(": if %q is never closed, it is read as other tokens, with no error: %s", o.Example, advice))
		w.Example = o.Example
		return w, true
	}
	return Warning{}, false
}

// longest returns the rule that wins at the start of text, or -1, the length of its token,
// and the state after all of text. The input may go on.
func (in *view) longest(state uint32, text string) (rule, length int, last uint32) {
	var outcome machine.Outcome
	for i := 0; i < len(text) && state != 0; {
		var size int
		state, size = in.m.Step(state, text[i:])
		if i += size; in.m.Outcome(state) != 0 {
			outcome, length = in.m.Outcome(state), i
		}
	}
	switch {
	case outcome == 0 || outcome&machine.Opened != 0: // an error, unless the token goes on
		return -1, 0, state
	case in.m.Rules[outcome.Rule()].Context:
		length = in.m.Head(outcome.Rule(), text[:length], false)
	}
	return outcome.Rule(), length, state
}

// catches reports whether a rule seems to be there for an opener that is not closed. Such
// a rule takes the whole opener and has an action or a switch. Or it takes the next lines
// too, even if it matches only where the input ends after those lines.
func (in *view) catches(entry uint32, opener string) bool {
	rule, length, _ := in.longest(entry, opener)
	if length == len(opener) && in.m.Rules[rule].HasEffect() {
		return true
	}
	const lines = "a\na"
	_, length, last := in.longest(entry, opener+lines)
	return length == len(opener+lines) || in.m.Outcome(in.m.Move(last, alphabet.End)) != 0
}

// scans reports whether the scanner can get through text without an error. The last token
// may go on beyond text, as the last of three quotes begins a short string.
func (in *view) scans(start int, entry uint32, text string) bool {
	for at := 0; at < len(text); {
		if at > 0 {
			entry = in.m.Starts[start].Entry[in.m.Between(text[at-1], text[at])]
		}
		rule, length, last := in.longest(entry, text[at:])
		if at > 0 && in.m.Hopeful(last) {
			return true
		}
		if rule < 0 || in.m.Rules[rule].Fail != nil {
			return false
		}
		at += length
	}
	return true
}

// literal writes a pattern as a Go string literal.
func literal(pattern string) string {
	if strconv.CanBackquote(pattern) {
		return "`" + pattern + "`"
	}
	return strconv.Quote(pattern)
}
