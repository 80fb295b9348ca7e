package kernel

import (
	"encoding/binary"
	"unsafe"
)

// These are indexing without bounds checks, for loops of a few instructions in
// which a check would be a large share.

// cell is cells[i].
func cell(cells *State, i State) State {
	// Safe: i is a state of this table plus a byte, and the table has that cell.
	return *(*State)(unsafe.Add(unsafe.Pointer(cells), uintptr(i)*4))
}

// putEnds sets eight of w.ends, from 1+i on, to the words of lo and hi.
func (w *Work) putEnds(i, lo, hi uint64) {
	// Safe: i counts bytes of one block, and the array has slack beyond that.
	p := (*[16]byte)(unsafe.Add(unsafe.Pointer(&w.ends[1]), 2*i))
	binary.NativeEndian.PutUint64(p[:8], lo)
	binary.NativeEndian.PutUint64(p[8:], hi)
}

// tagBefore is w.tags[lead-1+end].
func (w *Work) tagBefore(end uint16) byte {
	// Safe: end is a place in one block.
	return *(*byte)(unsafe.Add(unsafe.Pointer(&w.tags[lead-1]), end))
}

// putToken sets w.Spans[i] and w.Codes[i].
func (w *Work) putToken(i int, span Span, code byte) {
	// Safe: i counts tokens of one block, and none is shorter than a byte.
	*(*Span)(unsafe.Add(unsafe.Pointer(&w.Spans), 8*i)) = span
	*(*uint16)(unsafe.Add(unsafe.Pointer(&w.Codes), 2*i)) = uint16(code)
}

// block returns the first BlockSize bytes of text. They must not be changed.
func block(text string) *[BlockSize]byte {
	// Safe: slicing checks the length.
	return (*[BlockSize]byte)(unsafe.Pointer(unsafe.StringData(text[:BlockSize])))
}
