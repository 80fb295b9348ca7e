package dfa

import (
	"encoding/binary"
	"fmt"
	"math"
	"slices"

	"github.com/lexer/lexer/internal/limit"
	"github.com/lexer/lexer/nfa"
)

// The bytes that a state costs in this stage and the later ones: its row here, in the
// minimizer's inverse and in the scanner's table, and its bookkeeping.
const (
	cellCost  = 14
	stateCost = 400
)

// none stands for no rule. It is larger than any rule's index, so min passes over it.
const none = math.MaxInt32

type builder struct {
	DFA
	nfa     *nfa.NFA
	budget  *limit.Budget
	members [][]uint16 // the classes in each of nfa.Sets

	// A DFA state is a list of NFA states that have edges or accept, four
	// bytes each. It is grouped by rule. A lazy rule's states are in order of
	// preference; the others are sorted.
	subsets []string
	number  map[string]int32
	winners []int32 // by state: the earliest rule whose match ends there, or none
	single  []int32 // by NFA state: the DFA state for the closure of that state alone, or 0 if not yet known

	// Scratch space.
	visited     []uint32 // by NFA state: the number of the last closure that met it
	closures    uint32
	afterCR     bool  // the current closure follows a move on CR
	rival       int32 // the winning rule of the DFA state that the current move leaves
	stack, list []int32
	key         []byte
	slab        []int32 // rows not yet handed out

	memory, work int // not yet charged to the budget
}

// Build returns a DFA whose i'th entry matches the rules of n listed, in
// increasing order, in entries[i]. It honours each rule's Excludes, Then and Lookahead: a state
// accepts a rule with Lookahead one symbol after the match has ended.
//
// A nil budget is the default of lexer.Compile. If it runs out, the error wraps a
// *lexer.LimitError.
func Build(n *nfa.NFA, entries [][]int32, budget *limit.Budget) (*DFA, error) {
	if n == nil {
		n = new(nfa.NFA)
	}
	b := &builder{
		nfa: n, budget: limit.OrDefault(budget), number: map[string]int32{},
		single: make([]int32, len(n.States)), visited: make([]uint32, len(n.States)),
	}
	b.members = b.classify(n.Sets)
	b.state(nil)
	for _, rules := range entries {
		starts := make([]int32, len(rules))
		for i, r := range rules {
			if r < 0 || int(r) >= len(n.Rules) || i > 0 && r < rules[i-1] {
				return nil, fmt.Errorf("entry %d: rule %d is out of order, or not one of the NFA's %d", len(b.Entry), r, len(n.Rules))
			}
			starts[i] = n.Rules[r].Start
		}
		b.Entry = append(b.Entry, b.state(starts))
		if err := b.charge(); err != nil {
			return nil, err
		}
	}

	moves := make([][]int32, b.Classes) // by class: the NFA states it leads to
	cr := int(b.Class['\r'])
	for s := 0; s < len(b.subsets); s++ {
		for subset := b.subsets[s]; subset != ""; subset = subset[4:] {
			for _, e := range n.States[first(subset)].Edges {
				for _, class := range b.members[e.Set] {
					moves[class] = append(moves[class], e.To)
				}
				b.work += len(b.members[e.Set])
			}
		}
		row := b.row()
		b.rival = b.winners[s]
		for class, targets := range moves {
			// Where CR matters, it has a class to itself and no short cut applies.
			b.afterCR = class == cr
			switch {
			case len(targets) == 0:
			case len(targets) == 1 && !b.afterCR && !n.Rules[n.States[targets[0]].Rule].Lookahead:
				if b.single[targets[0]] == 0 {
					b.single[targets[0]] = b.state(targets)
				}
				row[class] = b.single[targets[0]]
			case class > 0 && !b.afterCR && class-1 != cr && slices.Equal(targets, moves[class-1]):
				row[class] = row[class-1]
			default:
				row[class] = b.state(targets)
				if err := b.charge(); err != nil {
					return nil, err
				}
			}
		}
		for class := range moves {
			moves[class] = moves[class][:0]
		}
		b.Next = append(b.Next, row)
		if err := b.charge(); err != nil {
			return nil, err
		}
	}
	d := b.DFA
	return &d, nil
}

// first returns the first NFA state of a subset.
func first(subset string) int32 {
	return int32(subset[0]) | int32(subset[1])<<8 | int32(subset[2])<<16 | int32(subset[3])<<24
}

// row returns a fresh row. Rows come from slabs, so the table grows without
// being copied.
func (b *builder) row() []int32 {
	if len(b.slab) == 0 {
		b.slab = make([]int32, b.Classes*min(16+len(b.Next)/2, 1024))
	}
	row := b.slab[:b.Classes:b.Classes]
	b.slab = b.slab[b.Classes:]
	return row
}

// state returns the DFA state for the ε-closure of targets, adding it if new.
func (b *builder) state(targets []int32) int32 {
	accept, winner := b.closure(targets)
	b.key = b.key[:0]
	for _, s := range b.list {
		b.key = binary.LittleEndian.AppendUint32(b.key, uint32(s))
	}
	b.work += 32 // the look-up
	if s, ok := b.number[string(b.key)]; ok {
		return s
	}
	s, subset := int32(len(b.subsets)), string(b.key)
	b.number[subset] = s
	b.subsets = append(b.subsets, subset)
	b.Accept = append(b.Accept, accept)
	b.winners = append(b.winners, winner)
	b.memory += stateCost + len(subset)*9/8 + b.Classes*cellCost
	b.work += b.Classes
	return s
}

// closure leaves the ε-closure of targets in b.list. It returns the rule that the state
// accepts, or -1, and the winner: the earliest rule whose match ends in the state, or none.
// A sequel or a rule with a lookahead is never the winner.
//
// Without a winner, the state accepts a rule with a lookahead whose match ended a symbol
// ago, unless b.rival is an earlier rule. A sequel stays in the closure only until a rule
// of either sort has a longer match than the sequel's opener.
func (b *builder) closure(targets []int32) (accept, winner int32) {
	b.closures++
	b.list = b.list[:0]
	accept, winner = -1, none
	late, out := int32(none), int32(none)
	for len(targets) > 0 {
		index := b.nfa.States[targets[0]].Rule
		n := 1
		for n < len(targets) && b.nfa.States[targets[n]].Rule == index {
			n++
		}
		switch rule := &b.nfa.Rules[index]; {
		case rule.Sequel:
			if min(winner, late) == none && b.ruleClosure(rule, targets[:n]) {
				accept = index
			}
		case index < out && b.ruleClosure(rule, targets[:n]):
			if !rule.Lookahead {
				winner = min(winner, index)
			} else if index < b.rival {
				late = min(late, index)
			}
			if rule.Excludes != 0 {
				out = min(out, rule.Excludes)
			}
		}
		targets = targets[n:]
	}
	switch {
	case winner != none:
		return b.open(winner), winner
	case late != none:
		b.list = append(b.list, b.nfa.Rules[late].Accept)
		return late, none
	}
	return accept, none
}

// open starts the sequel of a rule that has won, if it has one. It returns the sequel if
// the sequel matches the empty string, and otherwise the winner.
func (b *builder) open(winner int32) (accept int32) {
	then := b.nfa.Rules[winner].Then
	if sequel := &b.nfa.Rules[then]; then != 0 && b.ruleClosure(sequel, []int32{sequel.Start}) {
		return then
	}
	return winner
}

// ruleClosure appends the closure of one rule's targets to b.list, and reports
// whether the rule accepts. Once a lazy rule accepts, it drops the paths that it
// prefers less, so its last match is the one that package regexp would find.
func (b *builder) ruleClosure(rule *nfa.Rule, targets []int32) (accepts bool) {
	from := len(b.list)
	b.stack = append(b.stack[:0], targets...)
	slices.Reverse(b.stack)
	for len(b.stack) > 0 && !(accepts && rule.Lazy) {
		s := b.stack[len(b.stack)-1]
		b.stack = b.stack[:len(b.stack)-1]
		b.work += 3 // to visit, sort and hash
		state := &b.nfa.States[s]
		if b.visited[s] == b.closures || state.NoCR && b.afterCR {
			continue
		}
		b.visited[s] = b.closures
		accepts = accepts || s == rule.Accept
		if len(state.Edges) > 0 || s == rule.Accept && !rule.Lookahead {
			b.list = append(b.list, s)
		}
		for _, to := range slices.Backward(state.Epsilon) {
			b.stack = append(b.stack, to)
		}
	}
	if !rule.Lazy {
		slices.Sort(b.list[from:])
	}
	return accepts
}

func (b *builder) charge() error {
	err := b.budget.Spend(b.memory, b.work)
	b.memory, b.work = 0, 0
	if err == nil && len(b.subsets) > limit.MaxStates {
		err = limit.ErrStates
	}
	if err != nil {
		return &limit.Blame{Rule: b.culprit(), Err: err}
	}
	return nil
}

// culprit returns the rule that does most to tell the newest states apart:
// the rule whose share of their subsets takes the most different values.
func (b *builder) culprit() int {
	variety := make([]int, len(b.nfa.Rules))
	seen := map[string]bool{}
	sample := 1 << 20 // bytes of subsets
	for _, subset := range slices.Backward(b.subsets) {
		if sample < 0 {
			break
		}
		sample -= len(subset)
		for subset != "" {
			rule, n := b.nfa.States[first(subset)].Rule, 4
			for n < len(subset) && b.nfa.States[first(subset[n:])].Rule == rule {
				n += 4
			}
			if !seen[subset[:n]] {
				seen[subset[:n]] = true
				variety[rule]++
			}
			subset = subset[n:]
		}
	}
	if len(variety) == 0 {
		return -1
	}
	return slices.Index(variety, slices.Max(variety))
}
