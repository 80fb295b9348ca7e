package lanes

import (
	"slices"

	"github.com/lexer/lexer/internal/machine"
)

// Most tokens are the same in every start state that has them, so a wrong guess of
// the start state need not do harm. Two start states agree on a token if its first
// byte leads to the same state of the minimized DFA from both.

// mostStarts bounds the start states of a machine whose grids have switches.
const mostStarts = 1 << 10

// findFirsts returns a number for each start state and byte. Two start states have the same number
// for a byte if they agree on the tokens that begin with that byte, and also on all text that any
// of the start states in covered drops.
func findFirsts(m *machine.Machine, covered []int) [][256]uint32 {
	moves := func(start, c int) (to [machine.Places]uint32) {
		for place, entry := range m.Starts[start].Entry {
			to[place] = m.Move(entry, c)
		}
		return to
	}
	var states []uint32
	for _, start := range covered {
		states = append(states, m.Reachable(m.Starts[start].Entry[:], maxStates)...)
	}
	slices.Sort(states)
	drops := m.Leading(slices.Compact(states), func(rule int) bool { return m.Rules[rule].Skip })
	var dropped []int // the bytes that dropped text can begin with
	for c := range 256 {
		if slices.ContainsFunc(covered, func(start int) bool {
			to := moves(start, c)
			return slices.ContainsFunc(to[:], func(state uint32) bool { return drops[m.Row(state)] })
		}) {
			dropped = append(dropped, c)
		}
	}

	type key struct {
		peer int // the index of the first of covered that drops the same text
		to   [machine.Places]uint32
	}
	firsts, numbers := make([][256]uint32, len(m.Starts)), map[key]uint32{}
	for start := range firsts {
		peer := slices.IndexFunc(covered, func(other int) bool {
			return !slices.ContainsFunc(dropped, func(c int) bool { return moves(start, c) != moves(other, c) })
		})
		for c := range 256 {
			k := key{peer, moves(start, c)}
			if _, ok := numbers[k]; !ok {
				numbers[k] = uint32(len(numbers))
			}
			firsts[start][c] = numbers[k]
		}
	}
	return firsts
}

// like returns the index of the first of starts that has the same rules as start,
// or -1.
func like(m *machine.Machine, starts []int, start int) int {
	if start < 0 {
		return -1
	}
	return slices.IndexFunc(starts, func(s int) bool { return m.Starts[s].Entry == m.Starts[start].Entry })
}
