package lanes

import (
	"slices"
	"unicode/utf8"

	"github.com/lexer/lexer/internal/machine"
)

// A node is a state of a Table while it is being built.
type node struct {
	state uint32 // of the DFA; the dead state is a trap that the next byte leaves
	start uint8  // indexes builder.starts
	last  byte   // the last byte, if it was CR or LF and a rule has ^
	twin  bool
}

type builder struct {
	m        *machine.Machine
	starts   []int
	turns    []Turn
	anchored bool
	samples  []byte      // a byte of each class
	class    [256]uint16 // by byte
	haunts   [][]uint32  // by start and class: see findHaunts

	nodes   []node
	rows    [][]uint16               // of each node, by class
	entries [][machine.Places]uint16 // by start
	number  map[node]uint16
	plain   []uint16 // by DFA row: 1 + the number of node{state: row}
}

func newBuilder(m *machine.Machine, start int, turns []Turn) *builder {
	b := &builder{m: m, starts: []int{start}, turns: turns, number: map[node]uint16{}, plain: make([]uint16, m.States())}
	for _, turn := range turns {
		b.starts = append(b.starts, turn.From, turn.To)
	}
	slices.Sort(b.starts)
	b.starts = slices.Compact(b.starts)
	b.anchored = slices.ContainsFunc(b.starts, func(start int) bool { return m.Starts[start].Anchored })
	b.classify()
	b.entries = make([][machine.Places]uint16, len(b.starts))
	for i, start := range b.starts {
		for place, state := range m.Starts[start].Entry {
			b.entries[i][place] = b.add(node{state: state, start: uint8(i)})
		}
	}
	return b
}

// explore finds every node and its row, unless there are more than limit.
func (b *builder) explore(limit int) bool {
	reached := 0 // no more than the nodes will be
	for _, start := range b.starts {
		haunts, states := b.findHaunts(&b.m.Starts[start])
		if b.haunts, reached = append(b.haunts, haunts), reached+states; reached > limit {
			return false
		}
	}

	type ending struct {
		start, last byte
		matched     bool
	}
	restarts := map[ending][]uint16{} // the rows of states with no moves of their own
	for i := 0; i < len(b.nodes); i++ {
		if len(b.nodes) > limit {
			return false
		}
		from := b.nodes[i]
		end := ending{b.startAfter(from), from.last, b.m.Outcome(from.state) != 0}
		if restarts[end] == nil {
			restarts[end] = b.restart(end.start, end.last, end.matched)
		}
		row := slices.Clone(restarts[end])

		// If an invalid byte would extend this match, a byte beyond ASCII with no
		// move may be one. It leads to the trap, for the careful loop to decide.
		unsure := end.matched && b.m.TakesInvalid(from.state)
		for class, c := range b.samples {
			if to := b.m.Move(from.state, int(c)); to != 0 || unsure && c >= utf8.RuneSelf {
				row[class] = b.add(node{state: to, start: from.start, last: b.remember(c)})
			}
		}
		b.rows = append(b.rows, row)
	}
	return true
}

// startAfter returns the start state to expect after a token that ends at n.
func (b *builder) startAfter(n node) uint8 {
	outcome := b.m.Outcome(n.state)
	for _, turn := range b.turns {
		if outcome != 0 && turn.Rule == outcome.Rule() && turn.From == b.starts[n.start] {
			return uint8(slices.Index(b.starts, turn.To))
		}
	}
	return n.start
}

// classify groups the bytes as the DFA does, but for those that explore treats
// specially.
func (b *builder) classify() {
	type key struct {
		column uint16
		last   byte
		lead   bool
	}
	classes := map[key]uint16{}
	for c := range 256 {
		k := key{b.m.Column[c], b.remember(byte(c)), c >= utf8.RuneSelf}
		if _, ok := classes[k]; !ok {
			classes[k] = uint16(len(b.samples))
			b.samples = append(b.samples, byte(c))
		}
		b.class[c] = classes[k]
	}
}

func (b *builder) remember(c byte) byte {
	if b.anchored && (c == '\n' || c == '\r') {
		return c
	}
	return 0
}

// findHaunts finds, for each class, the state that loops on it and on the most
// other bytes: the inside of a string or a comment. A byte that can neither
// continue nor begin a token most likely means that the lane began inside such
// a token without knowing it, so that is where the lane goes on.
//
// It also returns the number of states that start leads to.
func (b *builder) findHaunts(start *machine.Start) (haunts []uint32, states int) {
	haunts = make([]uint32, len(b.samples))
	best := make([]int, len(b.samples))
	size := make([]int, len(b.samples))
	for _, class := range b.class {
		size[class]++
	}
	seen := make([]bool, len(b.plain))
	for queue := slices.Clone(start.Entry[:]); len(queue) > 0; queue = queue[1:] {
		state, loops := queue[0], 0
		for class, c := range b.samples {
			to := b.m.Move(state, int(c))
			if row := to / uint32(b.m.Width); to == state {
				loops += size[class]
			} else if to != 0 && !seen[row] {
				seen[row], queue, states = true, append(queue, to), states+1
			}
		}
		for class := 0; loops > 0 && class < len(b.samples); class++ {
			if to := b.m.Move(state, int(b.samples[class])); to != 0 && loops > best[class] {
				haunts[class], best[class] = to, loops
			}
		}
	}
	return haunts, states
}

// restart returns the moves that begin a new token after the byte last, given
// whether the token before was a match.
func (b *builder) restart(start uint8, last byte, matched bool) []uint16 {
	row := make([]uint16, len(b.samples))
	for class, c := range b.samples {
		begin := func(start int) uint32 { return b.m.Move(b.m.Starts[start].Entry[b.m.Between(last, c)], int(c)) }
		to := node{begin(b.starts[start]), start, b.remember(c), true}
		if to.state == 0 {
			// If the byte suits another start state, the lane is likely in that one.
			// It gets there through the trap, so that the byte still counts as unmatched.
			if other := slices.IndexFunc(b.starts, func(s int) bool { return begin(s) != 0 }); other >= 0 {
				to.start = uint8(other)
			} else if !matched {
				to.state = b.haunts[start][class]
			}
		}
		row[class] = b.add(to)
	}
	return row
}

func (b *builder) add(n node) uint16 {
	if n == (node{state: n.state}) { // nearly all: spare them the map
		known := &b.plain[n.state/uint32(b.m.Width)]
		if *known == 0 {
			b.nodes = append(b.nodes, n)
			*known = uint16(len(b.nodes))
		}
		return *known - 1
	}
	i, ok := b.number[n]
	if !ok {
		i = uint16(len(b.nodes))
		b.number[n], b.nodes = i, append(b.nodes, n)
	}
	return i
}
