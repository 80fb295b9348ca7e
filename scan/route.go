package scan

import (
	"cmp"
	"slices"

	"github.com/lexer/lexer/scan/internal/lanes"
)

// A route is what a scan has seen of how the start state changes.
//
// A block for one start state loses where the state changes every few tokens. But
// such changes are mostly regular, whether rules make them or the caller does: a
// quote goes into a string, and the next comes out. So while it waits after a loss,
// the scanner watches them, and then tries a table that expects them. That table
// is only ever a guess: each real switch is checked against it.
type route struct {
	turns   []lanes.Turn // the first seen for each state and rule, in order of those
	watches int          // how many more switches to look at
}

const (
	watches      = 256
	maxRouteSize = 1 << 20 // bytes of table, for each scanner
	waitByState  = 256     // bytes for the plain loop to scan, for each state that a table may cost
)

// watch notes that the start state was from at a match of rule, and is now e.start.
func (e *engine) watch(rule, from int) {
	r, turn := e.route, lanes.Turn{Rule: rule, From: from, To: e.start}
	if r.watches == 0 {
		return
	}
	r.watches--
	i, seen := slices.BinarySearchFunc(r.turns, turn, func(a, b lanes.Turn) int { return cmp.Or(a.From-b.From, a.Rule-b.Rule) })
	if !seen && len(r.turns) < lanes.MostTurns && !e.m.Rules[rule].Context {
		if r.turns = slices.Insert(r.turns, i, turn); e.pace.eager {
			e.pace.chunk = nil // try it at once
		}
	}
}

// reroute changes the plan after a block that lost. If the wait that follows is
// long enough to pay for a table, a scan with no route starts one, and a scan with
// a route tries without. Until then it can borrow that of an earlier scan.
func (s *Scanner[K]) reroute(wait int) {
	switch {
	case len(s.m.Starts) == 1 || s.noRoute:
	case wait < s.m.States()*waitByState:
		s.routed = cmp.Or(s.routed, s.program.routed.Load())
	case s.routed == nil:
		s.route = &route{watches: watches}
	default:
		s.routed = nil
	}
}

// routeTable ends any watching, and returns the route's table if there is one
// that covers s.start.
func (s *Scanner[K]) routeTable() *blockTable[K] {
	if r := s.route; r != nil && len(r.turns) > 0 {
		if s.routed = s.program.routed.Load(); s.routed == nil || !slices.Equal(s.routed.Turns, r.turns) {
			s.routed = s.program.newTable(r.turns[0].From, slices.Clone(r.turns), maxRouteSize)
			if s.noRoute = s.routed == nil; !s.noRoute {
				s.program.routed.Store(s.routed)
			}
		}
		if !s.pace.eager || r.watches == 0 || s.noRoute {
			s.route = nil
		}
	}
	if s.routed == nil || !s.routed.Covers(s.start) {
		return nil
	}
	return s.routed
}
