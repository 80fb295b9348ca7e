//go:build !amd64 || purego

package kernel

func step(t *Table, in *[BlockSize]byte, out *[BlockSize]uint16, first, guess uint16) {
	stepGo(t, in, out, first, guess)
}

func boundaries(w *Work, n int, twin uint16) int { return boundariesGo(w, n, twin) }

func sift(w *Work, n int, bands *Bands, base uint32) (int, bool) { return siftGo(w, n, bands, base) }

func masks(text string) (lf, cr, high uint64) { return masksGo(text) }

func survey(text string) (lfs int, cr, high bool) { return surveyGo(text) }
