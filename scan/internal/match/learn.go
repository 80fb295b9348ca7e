package match

import (
	"cmp"
	"slices"

	"github.com/lexer/lexer/scan/internal/lanes"
)

// A learner finds better guesses for the switches that a grid cannot know: those
// of the caller, and where a Pop returns to.
//
// A block loses if it is wrong about those every few tokens. But they are mostly
// regular: a quote goes into a string, and the next comes out. So while the engine
// waits after a loss, it watches them, and then tries a grid that expects them.
type learner struct {
	guesses []lanes.Guess // in order of their start states and rules
	votes   []int         // the lead of each, as in Boyer and Moore's majority vote
	watches int           // how many more switches to look at
	grid    *lanes.Grid   // nil to do without
	builds  int           // grids that the scan has built
	refused bool          // a grid was too large
}

const (
	watches     = 256
	mostGuesses = 32
	mostBuilds  = 8
	maxLearnt   = 2 << 20 // bytes of grid, for each scan
	waitByState = 256     // bytes for the plain loop to scan, for each state that a grid may cost
)

// Switched tells e that after a match of rule in the start state from, the caller
// has changed the course of the scan, and it goes on in to. That is likely to
// happen again, so such a match ends a batch from now on.
func (e *Engine) Switched(rule, from, to int) {
	if e.m.Rules[rule].Otherwise {
		return // no batch can end at a piece, for only the next match shows that it is the last
	}
	e.halts.add(rule)
	if from != to {
		e.watch(lanes.Guess{Rule: rule, From: from, To: to})
	}
}

// Calm tells e that the caller has let the scan run for long.
func (e *Engine) Calm() { e.halts = 0 }

func (e *Engine) watch(g lanes.Guess) {
	l := e.pacer.learnt
	if l == nil || l.watches == 0 {
		return
	}
	l.watches--
	i, seen := slices.BinarySearchFunc(l.guesses, g, func(a, b lanes.Guess) int { return cmp.Or(a.From-b.From, a.Rule-b.Rule) })
	switch {
	case !seen && len(l.guesses) < mostGuesses:
		l.guesses, l.votes = slices.Insert(l.guesses, i, g), slices.Insert(l.votes, i, 1)
	case !seen:
	case l.guesses[i] == g || l.votes[i] == 0:
		l.guesses[i] = g
		l.votes[i]++
	default:
		l.votes[i]--
	}
}

// replan changes the plan after a block that lost. If the wait that follows is
// long enough to pay for a grid, a scan without guesses starts to watch, and a
// scan with them tries without. Until then it can borrow those of an earlier scan.
func (e *Engine) replan(wait int) {
	if len(e.m.Starts) == 1 {
		return
	}
	if e.pacer.learnt == nil {
		e.pacer.learnt = new(learner)
	}
	switch l := e.pacer.learnt; {
	case l.refused || l.watches > 0 || l.builds == mostBuilds:
	case wait < e.m.States()*waitByState:
		l.grid = cmp.Or(l.grid, e.shared.learnt.Load())
	case l.grid == nil:
		l.watches = watches
	default:
		l.grid = nil
	}
}

// learntGrid ends any watching that has seen something, and returns the grid for
// the guesses, or nil.
func (e *Engine) learntGrid() *lanes.Grid {
	l := e.pacer.learnt
	if l == nil {
		return nil
	}
	if len(l.guesses) > 0 {
		l.grid = e.shared.learnt.Load()
		if l.grid == nil || !slices.Equal(l.grid.Guesses, l.guesses) {
			l.grid = lanes.NewGrid(e.m, 0, l.guesses, maxLearnt)
			l.builds++
		}
		if l.grid != nil {
			e.shared.learnt.Store(l.grid)
		}
		l.guesses, l.votes, l.watches, l.refused = nil, nil, 0, l.grid == nil
	}
	return l.grid
}
