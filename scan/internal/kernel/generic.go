//go:build !amd64 || purego

package kernel

func step(t *Table, in, out *[BlockSize]byte, n int, states *[Lanes]State) {
	stepGo(&t.cells[0], in, out, n, states)
}

func collect(w *Work, n int) (count, end int, special bool) { return collectGo(w, n) }

func masks(text string) (lf, cr, high uint64) { return masksGo(text) }

func survey(text string, n int) (breaks int, high bool) { return surveyGo(text, n) }
