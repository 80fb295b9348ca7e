package minimize

import "slices"

// A partition groups states into blocks, and can split a block in time
// proportional to the part that was marked. Block 0 holds the dead state.
type partition struct {
	states  []int32 // the states of one block are adjacent, with its marked states first
	index   []int32 // by state: where it is in states
	block   []int32 // by state: the index of its block
	blocks  []span
	touched []int32 // the blocks with a marked state
}

// A span is a block: states[lo:hi], of which states[lo:mid] are marked.
type span struct{ lo, mid, hi int32 }

// newPartition groups the states by the rule that they accept.
func newPartition(accept []int32) *partition {
	n := len(accept)
	p := &partition{states: make([]int32, n), index: make([]int32, n), block: make([]int32, n)}
	size := make([]int32, slices.Max(accept)+2) // by 1 + rule: how many states accept the rule
	for _, rule := range accept {
		size[rule+1]++
	}
	blockOf := make([]int32, len(size))
	at := int32(0)
	for i, n := range size {
		if n > 0 {
			blockOf[i] = int32(len(p.blocks))
			p.blocks = append(p.blocks, span{at, at, at})
			at += n
		}
	}
	for s, rule := range accept {
		p.block[s] = blockOf[rule+1]
		b := &p.blocks[p.block[s]]
		p.states[b.hi], p.index[s] = int32(s), b.hi
		b.hi++
	}
	return p
}

func (p *partition) members(b int32) []int32 { return p.states[p.blocks[b].lo:p.blocks[b].hi] }

// mark marks a state that is not marked yet.
func (p *partition) mark(s int32) {
	b := &p.blocks[p.block[s]]
	if b.mid == b.lo {
		p.touched = append(p.touched, p.block[s])
	}
	other := p.states[b.mid]
	p.states[b.mid], p.states[p.index[s]] = s, other
	p.index[other], p.index[s] = p.index[s], b.mid
	b.mid++
}

// split separates the marked states of each block from the rest, clears the
// marks, and appends the new blocks to fresh.
//
// The new block is the smaller part, so a state is in a new block at most
// log n times. Block 0 alone gives up its marked part whatever its size, for
// the dead state is never marked; that happens to a state at most once.
func (p *partition) split(fresh []int32) []int32 {
	for _, id := range p.touched {
		b := p.blocks[id]
		if b.mid == b.hi {
			p.blocks[id].mid = b.lo
			continue
		}
		leaves, stays := span{b.lo, b.lo, b.mid}, span{b.mid, b.mid, b.hi}
		if id != 0 && b.mid-b.lo > b.hi-b.mid {
			leaves, stays = stays, leaves
		}
		next := int32(len(p.blocks))
		p.blocks[id] = stays
		p.blocks = append(p.blocks, leaves)
		for _, s := range p.members(next) {
			p.block[s] = next
		}
		fresh = append(fresh, next)
	}
	p.touched = p.touched[:0]
	return fresh
}
