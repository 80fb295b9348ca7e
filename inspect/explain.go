package inspect

import (
	"fmt"
	"slices"
	"strings"
	"text/tabwriter"
	"unicode/utf8"

	"github.com/lexer/lexer/internal/alphabet"
	"github.com/lexer/lexer/internal/machine"
	"github.com/lexer/lexer/internal/spec"
	"github.com/lexer/lexer/regex"
)

// A Contest is what the rules make of the text at one place.
type Contest struct {
	Offset   int
	State    string
	Text     string    // the token, or the character that no rule matches
	Winner   int       // the rule, or 0
	Attempts []Attempt // of the rules that got anywhere, in order of priority
	Reason   string    // why the winner won
}

// An Attempt is how far one rule gets by itself.
type Attempt struct {
	Rule    int
	Name    string
	Pattern string
	Matched string // its longest match, trailing context included, or ""; under Then, its opener's match
	Reached string // all that it read before it could not go on
	OutBy   int    // the earlier rule that matches and commits, or 0

	index int  // of the rule
	atEnd bool // the match takes in the end of input
}

func (a *Attempt) length() int {
	if a.atEnd {
		return len(a.Matched) + 1
	}
	return len(a.Matched)
}

func (a *Attempt) label() string { return spec.Label{Number: a.Rule, Name: a.Name}.Short() }

// Explain returns a contest for each match in text, skipped ones included,
// starting in the given state. It follows the rules' Begin, Push and Pop, and goes
// on after an error, but runs no action.
//
// It is meant for short texts: it runs every rule at every match.
func (inspector *Inspector) Explain(text, state string) ([]Contest, error) {
	in := inspector.view()
	start, err := in.start(state)
	if err != nil {
		return nil, err
	}
	clauses := make([]int32, len(in.g.Clauses))
	for i := range clauses {
		clauses[i] = int32(i)
	}
	alone, err := in.alone(in.nfa(), clauses)
	if err != nil {
		return nil, fmt.Errorf("the rules are too large to explain: %w", err)
	}

	var contests []Contest
	var stack []int
	for at := 0; at < len(text); at += len(contests[len(contests)-1].Text) {
		c, winner := in.contest(alone, text, at, start)
		if winner >= 0 && in.m.Rules[winner].Otherwise {
			in.joinPieces(&c, winner, alone, text, start)
		}
		if contests = append(contests, c); winner < 0 {
			continue
		}
		for _, sw := range in.m.Rules[winner].Switches {
			if sw.Op == machine.Push {
				stack = append(stack, start)
			}
			if sw.Op != machine.Pop {
				start = sw.Start
			} else if len(stack) > 0 {
				start, stack = stack[len(stack)-1], stack[:len(stack)-1]
			}
		}
	}
	return contests, nil
}

// joinPieces extends c, which an Otherwise rule has won, for as long as that rule wins the
// next contest too.
func (in *view) joinPieces(c *Contest, rule int, alone *machine.Table, text string, start int) {
	end, why := c.Offset+len(c.Text), "the end of input"
	for end < len(text) {
		next, winner := in.contest(alone, text, end, start)
		if winner != rule {
			why = "the match of " + in.g.Label(winner).Short()
			break
		}
		end += len(next.Text)
	}
	c.Text = text[c.Offset:end]
	c.Reason = strings.Replace(c.Reason, noRival, "it is Otherwise, and "+noRival+" before "+why, 1)
	own := &c.Attempts[slices.IndexFunc(c.Attempts, func(a Attempt) bool { return a.index == rule })]
	own.Matched, own.Reached = c.Text, c.Text
}

const noRival = "no other rule matches"

// contest returns the contest at text[at], and the index of the winner or -1.
func (in *view) contest(alone *machine.Table, text string, at, start int) (Contest, int) {
	c, place := Contest{Offset: at, State: in.m.Starts[start].Name}, regex.InputStart
	if at > 0 {
		place = in.m.Between(text[at-1], text[at])
	}
	text = text[at:]
	best, committed := -1, -1
	for _, clause := range in.g.Members[start] {
		rule := in.g.Clauses[clause]
		if in.g.Patterns[rule].Place > place || slices.ContainsFunc(c.Attempts, func(a Attempt) bool { return a.index == rule }) {
			continue
		}
		a := attempt(alone, alone.Entry[clause], text, in.g.Patterns[rule].Lookahead)
		if a.Reached == "" || in.g.Implicit[rule] && best >= 0 {
			continue
		}
		label := in.g.Label(rule)
		a.Rule, a.Name, a.Pattern, a.index = label.Number, label.Name, label.Pattern, rule
		switch {
		case committed >= 0 && c.Attempts[committed].Rule != a.Rule: // the words of Keywords still compete
			a.OutBy = c.Attempts[committed].Rule
		case a.Matched != "":
			if best < 0 || a.length() > c.Attempts[best].length() {
				best = len(c.Attempts)
			}
			if in.m.Rules[rule].Commits {
				committed = len(c.Attempts)
			}
		}
		c.Attempts = append(c.Attempts, a)
	}
	if best < 0 {
		c.Text, c.Reason = in.m.Character(text), "no rule matches"
		return c, -1
	}

	winner := &c.Attempts[best]
	c.Winner, c.Text = winner.Rule, winner.Matched
	c.Reason = reason(c.Attempts, best, committed)
	switch r := &in.m.Rules[winner.index]; {
	case r.Then:
		length, closed := in.m.Then(winner.index, text[len(c.Text):])
		c.Text = text[:len(c.Text)+length]
		if !closed {
			c.Reason += "; it is an error, for its Then " + in.stuck(text[len(c.Text):])
			if r.OrFail != nil {
				c.Reason += fmt.Sprintf(": %q", r.OrFail)
			}
			return c, winner.index
		}
		c.Reason += fmt.Sprintf("; its Then goes on with %q", c.Text[len(winner.Matched):])
	case in.g.Patterns[winner.index].Lookahead:
		c.Reason += "; its NotFollowedBy holds"
	case r.Context:
		c.Text = c.Text[:in.m.Head(winner.index, c.Text, winner.atEnd)]
		c.Reason += "; its trailing context counts, and is then given back"
	}
	if err := in.m.Rules[winner.index].Fail; err != nil {
		c.Reason += fmt.Sprintf("; its match is the error %q", err)
	}
	if in.m.Rules[winner.index].Hidden {
		c.Reason += "; its token is hidden"
	}
	if in.m.Rules[winner.index].Acts {
		c.Reason += "; its action, which may change the token, is not run here"
	}
	return c, winner.index
}

// reason says why the best of attempts wins, given the last that has committed.
func reason(attempts []Attempt, best, committed int) string {
	why, winner := noRival, &attempts[best]
	for i := range attempts {
		switch a := &attempts[i]; {
		case a.OutBy == winner.Rule && a.OutBy != 0 && a.length() > winner.length():
			return "it commits, so the longer match of " + a.label() + " is out"
		case a.OutBy != 0 && a.length() > winner.length():
			return attempts[committed].label() + " commits, so the longer match of " + a.label() + " is out"
		case i != best && a.length() == winner.length():
			return "it comes before " + a.label() + ", whose match is as long"
		case i != best && a.Matched != "":
			why = "its match is the longest"
		}
	}
	return why
}

// stuck says why a Then cannot match, given the text that it could not go on with.
func (in *view) stuck(rest string) string {
	if rest == "" {
		return "meets the end of input"
	}
	return fmt.Sprintf("cannot go on with %q", in.m.Character(rest))
}

// attempt runs one rule from its entry in t. With lookahead, a match ends before the last
// symbol that it reads.
func attempt(t *machine.Table, state uint32, text string, lookahead bool) (a Attempt) {
	for i := 0; i < len(text); {
		var size int
		if state, size = t.Step(state, text[i:]); state == 0 {
			return a
		}
		if t.Outcome(state) != 0 && lookahead {
			a.Matched = text[:i]
			if t.Final(state, "") {
				return a
			}
		}
		i += size
		if a.Reached = text[:i]; t.Outcome(state) != 0 && !lookahead {
			a.Matched = a.Reached
		}
	}
	if t.Outcome(t.Move(state, alphabet.End)) != 0 {
		a.Matched, a.atEnd = text, !lookahead
	}
	return a
}

// String returns the outcome, and then a line for each attempt.
func (c Contest) String() string {
	var s strings.Builder
	fmt.Fprintf(&s, "%q at offset %d in state %s: ", c.Text, c.Offset, c.State)
	if i := slices.IndexFunc(c.Attempts, func(a Attempt) bool { return a.Rule == c.Winner && a.Matched != "" }); i >= 0 {
		s.WriteString(c.Attempts[i].label() + " wins: ")
	}
	s.WriteString(c.Reason)
	table := tabwriter.NewWriter(&s, 0, 0, 2, ' ', 0)
	for _, a := range c.Attempts {
		result := fmt.Sprintf("matches %q", a.Matched)
		if a.Matched == "" {
			result = fmt.Sprintf("fails after %q", a.Reached)
		} else if a.Reached != a.Matched {
			result += fmt.Sprintf(", and fails after %q", a.Reached)
		}
		if a.OutBy != 0 && a.Matched != "" {
			result += fmt.Sprintf(", but rule %d has committed", a.OutBy)
		}
		pattern := strings.NewReplacer("\t", `\t`, "\n", `\n`, "\r", `\r`).Replace(a.Pattern)
		if utf8.RuneCountInString(pattern) > 40 {
			pattern = fmt.Sprintf("%.37s...", pattern)
		}
		fmt.Fprintf(table, "\n    %s\t%s\t%s", a.label(), pattern, result)
	}
	table.Flush()
	return s.String()
}
