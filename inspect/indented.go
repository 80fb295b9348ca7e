package inspect

import (
	"fmt"
	"maps"
	"slices"

	"github.com/lexer/lexer/internal/machine"
	"github.com/lexer/lexer/regex"
)

// A rule with ^ is tried only where a token starts a line. No token does if the rule that
// takes the line break goes on to take the indentation.

// lineBreaks are the ends of a line to try. A rule for white space may take the line
// break only where blanks come before it.
var lineBreaks = []string{"\n", "\r\n", " \n"}

// losingIndented returns the LosesIndented warnings.
func (in *view) losingIndented() (warnings []Warning) {
	if !in.m.Anchored {
		return nil
	}
	s := in.newSampler()
	warned := map[int]bool{}
	for start := range in.m.Starts {
		for _, lineBreak := range lineBreaks {
			for _, blank := range []string{" ", "\t"} {
				warnings = append(warnings, s.losers(start, lineBreak, blank, warned)...)
			}
		}
	}
	return warnings
}

// losers returns a warning for each rule that misses a line which starts with blank, after
// lineBreak in a start state. It passes over the rules in warned, and adds to warned.
func (s *sampler) losers(start int, lineBreak, blank string, warned map[int]bool) (warnings []Warning) {
	// The rule for the line break may switch states. The NUL keeps it from the start of a line.
	breaker, _ := s.token(start, "\x00"+lineBreak+blank, 1)
	next := s.after(breaker, start)
	if breaker < 0 || next < 0 || !s.m.Starts[next].Anchored {
		return nil
	}
	samples := s.samples(s.m.Move(s.m.Starts[next].Entry[regex.LineStart], int(blank[0])))
	for _, rule := range slices.Sorted(maps.Keys(samples)) {
		if s.spent(64) || warned[rule] || s.g.Patterns[rule].Place != regex.LineStart {
			continue
		}
		line := blank + samples[rule].text()
		for _, first := range []string{line, "", "a", "0"} { // the best first line to show
			input := first + lineBreak + line
			if thief := s.thief(rule, start, next, input, len(first), len(first+lineBreak)); thief >= 0 {
				warned[rule] = true
				message := fmt.Sprintf(" misses an indented line, as in %q%s: %s takes the line break and the blanks after it: match them apart, as in `[ \\t]+|[\\r\\n]+`",
					input, s.inState(start), s.short(thief))
				warnings = append(warnings, s.showing(LosesIndented, rule, start, input, message))
				break
			}
		}
	}
	return warnings
}

// thief scans input from a start state. Its last line starts at the offset line, and the line
// break before that at lineBreak. The rule would match the last line in the state next.
//
// thief returns the rule that runs from the line break into the last line, and leaves the
// scan in next. It returns -1 if there is none, or if the line gets the same token anyway.
func (s *sampler) thief(rule, start, next int, input string, lineBreak, line int) int {
	winner, length := s.token(next, input[line:], 0)
	if winner != rule {
		return -1
	}
	thief, last := -1, -1
	for at, end := 0, 0; at < line+length && start >= 0; at = end {
		last, end = s.token(start, input, at)
		start = s.after(last, start)
		if lineBreak <= at && at < line && line < end && start == next {
			thief = last
		}
		if s.spent(len(input)) || at < line && (last < 0 || s.m.Rules[last].Fail != nil) {
			return -1
		}
	}
	if last >= 0 && s.alike(rule, last) && (s.m.Rules[rule].Skip || s.g.Kind(rule).Equal(s.g.Kind(last))) {
		return -1
	}
	return thief
}

// after returns the start state after a match of rule in start, or -1 if that depends on
// the stack. The rule is -1 for unmatched text.
func (in *view) after(rule, start int) int {
	if rule < 0 {
		return start
	}
	for _, sw := range in.m.Rules[rule].Switches {
		start = sw.Start
		if sw.Op == machine.Pop {
			start = -1
		}
	}
	return start
}
