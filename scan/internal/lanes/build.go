package lanes

import (
	"slices"
	"unicode/utf8"

	"github.com/lexer/lexer/internal/machine"
)

// A node is a state of a Grid while it is being built.
type node struct {
	state uint32 // of the DFA; the dead state is a trap that the next byte leaves
	start uint8  // indexes plan.starts; 0 if it makes no difference
	last  byte   // the last byte, if it was CR or LF and that makes a difference
	lined bool   // the token has a line break, and that makes a difference
	twin  bool
}

// A builder finds the nodes of a grid and their moves, by a search from the entries.
type builder struct {
	*plan
	anchored bool
	contexts bool        // some rule has trailing context
	samples  []byte      // a byte of each class
	class    [256]uint16 // by byte
	insides  [][]uint32  // by start and class: see findInsides
	skipping []bool      // by DFA row: the state leads to text that is wanted only for a line break
	bound    []bool      // by DFA row: the start state makes a difference; nil with only one start state

	nodes    []node
	rows     [][]uint16                // of each node, by class
	peeks    map[int][]machine.Outcome // by node and class: the match that such a next byte ends
	entries  [][machine.Places]uint16  // by start
	restarts map[ending][]uint16
	number   map[node]uint16
	plain    []uint16 // by DFA row: 1 + the number of node{state: row}
}

// An ending is all that the next token needs to know of the token before it.
type ending struct {
	start, last byte
	matched     bool
}

func newBuilder(p *plan) *builder {
	b := &builder{
		plan: p, peeks: map[int][]machine.Outcome{}, restarts: map[ending][]uint16{},
		number: map[node]uint16{}, plain: make([]uint16, p.m.States()),
	}
	b.anchored = slices.ContainsFunc(p.starts, func(start int) bool { return p.m.Starts[start].Anchored })
	b.contexts = slices.ContainsFunc(p.m.Rules, func(r machine.Rule) bool { return r.Context })
	b.classify()
	return b
}

// explore finds every node and its row. It returns false if there are more than limit nodes.
func (b *builder) explore(limit int) bool {
	var all []uint32
	for _, start := range b.starts {
		states := b.m.Reachable(b.m.Starts[start].Entry[:], limit)
		if len(states) > limit {
			return false
		}
		b.insides = append(b.insides, b.findInsides(states))
		all = append(all, states...)
	}
	slices.Sort(all)
	all = slices.Compact(all)
	if len(b.starts) > 1 {
		b.bound = b.m.Leading(all, b.plan.bound)
	}
	if b.m.Lines {
		b.skipping = b.m.Leading(all, b.onlyForLines)
	}
	b.entries = make([][machine.Places]uint16, len(b.starts))
	for i, start := range b.starts {
		for place, state := range b.m.Starts[start].Entry {
			b.entries[i][place] = b.add(node{state: state, start: uint8(i)})
		}
	}
	entries := len(b.nodes)
	for i := 0; i < len(b.nodes); i++ {
		if len(b.nodes) > limit {
			return false
		}
		b.rows = append(b.rows, b.row(i, i < entries))
	}
	return true
}

// row returns the moves of the i'th node, by class. Entry says that tokens begin in that node.
func (b *builder) row(i int, entry bool) []uint16 {
	from := b.nodes[i]
	outcome := b.m.Outcome(from.state)
	end := ending{from.start, from.last, outcome != 0}
	if end.matched {
		end.start = b.after(outcome.Rule(), from.start)
	}
	if b.contexts && !entry && from.last != '\r' {
		b.findPeeks(i)
	}
	// The tag of a state with peeks may not show that it failed, so what follows
	// must be as right as after a match.
	peeks := b.peeks[i]
	row := slices.Clone(b.restart(ending{end.start, end.last, end.matched || peeks != nil}))

	// If an invalid byte would extend this match, a byte beyond ASCII with no
	// move may be invalid. It leads to the trap, for the careful loop to decide.
	unsure := end.matched && b.m.TakesInvalid(from.state)
	var last node // most classes lead to the same node as the class before
	var number uint16
	for class, c := range b.samples {
		switch to := b.m.Move(from.state, int(c)); {
		case to == 0 && (!unsure || c < utf8.RuneSelf):
		case peeks != nil && peeks[class] != 0:
			row[class] = b.restart(ending{b.after(b.m.Outcome(to).Rule(), from.start), from.last, true})[class]
		default:
			next := node{state: to, start: from.start, last: b.remember(c), lined: from.lined || isBreak(c)}
			if next != last || to == 0 {
				last, number = next, b.add(next)
			}
			row[class] = number
		}
	}
	return row
}

// findPeeks fills in b.peeks[i]: the classes of bytes that, after the i'th node, are the whole
// trailing context of a match.
func (b *builder) findPeeks(i int) {
	for class, c := range b.samples {
		to := b.m.Move(b.nodes[i].state, int(c))
		if !b.onlyContext(to, c) {
			continue
		}
		if b.peeks[i] == nil {
			b.peeks[i] = make([]machine.Outcome, len(b.samples))
		}
		b.peeks[i][class] = b.m.Outcome(to)
	}
}

// onlyContext reports whether the byte c, which leads to state, settles that a
// token ended before it.
func (b *builder) onlyContext(state uint32, c byte) bool {
	outcome := b.m.Outcome(state)
	return outcome != 0 && outcome&machine.Dropped == 0 && b.m.WholeContext(outcome.Rule(), c) &&
		b.queued(outcome.Rule()) && b.m.Final(state, "")
}

// classify groups the bytes into classes as the DFA's table does, but keeps apart the bytes that
// row treats specially: line breaks, and bytes beyond ASCII.
func (b *builder) classify() {
	type key struct {
		column      uint16
		last        byte
		lead, lined bool
	}
	classes := map[key]uint16{}
	for c := range 256 {
		k := key{b.m.Column[c], b.remember(byte(c)), c >= utf8.RuneSelf, b.m.Lines && isBreak(byte(c))}
		if _, ok := classes[k]; !ok {
			classes[k] = uint16(len(b.samples))
			b.samples = append(b.samples, byte(c))
		}
		b.class[c] = classes[k]
	}
}

func isBreak(c byte) bool { return c == '\n' || c == '\r' }

// onlyForLines reports whether a rule's match is wanted only if it has a line break.
func (b *builder) onlyForLines(rule int) bool {
	r := &b.m.Rules[rule]
	return b.m.Lines && r.Skip && !r.HasEffect()
}

// remember returns node.last for a node that the byte c leads to.
func (b *builder) remember(c byte) byte {
	if b.anchored && c == '\n' || (b.anchored || b.contexts) && c == '\r' {
		return c
	}
	return 0
}

// findInsides returns, for each class, its move from the state that loops on the most bytes, among
// the states that have such a move. That state is the inside of a string or a comment. A byte that
// can neither continue nor begin a token most likely means that the lane began inside such a token
// without knowing it, so that is where the lane goes on.
func (b *builder) findInsides(states []uint32) []uint32 {
	insides := make([]uint32, len(b.samples))
	best := make([]int, len(b.samples))
	size := make([]int, len(b.samples))
	for _, class := range b.class {
		size[class]++
	}
	for _, state := range states {
		if !slices.Contains(b.m.Cells[state+1:][:b.m.Width-1], state) {
			continue
		}
		loops := 0
		for class, c := range b.samples {
			if b.m.Move(state, int(c)) == state {
				loops += size[class]
			}
		}
		for class, c := range b.samples {
			if to := b.m.Move(state, int(c)); to != 0 && loops > best[class] {
				insides[class], best[class] = to, loops
			}
		}
	}
	return insides
}

// restart returns, by class, the moves that begin a new token after a token with the given ending.
func (b *builder) restart(end ending) []uint16 {
	if row := b.restarts[end]; row != nil {
		return row
	}
	row := make([]uint16, len(b.samples))
	for class, c := range b.samples {
		begin := func(start int) uint32 { return b.m.Move(b.m.Starts[start].Entry[b.m.Between(end.last, c)], int(c)) }
		to := node{begin(b.starts[end.start]), end.start, b.remember(c), isBreak(c), true}
		if to.state == 0 {
			// If the byte suits another start state, the lane is likely in that start state.
			// It gets there through the trap, so that the byte still counts as unmatched.
			if other := slices.IndexFunc(b.starts, func(s int) bool { return begin(s) != 0 }); other >= 0 {
				to.start = uint8(other)
			} else if !end.matched {
				to.state = b.insides[end.start][class]
			}
		}
		row[class] = b.add(to)
	}
	b.restarts[end] = row
	return row
}

// add returns the number of the node n, which it adds if it is new. It first clears the fields that
// make no difference, so that equal nodes share a number.
func (b *builder) add(n node) uint16 {
	n.lined = n.lined && b.m.Lines && b.skipping[b.m.Row(n.state)]
	if n.start != 0 && n.state != 0 && !b.bound[b.m.Row(n.state)] {
		n.start = 0
	}
	if n == (node{state: n.state}) { // nearly all nodes: spare them the map
		known := &b.plain[b.m.Row(n.state)]
		if *known == 0 {
			b.nodes = append(b.nodes, n)
			*known = uint16(len(b.nodes))
		}
		return *known - 1
	}
	i, ok := b.number[n]
	if !ok {
		i = uint16(len(b.nodes))
		b.number[n] = i
		b.nodes = append(b.nodes, n)
	}
	return i
}
