//go:build !amd64 || purego

package kernel

func step(t *Table, in, out *[BlockSize]byte, n int, states *[Lanes]State) {
	stepGo(&t.cells[0], in, out, n, states)
}

func collect(w *Work, n int, base uint32) (int, uint32, bool) { return collectGo(w, n, base) }

func masks(text string) (lf, cr, high uint64) { return masksGo(text) }

func survey(text string) (lfs int, cr, high bool) { return surveyGo(text) }
