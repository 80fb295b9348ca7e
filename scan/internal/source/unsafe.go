package source

import "unsafe"

// End returns the empty text that Find places at the end of c.
func (c *Chunk) End() string {
	// Safe: the string is empty. A pointer past the text itself would not be.
	return unsafe.String(&c.end, 0)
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
