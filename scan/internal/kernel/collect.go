package kernel

import (
	"encoding/binary"
)

// Collect finds the tokens that end within the first n bytes of a block that
// has been run, and leaves count of them in w.Items. It also returns where the
// last token, dropped or not, ends, and whether any has the code NoMatch or Special.
func (w *Work) Collect(n int) (count, end int, special bool) {
	clear(w.tags[lead+n:][:slack])
	return collect(w, n)
}

// FirstTwin returns the index of the first tag that has the bit Twin, or len(tags) if none has.
func FirstTwin(tags []byte) int {
	i := 0
	for i+8 <= len(tags) && binary.NativeEndian.Uint64(tags[i:])&highs == 0 {
		i += 8
	}
	for i < len(tags) && tags[i]&Twin == 0 {
		i++
	}
	return i
}

func collectGo(w *Work, n int) (count, end int, special bool) {
	all := boundariesGo(w, n)
	count, special = siftGo(w, all)
	return count, int(w.ends[all]), special
}

// bitIndices lists, for each mask of eight bits, the indices of the bits that are set. Each index
// takes 16 bits: the first four are in low and the rest in high. Size is the list's length in
// bytes.
var bitIndices = func() (t struct {
	low, high [256]uint64
	size      [256]uintptr
}) {
	for m := range 256 {
		var list [16]byte
		for i := range uint16(8) {
			if m>>i&1 != 0 {
				binary.NativeEndian.PutUint16(list[t.size[m]:], i)
				t.size[m] += 2
			}
		}
		t.low[m], t.high[m] = binary.NativeEndian.Uint64(list[:]), binary.NativeEndian.Uint64(list[8:])
	}
	return t
}()

// tally says what a token that ends with each tag adds to two counts in one word:
// the bytes of items in the low half, and the special tokens in the high.
var tally = func() (t [256]uint64) {
	for tag := range t {
		t[tag] = uint64(ToInt(tag&CodeMask != Dropped))*8 + uint64(ToInt(tag&CodeMask < Dropped))<<32
	}
	return t
}()

// ToInt returns 1 for true. It compiles to a flag-to-register move, with no branch to mispredict.
func ToInt(b bool) int {
	if b {
		return 1
	}
	return 0
}
