package kernel

import (
	"encoding/binary"
	"unsafe"

	"github.com/lexer/lexer/internal/checked"
)

// The loops of this file are a few instructions long, so a bounds check would be a large
// share of them.

// At is &s[i], for an i that is known to be in range. It is only for a loop in which a
// benchmark shows the check, and that loop's comment says why it is safe.
func At[T any](s []T, i int) *T {
	if checked.On {
		return &s[i]
	}
	return (*T)(unsafe.Add(unsafe.Pointer(unsafe.SliceData(s)), uintptr(i)*unsafe.Sizeof(s[0])))
}

// ByteAt is text[i], for an i that is known to be in range.
func ByteAt(text string, i int) byte {
	if checked.On {
		return text[i]
	}
	return *(*byte)(unsafe.Add(unsafe.Pointer(unsafe.StringData(text)), i))
}

// stepGo is Moves.step a byte at a time.
func stepGo(cells []State, in, out *[BlockSize]byte, from, n int, states *[Lanes]State) {
	// Stores retire faster when those to one cache line are adjacent, so a lane
	// makes four moves in a row. The processor still overlaps the lanes.
	first := unsafe.Pointer(unsafe.SliceData(cells))
	move := func(s State, at int) State {
		if checked.On {
			return cells[s^State(in[at])]
		}
		// Safe: cells has an element for each state and byte.
		return *(*State)(unsafe.Add(first, 4*uintptr(s^State(in[at]))))
	}
	four := func(s State, at int) State {
		s = move(s, at)
		out[at] = byte(s)
		s = move(s, at+1)
		out[at+1] = byte(s)
		s = move(s, at+2)
		out[at+2] = byte(s)
		s = move(s, at+3)
		out[at+3] = byte(s)
		return s
	}
	s0, s1, s2, s3, s4, s5, s6, s7 := states[0], states[1], states[2], states[3], states[4], states[5], states[6], states[7]
	for i := max(from, 0); i < LaneSize-3 && i < n; i += 4 {
		s0, s1, s2, s3 = four(s0, i), four(s1, i+LaneSize), four(s2, i+2*LaneSize), four(s3, i+3*LaneSize)
		s4, s5, s6, s7 = four(s4, i+4*LaneSize), four(s5, i+5*LaneSize), four(s6, i+6*LaneSize), four(s7, i+7*LaneSize)
	}
	*states = [Lanes]State{s0, s1, s2, s3, s4, s5, s6, s7}
}

// stepPairsGo is Moves.step two bytes at a time.
func stepPairsGo(cells []uint32, columns *[1 << 16]uint16, in, out *[BlockSize]byte, from, n int, rows *[Lanes]uint32) {
	first := unsafe.Pointer(unsafe.SliceData(cells))
	move := func(row uint32, at int) uint32 {
		i := row + uint32(columns[uint16(in[at])|uint16(in[at+1])<<8])
		if checked.On {
			return cells[i]
		}
		// Safe: each row has a cell for each column.
		return *(*uint32)(unsafe.Add(first, 4*uintptr(i)))
	}
	four := func(row uint32, at int) uint32 {
		a := move(row, at)
		out[at], out[at+1] = byte(a), byte(a>>8)
		b := move(a>>16, at+2)
		out[at+2], out[at+3] = byte(b), byte(b>>8)
		return b >> 16
	}
	s0, s1, s2, s3, s4, s5, s6, s7 := rows[0], rows[1], rows[2], rows[3], rows[4], rows[5], rows[6], rows[7]
	for i := max(from, 0); i < LaneSize-3 && i < n; i += 4 {
		s0, s1, s2, s3 = four(s0, i), four(s1, i+LaneSize), four(s2, i+2*LaneSize), four(s3, i+3*LaneSize)
		s4, s5, s6, s7 = four(s4, i+4*LaneSize), four(s5, i+5*LaneSize), four(s6, i+6*LaneSize), four(s7, i+7*LaneSize)
	}
	*rows = [Lanes]uint32{s0, s1, s2, s3, s4, s5, s6, s7}
}

// stepFour runs the quarters of text side by side, the first from s0 and the others from s1, and
// returns their last states. The length of text is a multiple of four, and tags is as long.
func stepFour(cells []State, tags []byte, text string, s0, s1 State) [4]State {
	size, s2, s3 := uintptr(len(text)/4), s1, s1
	first, in, out := unsafe.Pointer(unsafe.SliceData(cells)), unsafe.Pointer(unsafe.StringData(text)), unsafe.Pointer(unsafe.SliceData(tags))
	move := func(s State, at uintptr) State {
		if checked.On {
			s = cells[s^State(text[at])]
			tags[at] = byte(s)
			return s
		}
		// Safe: at is within text, and cells has an element for each state and byte.
		s = *(*State)(unsafe.Add(first, 4*uintptr(s^State(*(*byte)(unsafe.Add(in, at))))))
		*(*byte)(unsafe.Add(out, at)) = byte(s)
		return s
	}
	for i := range size {
		s0, s1, s2, s3 = move(s0, i), move(s1, i+size), move(s2, i+2*size), move(s3, i+3*size)
	}
	return [4]State{s0, s1, s2, s3}
}

// boundariesGo fills w.ends from the twins among the first n tags, rounded up to
// a multiple of 32, and returns how many there are.
func boundariesGo(w *Work, n int) int {
	const each = 0x0001_0001_0001_0001
	t, ends := &bitIndices, unsafe.Pointer(&w.ends[1])
	var size uintptr
	var base uint64
	eight := func(tags []byte) {
		m := tops(binary.LittleEndian.Uint64(tags))
		if checked.On {
			_ = w.ends[1+size/2+7]
		}
		// Safe: there is an end for each tag, and slack for eight more.
		to := (*[16]byte)(unsafe.Add(ends, size))
		binary.NativeEndian.PutUint64(to[:], t.low[m]+base)
		binary.NativeEndian.PutUint64(to[8:], t.high[m]+base)
		size, base = size+t.size[m], base+8*each
	}
	for at := 0; at < n && at < BlockSize; at += 32 {
		if checked.On {
			_ = w.tags[lead+at+31]
		}
		// Safe: at is within the block, whose size is a multiple of 32.
		tags := (*[32]byte)(unsafe.Add(unsafe.Pointer(&w.tags[lead]), at))
		eight(tags[0:])
		eight(tags[8:])
		eight(tags[16:])
		eight(tags[24:])
	}
	return int(size / 2)
}

// siftGo fills w.Items from the first n tokens of w.ends.
func siftGo(w *Work, n int) (count int, special bool) {
	t, items, before := &tally, unsafe.Pointer(&w.Items[0]), unsafe.Pointer(&w.tags[lead-1])
	var sum uint64
	var start uint32
	for _, end := range w.ends[1:][:n] {
		if checked.On {
			_, _ = w.tags[lead-1+int(end)], w.Items[uint32(sum)/8]
		}
		// Safe: each end is the index of a tag, and w.Items has room for an item for each end.
		tag := *(*byte)(unsafe.Add(before, end))
		*(*Item)(unsafe.Add(items, uint32(sum))) = Item{uint16(tag) & CodeMask, uint16(start), uint32(end) - start}
		sum, start = sum+t[tag], uint32(end)
	}
	return int(uint32(sum) / 8), sum>>32 != 0
}

// block returns the first BlockSize bytes of text. They must not be changed.
func block(text string) *[BlockSize]byte {
	// Safe: slicing checks the length.
	return (*[BlockSize]byte)(unsafe.Pointer(unsafe.StringData(text[:BlockSize])))
}

// A Packed is an Item as one word, in the processor's byte order.
type Packed uint64

// Pack returns the item at p.
func Pack(p *Item) Packed {
	// Safe: an Item is eight bytes, with no padding and no pointer.
	return Packed(binary.NativeEndian.Uint64((*[8]byte)(unsafe.Pointer(p))[:]))
}

// Unpack stores w in the item at p.
func (w Packed) Unpack(p *Item) {
	binary.NativeEndian.PutUint64((*[8]byte)(unsafe.Pointer(p))[:], uint64(w))
}
