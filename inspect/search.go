package inspect

import (
	"iter"
	"slices"

	"github.com/lexer/lexer/internal/alphabet"
	"github.com/lexer/lexer/internal/limit"
	"github.com/lexer/lexer/internal/machine"
)

// readable lists the symbols, those that make the best examples first.
var readable = func() (symbols []int) {
	for _, r := range [][2]int{{'a', 'z'}, {'0', '9'}, {'A', 'Z'}, {'!', '~'}, {' ', ' '}, {'\n', '\n'}, {0, alphabet.End}} {
		for c := r[0]; c <= r[1]; c++ {
			if !slices.Contains(symbols, c) {
				symbols = append(symbols, c)
			}
		}
	}
	return symbols
}()

// distinct returns the most readable symbol of each set that both tables treat alike.
// It leaves out CR, which would show faults that only a stray CR can cause.
func distinct(a, b *machine.Table) (symbols []int) {
	symbols = []int{alphabet.End} // it adds nothing to an example
	seen := map[[2]uint16]bool{}
	for _, c := range readable {
		if columns := [2]uint16{a.Column[c], b.Column[c]}; c != '\r' && c != alphabet.End && !seen[columns] {
			seen[columns] = true
			symbols = append(symbols, c)
		}
	}
	return symbols
}

// searchBudget returns what the search for one sort of problem may spend: some tenths of
// a second. The rules that it has not come to by then get no warning of that sort.
func searchBudget() *limit.Budget { return &limit.Budget{Memory: 128 << 20, Work: 30e6} }

// A path is a way to a node of a search.
type path[N comparable] struct {
	node   N
	last   int      // the last symbol
	before *path[N] // the path without the last symbol; nil for the empty path
}

func (p *path[N]) symbols() (symbols []int) {
	for ; p.before != nil; p = p.before {
		symbols = append(symbols, p.last)
	}
	slices.Reverse(symbols)
	return symbols
}

func (p *path[N]) text() string { return spelled(p.symbols()) }

// search yields a shortest path to each node that symbols lead to, nearest first, until the
// budget runs out. moves calls add for each node that comes after the node n on the symbol c.
func search[N comparable](from N, symbols []int, budget *limit.Budget, moves func(n N, c int, add func(N))) iter.Seq[*path[N]] {
	const nodeSteps = 32 // for the map and the path
	return func(yield func(*path[N]) bool) {
		queue, seen := []*path[N]{{node: from}}, map[N]bool{from: true}
		var c int
		add := func(n N) {
			if !seen[n] {
				seen[n] = true
				queue = append(queue, &path[N]{n, c, queue[0]})
			}
		}
		for ; len(queue) > 0 && budget.Spend(0, nodeSteps+len(symbols)) == nil && yield(queue[0]); queue = queue[1:] {
			for _, c = range symbols {
				moves(queue[0].node, c, add)
			}
		}
	}
}

// walk is search for the states of one table.
func walk(t *machine.Table, from uint32, symbols []int, budget *limit.Budget) iter.Seq[*path[uint32]] {
	return search(from, symbols, budget, func(state uint32, c int, add func(uint32)) {
		if to := t.Move(state, c); to != 0 {
			add(to)
		}
	})
}

// A sampler finds the texts that rules win, in the lexer's own table.
type sampler struct {
	*view
	symbols []int
	work    *limit.Budget
	known   map[uint32]map[int]*path[uint32] // the results of samples
}

func (in *view) newSampler() *sampler {
	return &sampler{in, distinct(&in.m.Table, &in.m.Table), searchBudget(), map[uint32]map[int]*path[uint32]{}}
}

// samples returns, by rule, a shortest path from state to the end of a match that the
// rule wins. It leaves out the rules that nobody wrote.
func (s *sampler) samples(state uint32) map[int]*path[uint32] {
	if found, ok := s.known[state]; ok || state == 0 {
		return found
	}
	found := map[int]*path[uint32]{}
	for p := range walk(&s.m.Table, state, s.symbols, s.work) {
		if rule := accepted(&s.m.Table, row(&s.m.Table, p.node)); rule >= 0 && found[rule] == nil && !s.g.Implicit[rule] {
			found[rule] = p
		}
	}
	s.known[state] = found
	return found
}

// spent charges steps to the budget, and reports whether that has run out.
func (s *sampler) spent(steps int) bool { return s.work.Spend(0, steps) != nil }
