package inspect

import (
	"slices"
	"unicode/utf8"

	"github.com/lexer/lexer/internal/alphabet"
	"github.com/lexer/lexer/internal/machine"
	"github.com/lexer/lexer/internal/notation"
	"github.com/lexer/lexer/regex"
)

// A walker reads an automaton over bytes as one over characters: it follows each
// UTF-8 sequence to its end, so the states inside a character never show.
type walker struct {
	bytes bool
	move  func(state, symbol int) int // returns -1 if there is no move
	tails map[[2]int][]run            // by state and the number of bytes to go
}

// A run is a range of characters that lead to one state.
type run struct {
	regex.Range
	to int
}

// An edge is all the characters that lead from one state to another.
type edge struct {
	ranges []regex.Range
	end    bool // the end of input also leads there
	to     int
}

func newWalker(bytes bool, move func(state, symbol int) int) *walker {
	return &walker{bytes, move, map[[2]int][]run{}}
}

// tableWalker returns a walker of t, whose states are rows.
func tableWalker(t *machine.Table) *walker {
	return newWalker(t.Bytes, func(state, symbol int) int {
		return row(t, t.Move(uint32((state+1)*t.Width), symbol))
	})
}

// reachable returns the states that a scan can be in.
func (in *view) reachable() []uint32 {
	return in.m.Reachable(in.m.Entry[:len(in.m.Starts)*machine.Places], in.m.States())
}

// row returns a tableWalker's number for a state of t. The dead state is -1.
func row(t *machine.Table, state uint32) int { return t.Row(state) - 1 }

// accepted returns the rule that a state of a tableWalker accepts a whole match of, or -1.
func accepted(t *machine.Table, row int) int {
	if outcome := t.Outcome(uint32((row + 1) * t.Width)); outcome != 0 && outcome&machine.Opened == 0 {
		return outcome.Rule()
	}
	return -1
}

// extend appends the runs of the characters from base on, whose first bytes have led to
// state and which have n more bytes.
func (w *walker) extend(runs []run, state, n int, base rune) []run {
	if state < 0 {
		return runs
	}
	tail, ok := w.tails[[2]int{state, n}]
	if n == 0 {
		tail = []run{{to: state}}
	} else if !ok {
		for c := range 64 {
			tail = w.extend(tail, w.move(state, 0x80+c), n-1, rune(c)<<(6*(n-1)))
		}
		w.tails[[2]int{state, n}] = tail
	}
	for _, r := range tail {
		r.Lo, r.Hi = r.Lo+base, r.Hi+base
		last := len(runs) - 1
		// Surrogates are no characters, so they leave no gap.
		if last >= 0 && runs[last].to == r.to && (runs[last].Hi+1 == r.Lo || runs[last].Hi == 0xd7ff && r.Lo == 0xe000) {
			runs[last].Hi = r.Hi
		} else {
			runs = append(runs, r)
		}
	}
	return runs
}

// edges returns the edges from a state, in the order of their first characters.
func (w *walker) edges(state int) (edges []edge) {
	var runs []run
	for c := range 256 {
		switch {
		case c < utf8.RuneSelf || w.bytes:
			runs = w.extend(runs, w.move(state, c), 0, rune(c))
		case 0xc0 <= c && c < 0xe0:
			runs = w.extend(runs, w.move(state, c), 1, rune(c&0x1f)<<6)
		case 0xe0 <= c && c < 0xf0:
			runs = w.extend(runs, w.move(state, c), 2, rune(c&0x0f)<<12)
		case 0xf0 <= c && c < 0xf8:
			runs = w.extend(runs, w.move(state, c), 3, rune(c&0x07)<<18)
		}
	}
	to := func(state int) *edge {
		i := slices.IndexFunc(edges, func(e edge) bool { return e.to == state })
		if i < 0 {
			i, edges = len(edges), append(edges, edge{to: state})
		}
		return &edges[i]
	}
	for _, r := range runs {
		e := to(r.to)
		e.ranges = append(e.ranges, r.Range)
	}
	if end := w.move(state, alphabet.End); end >= 0 {
		to(end).end = true
	}
	return edges
}

// class writes ranges as a pattern. If most is positive and there are more ranges than
// that, it leaves the rest out, and the result is only for people to read.
func (w *walker) class(ranges []regex.Range, most int) string {
	return notation.Class(notation.Style{Bytes: w.bytes, Named: "\t\n\r", Letters: !w.bytes, Most: most}, ranges)
}
