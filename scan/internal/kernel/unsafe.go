package kernel

import "unsafe"

// These loops are a few instructions long, so a bounds check would be a large
// share of them.

// stepGo is Table.step a byte at a time.
func stepGo(first *State, in, out *[BlockSize]byte, n int, states *[Lanes]State) {
	// Stores retire faster when those to one cache line are adjacent, so a lane
	// makes four moves in a row. The processor still overlaps the lanes.
	cells := unsafe.Pointer(first)
	four := func(s State, at int) State {
		// Safe: the table has a cell for each of its states plus each byte.
		s = *(*State)(unsafe.Add(cells, 4*uintptr(s+State(in[at]))))
		out[at] = byte(s)
		s = *(*State)(unsafe.Add(cells, 4*uintptr(s+State(in[at+1]))))
		out[at+1] = byte(s)
		s = *(*State)(unsafe.Add(cells, 4*uintptr(s+State(in[at+2]))))
		out[at+2] = byte(s)
		s = *(*State)(unsafe.Add(cells, 4*uintptr(s+State(in[at+3]))))
		out[at+3] = byte(s)
		return s
	}
	s0, s1, s2, s3, s4, s5, s6, s7 := states[0], states[1], states[2], states[3], states[4], states[5], states[6], states[7]
	for i := 0; i < LaneSize-3 && i < n; i += 4 {
		s0, s1, s2, s3 = four(s0, i), four(s1, i+LaneSize), four(s2, i+2*LaneSize), four(s3, i+3*LaneSize)
		s4, s5, s6, s7 = four(s4, i+4*LaneSize), four(s5, i+5*LaneSize), four(s6, i+6*LaneSize), four(s7, i+7*LaneSize)
	}
	*states = [Lanes]State{s0, s1, s2, s3, s4, s5, s6, s7}
}

// stepPairsGo is Table.step two bytes at a time.
func stepPairsGo(first *uint32, columns *[1 << 16]uint16, in, out *[BlockSize]byte, n int, rows *[Lanes]uint32) {
	cells := unsafe.Pointer(first)
	four := func(row uint32, at int) uint32 {
		// Safe: each row has a cell for each column.
		a := *(*uint32)(unsafe.Add(cells, 4*uintptr(row+uint32(columns[uint16(in[at])|uint16(in[at+1])<<8]))))
		out[at], out[at+1] = byte(a), byte(a>>8)
		b := *(*uint32)(unsafe.Add(cells, 4*uintptr(a>>16+uint32(columns[uint16(in[at+2])|uint16(in[at+3])<<8]))))
		out[at+2], out[at+3] = byte(b), byte(b>>8)
		return b >> 16
	}
	s0, s1, s2, s3, s4, s5, s6, s7 := rows[0], rows[1], rows[2], rows[3], rows[4], rows[5], rows[6], rows[7]
	for i := 0; i < LaneSize-3 && i < n; i += 4 {
		s0, s1, s2, s3 = four(s0, i), four(s1, i+LaneSize), four(s2, i+2*LaneSize), four(s3, i+3*LaneSize)
		s4, s5, s6, s7 = four(s4, i+4*LaneSize), four(s5, i+5*LaneSize), four(s6, i+6*LaneSize), four(s7, i+7*LaneSize)
	}
	*rows = [Lanes]uint32{s0, s1, s2, s3, s4, s5, s6, s7}
}

// item returns &w.Items[i].
func (w *Work) item(i int) *Item {
	// Safe: i counts tokens of one block, and none is shorter than a byte.
	return (*Item)(unsafe.Add(unsafe.Pointer(&w.Items), 8*i))
}

// block returns the first BlockSize bytes of text. They must not be changed.
func block(text string) *[BlockSize]byte {
	// Safe: slicing checks the length.
	return (*[BlockSize]byte)(unsafe.Pointer(unsafe.StringData(text[:BlockSize])))
}
