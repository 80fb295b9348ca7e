package inspect

import (
	"fmt"
	"maps"
	"slices"

	"github.com/lexer/lexer/internal/machine"
	"github.com/lexer/lexer/regex"
)

// A rule that an opener puts out in all its states can never match. This file finds a rule
// that is put out in one start state, and wins in another: its home.
//
// A state often overrides the rules that it includes on purpose, so these get no warning:
//   - a rule that matches the opener's own text or the beginning of it, but for a line comment;
//   - a rule for the same sort of token, such as another form of string;
//   - a longer form of an operator that the opener replaces, as /= is of /.

// A clash is a text on which an opener has committed in a start state, while rules of
// another state, their home, can go on.
type clash struct {
	start, home  int
	opener       int
	text         string
	here, atHome uint32 // the DFA states after text, from each of the two start states
}

// putOut returns the PutOut warnings.
func (in *view) putOut() (warnings []Warning) {
	commits := func(rule int) bool { return in.m.Rules[rule].Commits }
	if len(in.m.Starts) == 1 || !slices.ContainsFunc(in.g.Clauses, commits) {
		return nil
	}
	s := in.newSampler()
	leading := in.m.Leading(in.reachable(), commits)
	startsOf := make([][]int, len(in.m.Rules)) // by rule: the first two start states that have it
	for start, members := range in.g.Members {
		for _, c := range members {
			if rule := in.g.Clauses[c]; len(startsOf[rule]) < 2 && !slices.Contains(startsOf[rule], start) {
				startsOf[rule] = append(startsOf[rule], start)
			}
		}
	}
	warned := map[int]bool{} // by the rule's number
	for start, members := range in.g.Members {
		if !leading[in.m.Row(in.m.Starts[start].Entry[regex.InputStart])] || s.spent(8*len(members)) {
			continue
		}
		suspects, homes := map[int]bool{}, slices.Clone(in.g.Includes[start])
		for _, c := range members {
			suspects[in.g.Clauses[c]] = true
			homes = append(homes, startsOf[in.g.Clauses[c]]...)
		}
		slices.Sort(homes)
		for _, home := range slices.Compact(homes) {
			for _, c := range s.clashes(start, home, leading) {
				warnings = append(warnings, s.victims(c, suspects, warned)...)
			}
		}
	}
	return warnings
}

// clashes runs the DFA from two start states side by side, until an opener commits in the
// first. leading tells, by row, the DFA states from which an opener can still commit.
func (s *sampler) clashes(start, home int, leading []bool) (clashes []clash) {
	type pair struct{ here, atHome uint32 }
	committed := func(p pair) bool {
		outcome := s.m.Outcome(p.here)
		return outcome != 0 && s.m.Rules[outcome.Rule()].Commits
	}
	from := pair{s.m.Starts[start].Entry[regex.InputStart], s.m.Starts[home].Entry[regex.InputStart]}
	for p := range search(from, s.symbols, s.work, func(p pair, c int, add func(pair)) {
		to := pair{s.m.Move(p.here, c), s.m.Move(p.atHome, c)}
		if !committed(p) && to.atHome != 0 && to.here != to.atHome && leading[s.m.Row(to.here)] {
			add(to)
		}
	}) {
		if committed(p.node) {
			clashes = append(clashes, clash{start, home, s.m.Outcome(p.node.here).Rule(), p.text(), p.node.here, p.node.atHome})
		}
	}
	return clashes
}

// victims returns a warning for each of suspects that c puts out by mistake, unless its
// number is in warned. It adds their numbers to warned.
func (s *sampler) victims(c clash, suspects, warned map[int]bool) (warnings []Warning) {
	for _, next := range s.symbols {
		samples := s.samples(s.m.Move(c.atHome, next))
		if s.spent(1 + 4*printable*len(samples)) {
			break
		}
		for _, rule := range slices.Sorted(maps.Keys(samples)) {
			if !suspects[rule] || warned[s.g.Numbers[rule]] || rule == c.opener {
				continue
			}
			input := c.text + spelled([]int{next}) + samples[rule].text()
			if cure := s.cure(c, rule, input); cure != "" {
				warned[s.g.Numbers[rule]] = true
				message := fmt.Sprintf(" is put out in state %q: %s comes first and commits, as on %q: %s", s.m.Starts[c.start].Name, s.short(c.opener), input, cure)
				warnings = append(warnings, s.showing(PutOut, rule, c.start, input, message))
			}
		}
	}
	return warnings
}

// cure says how to let rule win input in c.start, as it does at home. It returns "" if the
// opener does not take input from the rule, or seems meant to.
func (s *sampler) cure(c clash, rule int, input string) string {
	then := s.m.Rules[c.opener].Then
	winner, end := s.token(c.start, input, 0)
	if winner != c.opener || !then && end == len(input) || s.matchesSooner(c, rule) || s.extendsOperator(c, rule) {
		return ""
	}
	// Compare the characters that the two rules can go on with after the opener.
	ofOpener, ofBoth, ofRule := 0, 0, s.breadth(c.atHome, rule)
	for next := ' '; next <= '~'; next++ {
		if !then || s.m.Move(c.here, int(next)) != 0 {
			ofOpener++
			if s.samples(s.m.Move(c.atHome, int(next)))[rule] != nil {
				ofBoth++
			}
		}
	}
	covered := 2*ofBoth > ofOpener // to put the rule first would leave the opener little
	sameText := s.m.Outcome(c.atHome) != 0 && s.m.Outcome(c.atHome).Rule() == rule
	r := &s.m.Rules[rule]
	lineComment := sameText && !r.Commits && isWide(ofRule) // such as #.*
	switch {
	case sameText && !lineComment:
		return ""
	case covered && (2*ofBoth > ofRule || !lineComment && !r.Skip && !r.Hidden):
		return ""
	case (covered || !s.isComment(c, rule, input)) && s.samples(s.m.Starts[c.start].Entry[regex.InputStart])[rule] != nil:
		return "" // the rule loses only some texts, as a name does to the opener r"
	case s.spent(0):
		return "" // the samples may be incomplete
	case covered:
		return "make the opener longer, with the start of its Then"
	}
	return fmt.Sprintf("write rule %d in that state too, before rule %d", s.g.Numbers[rule], s.g.Numbers[c.opener])
}

// printable is the number of characters from ' ' to '~'.
const printable = '~' - ' ' + 1

// isWide reports whether a breadth suits free text, and not a name or a number.
func isWide(breadth int) bool { return 4*breadth > 3*printable }

// breadth counts the printable characters that lead from a DFA state towards a match of rule.
func (s *sampler) breadth(state uint32, rule int) (count int) {
	for c := ' '; c <= '~'; c++ {
		if s.samples(s.m.Move(state, int(c)))[rule] != nil {
			count++
		}
	}
	return count
}

// isComment reports whether rule could have nearly any text at some place in input, after
// the opener's text.
func (s *sampler) isComment(c clash, rule int, input string) bool {
	state := c.atHome
	for _, b := range []byte(input[len(c.text):]) {
		state = s.m.Move(state, int(b))
		if s.spent(printable) || isWide(s.breadth(state, rule)) {
			return true
		}
	}
	return false
}

// matchesSooner reports whether at home, rule wins a beginning of the opener's text, short of all.
func (s *sampler) matchesSooner(c clash, rule int) bool {
	state := s.m.Starts[c.home].Entry[regex.InputStart]
	for _, b := range []byte(c.text[:len(c.text)-1]) {
		state = s.m.Move(state, int(b))
		if outcome := s.m.Outcome(state); outcome != 0 && outcome.Rule() == rule {
			return true
		}
	}
	return false
}

// extendsOperator reports whether at home the opener's text is an operator, and rule is
// another that the scanner treats in the same way.
func (s *sampler) extendsOperator(c clash, rule int) bool {
	operator := func(rule int) bool {
		_, most := regex.Lengths(s.g.Patterns[rule].Head)
		return most >= 0 && !s.m.Rules[rule].Commits && !s.g.Implicit[rule]
	}
	replaced := s.m.Outcome(c.atHome)
	return replaced&machine.Accepts != 0 && operator(replaced.Rule()) && operator(rule) && s.alike(rule, replaced.Rule())
}
