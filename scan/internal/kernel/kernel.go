// Package kernel holds the scanner's innermost loops.
//
// Each has a version in Go. On amd64, unless the build tag purego is set, each
// also has one in assembly, which runs if the processor has AVX2.
package kernel

// A block is cut into lanes that are stepped side by side. The lanes are not a
// power of two apart, so that they do not compete for the same cache sets.
const (
	Lanes     = 8
	LaneSize  = 1024 + 32
	BlockSize = Lanes * LaneSize
)

// A Span is the text from Start up to End.
type Span struct{ Start, End uint32 }

// Bands are the bounds between the sorts of state in a Table. A twin is a state
// that a token has just begun in. The other sorts say what the token is if it
// ends in that state: kept, dropped, or special, which includes not matching.
//
//	0         Kept     Dropped    Twin       DroppedEnd  KeptEnd
//	| special | kept   | dropped  | dropped  | kept      | special |
type Bands struct{ Kept, Dropped, Twin, DroppedEnd, KeptEnd uint16 }

// IsDropped reports whether a token that ends in state is dropped.
func (b *Bands) IsDropped(state uint16) bool { return state-b.Dropped < b.DroppedEnd-b.Dropped }

// IsSpecial reports whether a token that ends in state is special.
func (b *Bands) IsSpecial(state uint16) bool { return state-b.Kept >= b.KeptEnd-b.Kept }

// slack is room at the end of an array for a kernel to write whole vectors.
const slack = 64

// Work is the memory that one block is scanned in.
type Work struct {
	// States[1+i] is the state after byte i; States[0] is the one before byte 0.
	States [1 + BlockSize + slack]uint16

	// Every token, dropped or not: ends[1+i] is where the i'th ends, and
	// finals[i] is the state that it ends in. ends[0] is 0.
	ends   [1 + BlockSize + slack]uint16
	finals [BlockSize + slack]uint16

	// The tokens that are not dropped, and the states that they end in.
	Spans [BlockSize + slack]Span
	Codes [BlockSize + slack]uint16
}

// Collect finds the tokens that end within the first n bytes of a block, given
// w.States, and leaves count of them in w.Spans and w.Codes with base added to
// their offsets. It also returns where the last token, dropped or not, ends,
// and whether any is special.
func (w *Work) Collect(n int, bands *Bands, base uint32) (count int, end uint32, special bool) {
	clear(w.States[1+n:][:slack]) // state 0 is no twin
	all := boundaries(w, n, bands.Twin)
	count, special = sift(w, all, bands, base)
	return count, base + uint32(w.ends[all]), special
}

// boundariesGo fills w.ends and w.finals, and returns the number of tokens.
func boundariesGo(w *Work, n int, twin uint16) int {
	count := 0
	for i, state := range w.States[1 : 1+n] {
		w.ends[1+count] = uint16(i)
		count += toInt(state >= twin)
	}
	for i, end := range w.ends[1 : 1+count] {
		w.finals[i] = w.States[end]
	}
	return count
}

// siftGo fills w.Spans and w.Codes from the first n of w.ends and w.finals.
func siftGo(w *Work, n int, bands *Bands, base uint32) (count int, special bool) {
	b, start, specials := *bands, base, 0
	for i, state := range w.finals[:n] {
		end := base + uint32(w.ends[1+i])
		w.Spans[count], w.Codes[count] = Span{start, end}, state
		count += toInt(!b.IsDropped(state))
		specials |= toInt(b.IsSpecial(state))
		start = end
	}
	return count, specials != 0
}

// toInt compiles to a flag-to-register move, with no branch to mispredict.
func toInt(b bool) int {
	if b {
		return 1
	}
	return 0
}
