package compile

import (
	"slices"

	"github.com/lexer/lexer/dfa"
	"github.com/lexer/lexer/internal/alphabet"
)

// DropLookaheads removes each NotFollowedBy that changes no token, because a longer match wins
// wherever it fails. That is so of keywords that are not to be followed by \w, and beside \pL
// their lookaheads would cost hundreds of states each.
//
// Such a rule is accepted a symbol sooner in d, the result of DFA, and loses its Context.
func (g *Grammar) DropLookaheads(d *dfa.DFA) {
	needless := make([]bool, 2*len(g.Rules)) // by what d accepts
	for rule, p := range g.Patterns {
		needless[rule] = p.Lookahead
	}
	if !slices.Contains(needless, true) {
		return
	}
	classes := g.classesOfInput(d)
	sooner := make([]int32, len(d.Next)) // by state: the rule that a next symbol may confirm, or -1
	var confirmed []int32
	for state, row := range d.Next {
		certain := true // every symbol leads to a match of a rule with a pattern
		confirmed = confirmed[:0]
		for _, class := range classes {
			rule := d.Accept[row[class]]
			certain = certain && rule >= 0 && !g.Rules[int(rule)%len(g.Rules)].Otherwise
			if rule >= 0 && needless[rule] && !slices.Contains(confirmed, rule) {
				confirmed = append(confirmed, rule)
			}
		}
		sooner[state] = -1
		if certain && len(confirmed) == 1 {
			sooner[state] = confirmed[0]
			continue
		}
		for _, rule := range confirmed {
			needless[rule] = false
		}
	}

	for state, rule := range d.Accept {
		if next := sooner[state]; next >= 0 && needless[next] {
			d.Accept[state] = next
		} else if rule >= 0 && needless[rule] {
			d.Accept[state] = -1
		}
	}
	for rule := range g.Rules {
		g.Rules[rule].Context = g.Rules[rule].Context && !needless[rule]
	}
}

// classesOfInput returns the classes of d that can occur in an input.
func (g *Grammar) classesOfInput(d *dfa.DFA) []uint16 {
	classes := slices.Clone(d.Class[:])
	if p := g.Partition; p != nil {
		none, end := alphabet.Symbol(0), alphabet.Symbol(int32(p.Classes))
		classes = slices.Concat(classes[:none], classes[none+1:end], classes[alphabet.End:])
	}
	slices.Sort(classes)
	return slices.Compact(classes)
}
