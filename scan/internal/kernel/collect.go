package kernel

import (
	"encoding/binary"
	"math/bits"
)

// places[m] lists the bits that are set in m, as 16-bit words.
var places = func() (table [256]struct{ lo, hi, count, _ uint64 }) {
	for m := range table {
		var words [16]byte
		t := &table[m]
		for rest := uint(m); rest != 0; rest &= rest - 1 {
			binary.NativeEndian.PutUint16(words[2*t.count:], uint16(bits.TrailingZeros(rest)))
			t.count++
		}
		t.lo, t.hi = binary.NativeEndian.Uint64(words[:]), binary.NativeEndian.Uint64(words[8:])
	}
	return table
}()

// boundariesGo fills w.ends from the twins among the first n tags, rounded up to
// a multiple of 16, and returns how many there are.
func boundariesGo(w *Work, n int) int {
	const eights = 0x0008_0008_0008_0008
	var count, base uint64
	for tags := w.tags[lead:][:(n+15)&^15]; len(tags) >= 16; tags = tags[16:] {
		p := &places[tops(binary.LittleEndian.Uint64(tags))]
		w.putEnds(count, p.lo+base, p.hi+base)
		count, base = count+p.count, base+eights

		p = &places[tops(binary.LittleEndian.Uint64(tags[8:]))]
		w.putEnds(count, p.lo+base, p.hi+base)
		count, base = count+p.count, base+eights
	}
	return int(count)
}

// siftGo fills w.Spans and w.Codes from the first n tokens of w.ends. Its twin
// in assembly reads their tags from w.finals instead of w.tags.
func siftGo(w *Work, n int, base uint32) (count int, special bool) {
	start, all := base, 0
	for _, end := range w.ends[1 : 1+n] {
		code := w.tagBefore(end) & CodeMask
		w.putToken(count, Span{start, base + uint32(end)}, code)
		count += toInt(code != Dropped)
		all |= int(code) - Dropped
		start = base + uint32(end)
	}
	return count, all < 0
}

// toInt compiles to a flag-to-register move, with no branch to mispredict.
func toInt(b bool) int {
	if b {
		return 1
	}
	return 0
}
