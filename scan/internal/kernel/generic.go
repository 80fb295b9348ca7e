//go:build !amd64 || purego || checked

package kernel

func stepBytes(cells []State, in, out *[BlockSize]byte, from, n int, states *[Lanes]State) {
	stepGo(cells, in, out, from, n, states)
}

func stepPairs(cells []uint32, columns *[1 << 16]uint16, in, out *[BlockSize]byte, from, n int, rows *[Lanes]uint32) {
	stepPairsGo(cells, columns, in, out, from, n, rows)
}

func collect(w *Work, n int) (count, end int, special bool) { return collectGo(w, n) }

func masks(text string) (lf, cr, high uint64) { return masksGo(text) }

func survey(text string, n int) (breaks int, simple bool) { return surveyGo(text, n) }

func skip(s *Set, text string) int { return skipGo(s, text) }
