package inspect

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/lexer/lexer/internal/machine"
	"github.com/lexer/lexer/internal/spec"
)

// A Warning is something in the rules that compiles, but is likely a mistake.
type Warning struct {
	Problem Problem
	Rule    int    // the rule, or 0
	State   string // NeverEntered: the state. PutOut, LosesIndented, Overruns: the state to scan Example in

	// NeverMatches: a text that the rule matches, and the rule that wins it.
	// FallsBack: the opener.
	// PutOut, LosesIndented, Overruns: an input that shows the problem.
	Example  string
	HiddenBy int

	// File and Line locate the call that added the rule, the definition or the
	// state. They are zero if that came from a lex file.
	File string
	Line int

	message string
}

// warn returns a warning about what label identifies. The warning's text is
// the label's name, and then message.
func warn(problem Problem, label spec.Label, message string) Warning {
	file, line := label.Call.Line()
	return Warning{Problem: problem, Rule: label.Number, File: file, Line: line, message: label.Telling().Located() + message}
}

// A Problem is what a Warning is about.
type Problem int

const (
	NeverMatches   Problem = iota + 1 // earlier rules win all that a rule matches
	NeverEntered                      // nothing leads to a state: no rule that can match, no Include in an entered state, and no Entered
	MatchesEmpty                      // a rule also matches the empty string, which makes no token
	SkipsNewline                      // under Indentation, a Skip or Hidden rule takes plain line breaks, and so joins lines
	GroupsTooLarge                    // a pattern is too large for package regexp, so Group finds none of its named groups
	ForeignClass                      // a class seems written for another dialect, as [a-z&&[^x]] is, and means something else here
	FallsBack                         // if a lazy rule that spans lines is never closed, its text is read as other tokens: it wants Then
	PutOut                            // in one of a rule's states, such as one that includes it, an earlier opener commits before the rule can match
	LosesIndented                     // a rule with ^ that starts with blanks misses its line, for another rule takes them with the line break
	Overruns                          // lazy text with trailing context takes text that its context matches
)

// String returns a message such as
//
//	rule 9 (If) can never match: rule 4 (Ident) comes first and also matches "if"
func (w Warning) String() string { return w.message }

// Format prints the message. With %+v, the file and line of the call come first.
func (w Warning) Format(f fmt.State, verb rune) { spec.Format(f, verb, w.File, w.Line, w.message) }

// Warnings returns the warnings about definitions, then those about rules in their
// order, and then those about states.
func (inspector *Inspector) Warnings() []Warning {
	in := inspector.view()
	if in.m == nil {
		return nil
	}
	wins, opens := in.winners()
	for _, start := range in.m.Starts {
		if start.EOF >= 0 {
			wins[start.EOF] = true
		}
	}
	in.markRejected(wins)
	for rule := range wins {
		wins[rule] = wins[rule] || in.hasEmptyHead(rule) && wins[rule+1]
	}

	// For each rule, one of its clauses and a start state that has the clause.
	clauseOf, startOf := make([]int32, len(wins)), make([]int, len(wins))
	for start, members := range slices.Backward(in.g.Members) {
		for _, c := range members {
			clauseOf[in.g.Clauses[c]], startOf[in.g.Clauses[c]] = c, start
		}
	}
	var hidden []int32
	for rule, pattern := range in.g.Patterns {
		if !wins[rule] && !opens[rule] && !in.g.Implicit[rule] && pattern.Head != nil {
			hidden = append(hidden, clauseOf[rule])
		}
	}
	alone, err := in.alone(in.nfa(), hidden)

	warnings := slices.Concat(in.aboutPatterns(), in.fallingBack(wins), in.putOut(), in.losingIndented(), in.overrunning(wins))
	joiner := in.skipsNewline()
	for rule, pattern := range in.g.Patterns {
		label := in.g.Label(rule)
		var w Warning
		switch {
		case in.g.Implicit[rule]:
			continue
		case rule == joiner && in.m.Rules[rule].Hidden:
			w = warn(SkipsNewline, label, " hides line breaks, which Indentation needs as tokens")
		case rule == joiner:
			w = warn(SkipsNewline, label, " skips line breaks, which Indentation needs as tokens")
		case wins[rule] && pattern.Head != nil && in.nfa().Rules[clauseOf[rule]].Nullable && in.emptyMatters(rule, startOf[rule]):
			w = warn(MatchesEmpty, label, " also matches the empty string, which never makes a token")
		case wins[rule]:
			continue
		case pattern.Head == nil:
			w = warn(NeverMatches, label, " can never match: an earlier rule has the end of input")
		case opens[rule]:
			w = warn(NeverMatches, label, " can never match: wherever its opener wins, its Then cannot match")
		case err != nil:
			w = warn(NeverMatches, label, " can never match: earlier rules match all that it does")
		default:
			w = in.hidden(rule, example(alone, alone.Entry[0]), in.m.Starts[startOf[rule]].Entry[pattern.Place])
			alone.Entry = alone.Entry[1:]
		}
		warnings = append(warnings, w)
	}
	slices.SortStableFunc(warnings, func(a, b Warning) int { return cmp.Compare(a.Rule, b.Rule) })
	return append(warnings, in.neverEntered(wins)...)
}

// winners reports, for each rule, whether the rule wins any text, and whether its opener does.
func (in *view) winners() (wins, opens []bool) {
	wins, opens = make([]bool, len(in.m.Rules)), make([]bool, len(in.m.Rules))
	for _, state := range in.reachable() {
		if outcome := in.m.Outcome(state); outcome&machine.Opened != 0 {
			opens[outcome.Rule()] = true
		} else if outcome != 0 {
			wins[outcome.Rule()] = true
		}
	}
	return wins, opens
}

// hidden returns the warning for a rule that never wins, given the symbols of one of the
// rule's matches, and the entry that the lexer would start from.
func (in *view) hidden(rule int, symbols []int, entry uint32) Warning {
	winner, length := in.winnerOf(symbols, entry)
	if in.g.Patterns[rule].Lookahead {
		symbols = symbols[:in.lastCharacter(symbols)]
	}
	why := "%s comes first and also matches %q"
	switch {
	case length != len(symbols) && in.m.Rules[winner].Commits:
		why = "%s comes first and commits, as on %q"
	case length != len(symbols):
		why = "%s wins instead, as on %q"
	}
	first, example := in.g.Label(winner), spelled(symbols)
	w := warn(NeverMatches, in.g.Label(rule), " can never match: "+fmt.Sprintf(why, first.Telling().Short(), example))
	w.Example, w.HiddenBy = example, first.Number
	return w
}

// aboutPatterns returns the warnings that need no automaton.
func (in *view) aboutPatterns() (warnings []Warning) {
	for _, f := range in.g.Foreign() {
		warnings = append(warnings, warn(ForeignClass, f.Label, ": "+f.Err.Error()))
	}
	for rule, pattern := range in.g.Patterns {
		if groups := pattern.Groups(); groups != nil && groups.Err() != nil {
			message := " is too large for Group to find its named groups: " + groups.Err().Error()
			warnings = append(warnings, warn(GroupsTooLarge, in.g.Label(rule), message))
		}
	}
	return warnings
}

// skipsNewline returns the rule for a SkipsNewline warning, or -1.
func (in *view) skipsNewline() int {
	for _, text := range []string{"\n", "\n ", " \n"} {
		state := in.m.Starts[0].Entry[0]
		for _, c := range text {
			state = in.m.Move(state, int(c))
		}
		outcome := in.m.Outcome(state)
		if !in.g.Indents || outcome == 0 {
			continue
		}
		if r := &in.m.Rules[outcome.Rule()]; (r.Skip || r.Hidden) && r.Fail == nil && !r.Context {
			return outcome.Rule()
		}
	}
	return -1
}

func (in *view) neverEntered(wins []bool) (warnings []Warning) {
	entered, included := map[int]bool{}, map[int]bool{}
	queue := append([]int{0}, in.g.Entered...)
	for _, start := range queue {
		entered[start] = true
	}
	for ; len(queue) > 0; queue = queue[1:] {
		rules := []int{in.m.Starts[queue[0]].EOF}
		for _, c := range in.g.Members[queue[0]] {
			rules = append(rules, in.g.Clauses[c])
		}
		for _, rule := range rules {
			if rule < 0 || !wins[rule] {
				continue
			}
			targets := slices.Clone(in.g.Enters[rule])
			for _, sw := range in.m.Rules[rule].Switches {
				if sw.Op != machine.Pop {
					targets = append(targets, sw.Start)
				}
			}
			for _, to := range targets {
				if !entered[to] {
					entered[to], queue = true, append(queue, to)
				}
			}
		}
		for _, other := range in.g.Includes[queue[0]] {
			included[other] = true
		}
	}
	for i, start := range in.m.Starts {
		if !entered[i] && !included[i] {
			label := spec.Label{Name: fmt.Sprintf("state %q", start.Name), Call: in.g.Declared[i]}
			w := warn(NeverEntered, label, " is never entered, unless by the caller or an action")
			w.State = start.Name
			warnings = append(warnings, w)
		}
	}
	return warnings
}
