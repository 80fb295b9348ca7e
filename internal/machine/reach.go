package machine

import (
	"slices"

	"github.com/lexer/lexer/internal/alphabet"
)

// Hopeful reports whether more input could lead from state to a match that is
// not an error.
func (m *Machine) Hopeful(state uint32) bool {
	hopeful := m.hopeful()
	for c := range alphabet.End {
		if hopeful[m.Row(m.Move(state, c))] {
			return true
		}
	}
	return false
}

// Leads reports whether more input could lead from state to a match of a chosen rule.
func (t *Table) Leads(state uint32, chosen func(rule int) bool) bool {
	return state != 0 && slices.ContainsFunc(t.Reachable(t.Cells[state+1:][:t.Width-1], t.States()), func(to uint32) bool {
		return t.Outcome(to) != 0 && chosen(t.Outcome(to).Rule())
	})
}

func (m *Machine) findHopeful() []bool {
	all := make([]uint32, m.States())
	for row := range all {
		all[row] = uint32(row * m.Width)
	}
	return m.Leading(all, func(rule int) bool { return m.Rules[rule].Fail == nil })
}

// Leading reports, by row, which of states accept a chosen rule, or lead to a state that does.
func (t *Table) Leading(states []uint32, chosen func(rule int) bool) []bool {
	leading := make([]bool, t.States())
	sources := map[uint32][]uint32{}
	var found []uint32
	for _, state := range states {
		for _, to := range t.Cells[state+1:][:t.Width-1] {
			if to == 0 {
				continue
			}
			if list := sources[to]; len(list) == 0 || list[len(list)-1] != state {
				sources[to] = append(list, state)
			}
		}
		if outcome := t.Outcome(state); outcome != 0 && chosen(outcome.Rule()) {
			leading[t.Row(state)] = true
			found = append(found, state)
		}
	}
	for ; len(found) > 0; found = found[1:] {
		for _, from := range sources[found[0]] {
			if !leading[t.Row(from)] {
				leading[t.Row(from)] = true
				found = append(found, from)
			}
		}
	}
	return leading
}

// Reachable returns the states that entries lead to, in the order of the shortest and then
// least text that leads to each. It stops soon after it has more than limit states.
func (t *Table) Reachable(entries []uint32, limit int) (states []uint32) {
	seen := make([]bool, t.States())
	visit := func(next []uint32) {
		var last uint32
		for _, state := range next {
			if state == 0 || state == last {
				continue
			}
			last = state
			if !seen[t.Row(state)] {
				seen[t.Row(state)] = true
				states = append(states, state)
			}
		}
	}
	visit(entries)
	for i := 0; i < len(states) && len(states) <= limit; i++ {
		visit(t.Cells[states[i]+1:][:t.Width-1])
	}
	return states
}
