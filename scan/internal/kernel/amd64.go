//go:build amd64 && !purego && !checked

package kernel

import "github.com/lexer/lexer/internal/cpu"

func stepBytes(cells []State, in, out *[BlockSize]byte, from, n int, states *[Lanes]State) {
	if cpu.AVX2 {
		stepBytesAVX2(&cells[0], in, out, from, n, states)
	} else {
		stepGo(cells, in, out, from, n, states)
	}
}

func stepPairs(cells []uint32, columns *[1 << 16]uint16, in, out *[BlockSize]byte, from, n int, rows *[Lanes]uint32) {
	if cpu.AVX2 {
		stepPairsAVX2(&cells[0], columns, in, out, from, n, rows)
	} else {
		stepPairsGo(cells, columns, in, out, from, n, rows)
	}
}

func collect(w *Work, n int) (count, end int, special bool) {
	var all int
	switch {
	case cpu.AVX512:
		all = boundariesAVX512(w, n)
		count, special = siftAVX512(w, all)
	case cpu.AVX2:
		all = boundariesAVX2(w, n)
		count, special = siftAVX2(w, all)
	default:
		return collectGo(w, n)
	}
	return count, int(w.ends[all]), special
}

func masks(text string) (lf, cr, high uint64) {
	if cpu.AVX2 {
		return masksAVX2(text)
	}
	return masksGo(text)
}

func survey(text string, n int) (breaks int, simple bool) {
	if cpu.AVX2 {
		return surveyAVX2(text, n)
	}
	return surveyGo(text, n)
}

func skip(s *Set, text string) int {
	if cpu.AVX2 {
		return skipAVX2(s, text)
	}
	return skipGo(s, text)
}

// packLow, packHigh and packWords are shuffles, indexed by a mask of eight bits. Each moves the
// elements whose bits are set to the front of a vector. For packLow the elements are bytes 0 to 7,
// for packHigh bytes 8 to 15, and for packWords the 16-bit words.
//
// Each shuffle of packHigh comes after eight zeros. Loaded n bytes early, where n is the number of
// elements that the low half keeps, it goes on where the low half's shuffle ends.
//
// Each of packWords deals the words in pairs to the two halves of a vector, which
// is the order that interleaving within halves undoes.
//
//lint:ignore U1000 the assembly reads them
var packLow, packHigh, packWords = func() (low [256][8]byte, high [257][16]byte, words [256][32]byte) {
	for m := range 256 {
		n := 0
		for i := range byte(8) {
			if m>>i&1 != 0 {
				low[m][n], high[m][8+n] = i, 8+i
				at := [8]int{0, 2, 16, 18, 4, 6, 20, 22}[n]
				words[m][at], words[m][at+1] = 2*i, 2*i+1
				n++
			}
		}
	}
	return low, high, words
}()

// counting holds the numbers from 0 to 63. interleaving is the shuffle that takes elements in turn
// from two vectors of 16.
//
//lint:ignore U1000 the assembly reads them
var counting, interleaving = func() (counting [64]byte, interleaving [32]byte) {
	for i := range counting {
		counting[i] = byte(i)
	}
	for i := range interleaving {
		interleaving[i] = byte(i/2 + i%2*16)
	}
	return counting, interleaving
}()

// stepBytesAVX2 is stepGo in assembly.
//
//go:noescape
func stepBytesAVX2(cells *State, in, out *[BlockSize]byte, from, n int, states *[Lanes]State)

//go:noescape
func stepPairsAVX2(cells *uint32, columns *[1 << 16]uint16, in, out *[BlockSize]byte, from, n int, rows *[Lanes]uint32)

// boundariesAVX2 fills w.ends and w.finals from the twins among the first n tags,
// rounded up to a multiple of 32, and returns how many there are.
//
//go:noescape
func boundariesAVX2(w *Work, n int) int

// siftAVX2 fills w.Items from the first n of w.ends and w.finals.
//
//go:noescape
func siftAVX2(w *Work, n int) (count int, special bool)

// boundariesAVX512 is boundariesAVX2, but rounds n up to a multiple of 64.
//
//go:noescape
func boundariesAVX512(w *Work, n int) int

//go:noescape
func siftAVX512(w *Work, n int) (count int, special bool)

// masksAVX2 needs at least 64 bytes.
//
//go:noescape
func masksAVX2(text string) (lf, cr, high uint64)

// surveyAVX2 needs n to be a multiple of 64, and text to be longer than n.
//
//go:noescape
func surveyAVX2(text string, n int) (breaks int, simple bool)

// skipAVX2 needs the length of text to be a multiple of 32.
//
//go:noescape
func skipAVX2(s *Set, text string) int
