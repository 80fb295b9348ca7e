package match

import (
	"cmp"
	"slices"

	"github.com/lexer/lexer/scan/internal/lanes"
)

// A learner finds better guesses for the switches that a grid cannot know: those
// of the caller, and where a Pop returns to.
//
// A block is slower than the plain loop if it guesses wrong every few tokens. But the switches are
// mostly regular: a quote goes into a string, and the next quote comes out. So while the engine
// waits after such a loss, it watches the switches, and then tries a grid that expects them.
type learner struct {
	guesses []lanes.Guess // in order of their start states and rules
	votes   []int         // the lead of each guess, as in Boyer and Moore's majority vote
	watches int           // how many more switches to look at
	grid    *lanes.Grid   // built from the guesses; nil to use the grids without guesses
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
// has changed the course of the scan, which goes on in the start state to. That is likely to
// happen again, so such a match ends a batch from now on.
func (e *Engine) Switched(rule, from, to int) {
	if e.m.Rules[rule].Otherwise {
		return // no batch can end at a piece, for only the next match shows that the run has ended
	}
	e.halts.add(rule)
	if from != to {
		e.watch(lanes.Guess{Rule: rule, From: from, To: to})
	}
}

// Calm tells e that the caller has not changed the scan's course for a long time, so the rules
// given to Switched need no longer end a batch.
func (e *Engine) Calm() { e.halts = 0 }

// watch counts a switch that has happened as a vote for the guess g, if the learner is watching.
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

// replan decides which grid to try after a block that lost. Wait is how many bytes the plain loop
// will scan first. If that is long enough to pay for building a grid, a scan without a learnt grid
// starts to watch, and a scan with one tries without it. After a shorter wait, the scan can borrow
// the grid that an earlier scan has learnt.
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

// learntGrid returns the learnt grid, or nil. If the learner has new guesses, it first stops
// watching, and gets a grid for them.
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
