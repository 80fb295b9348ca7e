package scan

import "maps"

// Backing up can take quadratic time: with the rules a*b and a, every a of
// "aaaa…" is a token found by reading to the end. So the scanner remembers the
// states and offsets from which it reached no match, and stops when it meets one
// again (Reps, "Maximal-munch" tokenization in linear time, TOPLAS 1998).
//
// It remembers them only at checkpoints, a stride apart, so that a stride of
// wasted steps for each token buys a memo smaller than the text.
type memo struct {
	failed map[checkpoint]struct{}
	end    int64 // nothing is known from here on
	stride int64 // a power of two
	tidyAt int   // the size at which to tidy
}

type checkpoint struct {
	offset int64
	state  uint32
}

// shortWay is the most backing up that is not worth remembering.
const shortWay = 16

// crosses reports whether the character of the given size before offset is the
// first to reach some multiple of the stride.
func (m *memo) crosses(offset int64, size int) bool {
	return offset&(m.stride-1) < int64(size)
}

// fails reports whether state, reached at offset by a character of the given
// size, is known to lead to no match.
func (m *memo) fails(state uint32, offset int64, size int) bool {
	if !m.crosses(offset, size) || offset > m.end {
		return false
	}
	_, ok := m.failed[checkpoint{offset, state}]
	return ok
}

// remember notes that the DFA, in state at from bytes after e.pos, went on to
// reach bytes without accepting.
func (e *engine) remember(state uint32, from, reach int) {
	if e.failures == nil {
		e.failures = &memo{failed: map[checkpoint]struct{}{}, stride: shortWay, tidyAt: 64}
	}
	m, text, offset := e.failures, e.in.Text[e.pos:], e.offset()
	m.end = max(m.end, offset+int64(reach))
	for i := from; i < reach; {
		var size int
		state, size = e.m.Step(state, text[i:])
		if i += size; m.crosses(offset+int64(i), size) {
			m.failed[checkpoint{offset + int64(i), state}] = struct{}{}
			if len(m.failed) > m.tidyAt {
				m.tidy(offset)
			}
		}
	}
}

// tidy forgets what lies before offset, and lengthens the stride until the memo
// has no more than an entry for every 32 bytes, and a few to spare.
func (m *memo) tidy(offset int64) {
	const longestCharacter = 4
	for {
		maps.DeleteFunc(m.failed, func(c checkpoint, _ struct{}) bool {
			return c.offset < offset || !m.crosses(c.offset, longestCharacter)
		})
		if int64(len(m.failed)) <= 1024+(m.end-offset)/32 || m.stride > m.end {
			break
		}
		m.stride *= 2
	}
	m.tidyAt = 64 + len(m.failed)*3/2
}
