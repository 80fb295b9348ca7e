// Package machinetest compiles machines for the tests of the layers, without the
// scanner that is built on them.
package machinetest

import (
	"errors"
	"fmt"

	"github.com/lexer/lexer/dfa"
	"github.com/lexer/lexer/internal/compile"
	"github.com/lexer/lexer/internal/limit"
	"github.com/lexer/lexer/internal/machine"
	"github.com/lexer/lexer/internal/oracle"
	"github.com/lexer/lexer/minimize"
	"github.com/lexer/lexer/nfa"
	"github.com/lexer/lexer/regex"
)

// Compile returns the machine for rules, in which starts is the number of start states. The
// switches of rule i are its Begin, if it has one, and then extra[i].
func Compile(rules []oracle.Rule, starts int, extra map[int][]machine.Switch) (*machine.Machine, error) {
	budget := limit.Default(0)
	parser := regex.NewParser(nil, false, &budget)
	var m machine.Machine
	var patterns []regex.Pattern
	entries := make([][]int32, starts*machine.Places)
	for i, rule := range rules {
		p, err := parser.Parse(rule.Start+"(?:"+rule.Head+")", rule.Fold)
		if err == nil && rule.Follow+rule.End != "" {
			p, err = parser.Follow(p, "(?:"+rule.Follow+")"+rule.End, rule.Fold)
		}
		if err != nil {
			return nil, err
		}
		var switches []machine.Switch
		if rule.Begin > 0 {
			switches = []machine.Switch{{Op: machine.Begin, Start: rule.Begin - 1}}
		}
		patterns = append(patterns, p)
		m.Rules = append(m.Rules, machine.Rule{Skip: rule.Skip, Context: p.Context != nil, Switches: append(switches, extra[i]...)})
		for _, start := range rule.In {
			for entry := start*machine.Places + int(p.Place); entry < (start+1)*machine.Places; entry++ {
				entries[entry] = append(entries[entry], int32(i))
			}
		}
	}
	for start := range starts {
		m.Starts = append(m.Starts, machine.Start{Name: fmt.Sprint(start), EOF: -1})
	}

	n, err := nfa.Build(patterns, false, &budget)
	if err != nil {
		return nil, err
	}
	for _, rule := range n.Rules {
		if rule.Void {
			return nil, errors.New("a rule matches nothing")
		}
	}
	d, err := dfa.Build(n, entries, &budget)
	if err != nil {
		return nil, err
	}
	minimize.Hopcroft(d)
	table, err := compile.NewTable(d, nil, false, &budget)
	if err != nil {
		return nil, err
	}
	built := machine.New(m, table, false)
	return built, compile.AddContexts(built, patterns, nil, &budget)
}
