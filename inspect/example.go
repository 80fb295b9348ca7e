package inspect

import (
	"fmt"
	"math"
	"slices"
	"unicode/utf8"

	"github.com/lexer/lexer/internal/alphabet"
	"github.com/lexer/lexer/internal/limit"
	"github.com/lexer/lexer/internal/machine"
	"github.com/lexer/lexer/regex"
)

// example returns the symbols of a shortest match of t from the given state.
func example(t *machine.Table, from uint32) []int {
	for p := range walk(t, from, readable, &limit.Budget{Work: math.MaxInt64}) {
		if t.Outcome(p.node) != 0 {
			return p.symbols()
		}
	}
	return nil
}

// spelled returns the text of symbols.
func spelled(symbols []int) string {
	var text []byte
	for _, c := range symbols {
		if c != alphabet.End {
			text = append(text, byte(c))
		}
	}
	return string(text)
}

// winnerOf returns the rule that the lexer last accepts on its way from state through
// symbols, and how many of the symbols count as its match.
func (in *view) winnerOf(symbols []int, state uint32) (rule, length int) {
	for i, c := range symbols {
		state = in.m.Move(state, c)
		if outcome := in.m.Outcome(state); outcome != 0 {
			rule, length = outcome.Rule(), i+1
			if in.g.Patterns[rule].Lookahead && in.m.Rules[rule].Context {
				length = in.lastCharacter(symbols[:length])
			}
		}
	}
	return rule, length
}

// lastCharacter returns where the last character of symbols begins.
func (in *view) lastCharacter(symbols []int) int {
	i := len(symbols) - 1
	for !in.m.Bytes && !utf8.RuneStart(byte(symbols[i])) {
		i--
	}
	return i
}

// token returns the rule that wins at an offset of input in a start state, or -1, and where
// its token ends. Where no rule wins, the token is one character.
func (in *view) token(start int, input string, at int) (rule, end int) {
	place, rest := regex.InputStart, input[at:]
	if at > 0 {
		place = in.m.Between(input[at-1], input[at])
	}
	symbols := make([]int, len(rest), len(rest)+1)
	for i := range symbols {
		symbols[i] = int(rest[i])
	}
	rule, length := in.winnerOf(append(symbols, alphabet.End), in.m.Starts[start].Entry[place])
	if length == 0 {
		return -1, at + len(in.m.Character(rest))
	}
	match := rest[:min(length, len(rest))]
	if in.m.Rules[rule].Context && !in.g.Patterns[rule].Lookahead {
		return rule, at + in.m.Head(rule, match, length > len(rest))
	}
	return rule, at + len(match)
}

// alike reports whether the scanner does the same with the matches of two rules, but for
// their kinds and what their actions do.
func (in *view) alike(rule, other int) bool {
	a, b := &in.m.Rules[rule], &in.m.Rules[other]
	return a.Skip == b.Skip && a.Hidden == b.Hidden && a.Acts == b.Acts && (a.Fail == nil) == (b.Fail == nil) && slices.Equal(a.Switches, b.Switches)
}

// inState returns the words that name a start state in a message, unless it is the first.
func (in *view) inState(start int) string {
	if start == 0 {
		return ""
	}
	return fmt.Sprintf(" in state %q", in.m.Starts[start].Name)
}

// short names a rule in the middle of a message.
func (in *view) short(rule int) string { return in.g.Label(rule).Telling().Short() }

// showing returns a warning about rule, with an input that shows the problem when it is
// scanned from a start state.
func (in *view) showing(problem Problem, rule, start int, input, message string) Warning {
	w := warn(problem, in.g.Label(rule), message)
	w.State, w.Example = in.m.Starts[start].Name, input
	return w
}
