package kernel

import (
	"encoding/binary"
	"math/bits"
)

// Collect finds the tokens that end within the first n bytes of a block that
// has been run, and leaves count of them in w.Items. It also returns where the
// last token, dropped or not, ends, and whether any has the code NoMatch or Special.
func (w *Work) Collect(n int) (count, end int, special bool) {
	clear(w.tags[lead+n:][:slack])
	return collect(w, n)
}

func collectGo(w *Work, n int) (count, end int, special bool) {
	least := 0 // negative after a code below Dropped
	for at := 0; at < n; at += 64 {
		tags := (*[1 + 64]byte)(w.tags[lead-1+at:])
		word := func(i int) uint64 { return binary.LittleEndian.Uint64(tags[1+i:]) }
		twins := tops(word(0)) | tops(word(8))<<8 | tops(word(16))<<16 | tops(word(24))<<24 |
			tops(word(32))<<32 | tops(word(40))<<40 | tops(word(48))<<48 | tops(word(56))<<56
		for ; twins != 0; twins &= twins - 1 {
			i := bits.TrailingZeros64(twins) & 63
			code := int(tags[i]) & CodeMask
			*w.item(count) = Item{uint16(code), uint16(end), uint32(at + i - end)}
			end = at + i
			least |= code - Dropped
			count += toInt(code != Dropped)
		}
	}
	return count, end, least < 0
}

// toInt compiles to a flag-to-register move, with no branch to mispredict.
func toInt(b bool) int {
	if b {
		return 1
	}
	return 0
}
