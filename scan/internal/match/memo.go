package match

import "slices"

// Backing up can take quadratic time: with the rules a*b and a, every a of
// "aaaa…" is a token found by reading to the end. So the scanner remembers the
// states and offsets from which it reached no match, and stops when it meets one
// again (Reps, "Maximal-munch" tokenization in linear time, TOPLAS 1998).
//
// It remembers them only at waypoints: the first end of a character from each
// multiple of the stride on. There is a slot for every few bytes of text, and a
// waypoint owns the slots up to the next. When it needs more, the stride
// doubles. So the memo is the size of the text whatever the rules, and a
// token wastes at most a stride of steps.
type memo struct {
	slots  []slot
	first  int64 // slots[0] is for the input from offset first*slotSize on
	stride int64 // a power of two
	end    int64 // the offset from which nothing is known
}

// A slot says that from a state at its waypoint, the DFA reaches no match.
type slot struct {
	state uint32 // 0 if the slot is free
	end   uint32 // twice failure.distance, plus 1 if it is hopeful
}

// A failure says how a run of the DFA ends that reaches no match.
type failure struct {
	distance uint32 // the bytes that it gets through
	hopeful  bool   // it ends at the end of input, and more could have led to a match
}

const (
	slotSize = 8 // bytes of text for each slot

	// keptSlots bounds the memory that a closed Engine keeps for the memo of its next input.
	keptSlots = 8 << 10
)

// at returns the slots of the waypoint at offset, which a character of the
// given size has led to. It returns nil if there is none.
func (m *memo) at(offset int64, size int) []slot {
	past := offset & (m.stride - 1)
	from := (offset-past)/slotSize - m.first
	if past >= int64(size) || from < 0 || from >= int64(len(m.slots)) {
		return nil
	}
	return m.slots[from:min(from+m.stride/slotSize, int64(len(m.slots)))]
}

// fails reports whether state is known to lead to no match from offset, which a character of the
// given size has led to. If so, it stores in how the way that the run ends.
func (m *memo) fails(state uint32, offset int64, size int, how *failure) bool {
	slots := m.at(offset, size)
	i := find(slots, state)
	if i >= 0 {
		*how = failure{slots[i].end / 2, slots[i].end%2 != 0}
	}
	return i >= 0
}

func find(slots []slot, state uint32) int {
	return slices.IndexFunc(slots, func(s slot) bool { return s.state == state })
}

// remember notes a failure in the memo: the DFA was in state at the end of match, and went on
// without accepting up to reach bytes after e.pos. For hopeful, see failure.
func (e *Engine) remember(state uint32, reach int, match *Match, hopeful bool) {
	text, offset := e.in.Text[e.pos:], e.offset()
	if e.failures == nil {
		e.memo = memo{slots: e.memo.slots[:0], first: offset / slotSize, stride: slotSize}
		e.failures = &e.memo
	}
	m := e.failures
	m.cover(offset, offset+int64(reach))
	for i := match.Length; i < reach; {
		var size int
		state, size = e.m.Step(state, text[i:])
		i += size
		slots := m.at(offset+int64(i), size)
		if slots == nil || find(slots, state) >= 0 {
			continue
		}
		free := find(slots, 0)
		if free < 0 {
			m.thin()
			m.cover(offset, m.end)
			continue
		}
		slots[free] = slot{state, 2 * uint32(match.Reach-i)}
		if hopeful {
			slots[free].end++
		}
	}
}

// cover makes sure that there are slots for the offsets from start to end. It forgets what lies
// before start only once that is most of the memo, for the scanner may go back a little.
func (m *memo) cover(start, end int64) {
	if before := start/slotSize - m.first; before < 0 {
		more := min(max(-before, int64(len(m.slots))/4), m.first)
		m.slots, m.first = append(make([]slot, more), m.slots...), m.first-more
	} else if before > int64(len(m.slots))/2 {
		m.slots, m.first = m.slots[min(before, int64(len(m.slots))):], start/slotSize
	}
	m.end = max(m.end, end)
	if more := (m.end+m.stride)/slotSize - m.first - int64(len(m.slots)); more > 0 {
		m.slots = append(m.slots, make([]slot, more)...)
	}
}

// thin doubles the stride: it clears the slots of every other waypoint, which then belong to the
// waypoint before.
func (m *memo) thin() {
	for i := range m.slots {
		if (m.first+int64(i))*slotSize&m.stride != 0 {
			m.slots[i] = slot{}
		}
	}
	m.stride *= 2
}
