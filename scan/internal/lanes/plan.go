package lanes

import (
	"maps"
	"slices"

	"github.com/lexer/lexer/internal/machine"
)

// A Guess says that after a match of a rule in the start state From, the caller
// is likely to switch to To. If From is AnyStart, it says where the rule's Pop is
// likely to return to.
type Guess struct{ Rule, From, To int }

// AnyStart is a value of Guess.From.
const AnyStart = -1

// maxStarts bounds the start states of one grid.
const maxStarts = 64

// An effect is the net result of a rule's switches. A start state that they do not name is -1.
type effect struct {
	target int // the start state after the switches
	saved  int // the start state that they push
	depth  int // 1 for a Push, and -1 for a Pop
}

// effectOf returns the effect of switches, or false if they change the stack more than once, or go
// on after a Pop.
func effectOf(switches []machine.Switch) (effect, bool) {
	e := effect{-1, -1, 0}
	for _, sw := range switches {
		switch {
		case e.depth < 0 || e.depth > 0 && sw.Op != machine.Begin:
			return effect{-1, -1, 0}, false
		case sw.Op == machine.Push:
			e = effect{sw.Start, e.target, 1}
		case sw.Op == machine.Pop:
			e = effect{-1, -1, -1}
		default:
			e.target = sw.Start
		}
	}
	return e, true
}

// A plan says which start states a grid covers, and which start state it goes on in after
// each match.
type plan struct {
	m       *machine.Machine
	starts  []int
	guesses []Guess
	returns map[int]int // by rule with a Pop: the likeliest start state after it
}

func newPlan(m *machine.Machine, start int, guesses []Guess) *plan {
	p := &plan{m: m, starts: []int{start}, guesses: guesses, returns: map[int]int{}}
	cover := func(start int) {
		if start >= 0 && len(p.starts) < maxStarts && like(m, p.starts, start) < 0 {
			p.starts = append(p.starts, start)
		}
	}
	for _, g := range guesses {
		cover(g.From)
		cover(g.To)
	}
	effects := map[int]map[int]effect{} // by start state and rule
	for i := 0; m.Switches && i < len(p.starts); i++ {
		from := p.starts[i]
		effects[from] = p.effects(from)
		for _, rule := range slices.Sorted(maps.Keys(effects[from])) {
			cover(effects[from][rule].target)
			cover(effects[from][rule].saved)
		}
	}
	p.guessReturns(effects)
	for _, g := range guesses {
		if g.From == AnyStart {
			p.returns[g.Rule] = g.To
		}
	}
	return p
}

// effects returns, by rule, the effect of each rule that can match in start and has switches.
func (p *plan) effects(start int) map[int]effect {
	found := map[int]effect{}
	for _, state := range p.m.Reachable(p.m.Starts[start].Entry[:], maxStates) {
		if outcome := p.m.Outcome(state); outcome != 0 && len(p.m.Rules[outcome.Rule()].Switches) > 0 {
			found[outcome.Rule()], _ = effectOf(p.m.Rules[outcome.Rule()].Switches)
		}
	}
	return found
}

// guessReturns fills in p.returns by a vote. Each Push votes that the Pops of the start state that
// it enters return to the start state that it pushes. A start state that pushes itself, as nested
// comments do, is the rarer case, and has no vote.
func (p *plan) guessReturns(effects map[int]map[int]effect) {
	votes := map[int]map[int]int{} // by rule and start state
	for _, from := range p.starts {
		for _, push := range effects[from] {
			saved := push.saved
			if saved < 0 {
				saved = from
			}
			if push.depth <= 0 || push.saved < 0 && from == push.target {
				continue
			}
			entered := like(p.m, p.starts, push.target)
			if entered < 0 {
				continue
			}
			for rule, pop := range effects[p.starts[entered]] {
				if pop.depth < 0 && votes[rule] == nil {
					votes[rule] = map[int]int{}
				}
				if pop.depth < 0 {
					votes[rule][saved]++
				}
			}
		}
	}
	for rule, count := range votes {
		p.returns[rule] = slices.MaxFunc(p.starts, func(a, b int) int { return count[a] - count[b] })
	}
}

// guess returns the start state that the caller is expected to switch to after a match of rule in
// p.starts[start], and whether there is such a guess.
func (p *plan) guess(rule int, start uint8) (int, bool) {
	for _, g := range p.guesses {
		if g.Rule == rule && like(p.m, p.starts, g.From) == int(start) {
			return g.To, true
		}
	}
	return 0, false
}

// after returns the index in p.starts of the start state to go on in after a match of rule in
// p.starts[start].
func (p *plan) after(rule int, start uint8) uint8 {
	to, ok := p.guess(rule, start)
	if !ok {
		to, ok = p.returns[rule]
	}
	if !ok {
		effect, _ := effectOf(p.m.Rules[rule].Switches)
		to = effect.target
	}
	if i := like(p.m, p.starts, to); i >= 0 {
		return uint8(i)
	}
	return start
}

// bound reports whether what follows a match of rule depends on the start state that it matched in.
func (p *plan) bound(rule int) bool {
	for start := range uint8(len(p.starts)) {
		if _, guessed := p.guess(rule, start); guessed || p.after(rule, start) != p.after(rule, 0) {
			return true
		}
	}
	return false
}

// queued reports whether a Meaning can say all that a match of the rule does.
func (p *plan) queued(rule int) bool {
	_, simple := effectOf(p.m.Rules[rule].Switches)
	return simple && !p.m.Slow(rule)
}
