package source

import (
	"unsafe"

	"github.com/lexer/lexer/internal/checked"
)

// endText is no part of any input.
var endText = [1]byte{'\n'}

// EndText returns "" for length 0 and "\n" for length 1. The result has a special address, which
// Anchor.Find takes for the end of the chunk. So the tokens at the end of input need no pin.
func EndText(length int) string {
	// Safe: endText never changes, and slicing checks the length.
	return unsafe.String(&endText[0], len(endText[:length]))
}

// group returns the i'th of c's groups, which must have been allocated.
func (c *Chunk) group(i uint) *group {
	if checked.On {
		return &unsafe.Slice(c.groups, c.groupCount())[i]
	}
	// Safe: c.groups points to an array of groupCount groups, and callers ask for none beyond the text.
	return (*group)(unsafe.Add(unsafe.Pointer(c.groups), uintptr(i)*unsafe.Sizeof(group{})))
}

// distance returns how far the bytes of text lie after those of base. It wraps
// around if they lie before.
func distance(base, text string) uintptr {
	// Safe: the result is only ever a number, and both strings are on the heap
	// or static, where nothing moves.
	return uintptr(unsafe.Pointer(unsafe.StringData(text))) - uintptr(unsafe.Pointer(unsafe.StringData(base)))
}

// view is string(buf) without the copy.
func view(buf []byte) string {
	// Safe: each byte of a chunk's buffer is written before Chunk.filled covers
	// it and never after, and is not read until then.
	return unsafe.String(unsafe.SliceData(buf), len(buf))
}
