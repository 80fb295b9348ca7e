package match

import (
	"math/bits"
	"slices"

	"github.com/lexer/lexer/scan/internal/kernel"
	"github.com/lexer/lexer/scan/internal/lanes"
)

// mostMisses is how many matches in a row the plain loop finds, before the engine
// gives up on being in step with its block again.
const mostMisses = 16

// An Expected is a Begin that Fill has assumed the caller will make, because the caller has made it
// after such a match before. Match is the index of the match in its batch, and Start is the start
// state that the Begin switches to.
type Expected struct{ Match, Start int32 }

// fillFromBlock is Fill while e.pos is within the block. Where the block cannot go
// on, the plain loop finds a match, and the block is tried again after it.
func (e *Engine) fillFromBlock(out []Item, base int, expected *[]Expected) (n int) {
	p := &e.pacer
	if items := e.block.All(e.pos); items != nil && len(items) < len(out) && e.halts == 0 && e.block.Grid.Covers(e.start) {
		p.credit(e.block.End-e.pos, len(items))
		e.pos = e.block.End
		return copy(out, items)
	}
	for {
		if items, guess := e.block.Seek(e.pos); items != nil {
			from, first := e.pos, n
			var halted bool
			n, halted = e.take(out, n, items, guess, expected)
			p.credit(e.pos-from, n-first)
			if n > first {
				p.misses = 0
			}
			if halted || n == len(out) || e.pos >= e.block.End {
				return n
			}
		}
		p.gain -= costOfMiss
		p.misses++
		var more bool
		n, more = e.plain(out, n, base, allRules)
		if !more || n == len(out) || e.pos >= e.block.End || p.misses > mostMisses {
			return n
		}
	}
}

// take appends items, which the block found in the start state guess, to out[:n] for as long as
// they are right, and moves e over them. It returns the new length of out, and whether the caller
// is expected to switch state after the last item taken.
func (e *Engine) take(out []Item, n int, items []Item, guess int, expected *[]Expected) (count int, halted bool) {
	block := &e.block
	grid, taken := block.Grid, 0
	items = items[:min(len(items)-1, len(out)-n)]
	var halts ruleSet
	if len(out) <= 2*shortBatch { // the caller has been changing course often
		halts = e.halts
	}
	switch {
	case grid.Direct && e.start != guess && !grid.Covers(e.start):
		return n, false
	case block.Ordinary && halts == 0:
		taken = copy(out[n:], items)
	case grid.Direct:
		for ; !halted && taken < len(items) && items[taken].Code >= FirstRule; taken++ {
			out[n+taken], halted = items[taken], halts.has(int(items[taken].Code)-FirstRule)
		}
	default:
		meanings := grid.Meanings
		if expected != nil && grid.Trusting != nil {
			meanings = grid.Trusting
		}
		taken, guess = e.track(out[n:], items, meanings, guess)
		if expected != nil && grid.Trusting != nil {
			*expected = appendExpected(*expected, items[:taken], meanings, n)
		}
		halted = taken > 0 && meanings[items[taken-1].Code].Halts
	}

	next := block.Pass(taken)
	if !halted && (grid.Direct || e.start == guess) {
		e.pos = next // over dropped text
	} else if taken > 0 {
		e.pos = block.Start + items[taken-1].End()
	}
	return n + taken, halted
}

// track is the inner loop of take, for a grid with switches. It copies items to out and follows the
// true start state over them, with no branch for a Push or a Pop. It returns how many items it
// took, and the start state that the block guessed after them.
//
// Bounds checks would cost a JavaScript lexer 12%. Safe: out is as long as items, an item lies
// within the text, its code has a meaning, each start state has its firsts, and next is checked.
func (e *Engine) track(out, items []Item, meanings []lanes.Meaning, guess int) (n, after int) {
	// There is always room for an entry above the top, so storing there needs no branch.
	start, depth := e.start, len(e.pushed)
	e.pushed = slices.Grow(e.pushed, 8)
	stack := e.pushed[:max(min(cap(e.pushed), e.options.MaxStackDepth-e.stack.Depth()), depth+1)]
	firsts, text := e.block.Grid.Firsts, e.in.Text[e.block.Start:]
	for n < len(items) {
		item := kernel.At(items, n)
		m := kernel.At(meanings, int(item.Code))
		first, next := kernel.ByteAt(text, int(item.Start)), depth+int(m.Depth)
		if m.Code < FirstRule || uint(next) >= uint(len(stack)) || kernel.At(firsts, start)[first] != kernel.At(firsts, guess)[first] {
			break
		}
		kernel.Pack(item).Unpack(kernel.At(out, n))
		kernel.At(out, n).Code = m.Code

		top := kernel.At(stack, depth)
		kernel.Pack(item).Unpack(&top.token)
		top.start = either(int(m.Saved), start)
		start = either(int(m.Target), either(^(int(m.Depth)>>8)|kernel.At(stack, next).start, start))
		n, depth, guess = n+1, next, int(m.After)
		if m.Halts {
			break
		}
	}
	e.start, e.pushed = start, e.pushed[:depth]
	return n, guess
}

// either returns a, or b if a is negative, without a branch.
func either(a, b int) int { return a ^ (a^b)&(a>>(bits.UintSize-1)) }

// appendExpected appends to list the switches that are expected after items. First is the index of
// items[0] in its batch.
func appendExpected(list []Expected, items []Item, meanings []lanes.Meaning, first int) []Expected {
	n := len(list)
	list = slices.Grow(list, len(items))[:n+len(items)]
	for i, item := range items {
		m := &meanings[item.Code]
		list[n] = Expected{int32(first + i), int32(m.Target)}
		n += int(m.Expects)
	}
	return list[:n]
}
