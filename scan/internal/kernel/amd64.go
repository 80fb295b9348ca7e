//go:build amd64 && !purego

package kernel

import "github.com/lexer/lexer/internal/cpu"

func step(t *Table, in *[BlockSize]byte, out *[BlockSize]uint16, first, guess uint16) {
	if cpu.AVX2 {
		stepAsm(t, in, out, first, guess)
	} else {
		stepGo(t, in, out, first, guess)
	}
}

func boundaries(w *Work, n int, twin uint16) int {
	if cpu.AVX2 {
		return boundariesAVX2(w, n, twin)
	}
	return boundariesGo(w, n, twin)
}

func sift(w *Work, n int, bands *Bands, base uint32) (int, bool) {
	if !cpu.AVX2 {
		return siftGo(w, n, bands, base)
	}
	// The kernel takes eight at a time. Fill up with tokens that it will drop, if
	// there is such a state, and otherwise take them off again.
	filler, extra := bands.Dropped, 0
	if bands.Dropped == bands.DroppedEnd {
		extra = -n & 7
	}
	if n > 0 && extra > 0 {
		filler = w.finals[n-1]
	}
	for i := range 8 {
		w.finals[n+i] = filler
	}
	count, special := siftAVX2(w, n, bands, base)
	return count - extra, special
}

func masks(text string) (lf, cr, high uint64) {
	if cpu.AVX2 {
		return masksAVX2(text)
	}
	return masksGo(text)
}

func survey(text string) (lfs int, cr, high bool) {
	if cpu.AVX2 {
		return surveyAVX2(text)
	}
	return surveyGo(text)
}

// packs[m] is the shuffle that moves to the front those of eight 16-bit words
// whose bits are set in m.
var packs = func() (table [256][16]byte) {
	for m := range table {
		shuffle := table[m][:0]
		for i := range byte(8) {
			if m>>i&1 != 0 {
				shuffle = append(shuffle, 2*i, 2*i+1)
			}
		}
	}
	return table
}()

//go:noescape
func stepAsm(t *Table, in *[BlockSize]byte, out *[BlockSize]uint16, first, guess uint16)

// boundariesAVX2 looks at whole groups of 16 states.
//
//go:noescape
func boundariesAVX2(w *Work, n int, twin uint16) int

// siftAVX2 looks at whole groups of 8 tokens.
//
//go:noescape
func siftAVX2(w *Work, n int, bands *Bands, base uint32) (count int, special bool)

// masksAVX2 needs at least 64 bytes.
//
//go:noescape
func masksAVX2(text string) (lf, cr, high uint64)

// surveyAVX2 needs a multiple of 64 bytes.
//
//go:noescape
func surveyAVX2(text string) (lfs int, cr, high bool)
