package match

import (
	"io"
)

// A match of an Otherwise rule is only a piece of its token. The token is the run of such
// pieces up to the next match of another rule, or to the end of input.

// JoinPieces merges each run of pieces among items into one item, in place, and returns the
// shortened list. Items and base are what Fill has just found. If the last run may go on,
// JoinPieces removes it and moves e back to its start, for Next to find it whole.
func (e *Engine) JoinPieces(items []Item, base int) []Item {
	if !e.m.Joins || len(items) == 0 {
		return items
	}
	isPiece := func(item Item) bool { return e.m.Rules[item.Code-FirstRule].Otherwise }
	n, last := 0, items[0]
	for _, item := range items[1:] {
		if item.Code == last.Code && int(item.Start) == last.End() && isPiece(item) {
			last.Len += item.Len
			continue
		}
		items[n], last = last, item
		n++
	}
	if isPiece(last) && base+last.End() == e.pos && !e.AtEnd() {
		e.goBack(base + int(last.Start))
		e.stuck = 1 + e.offset()
		return items[:n]
	}
	items[n] = last
	return items[:n+1]
}

// goBack takes e back to an index of its chunk.
func (e *Engine) goBack(pos int) {
	e.pacer.refund(int64(e.pos), int64(pos))
	e.pos = pos
}

// joinRun extends m, a piece where e stands, to its whole run. It holds the pieces while it
// looks for the next, so they stay in the input's window and count towards MaxTokenSize.
func (e *Engine) joinRun(m *Match) (err error) {
	held := e.held
	for piece := *m; piece.Rule == m.Rule && err == nil; {
		e.Advance(e.held+piece.Length, true)
		e.passPieces(m.Rule)
		piece, err = e.longest(true)
	}
	m.Length = e.held - held
	e.pos, e.held = e.pos-m.Length, held
	if err == io.EOF {
		return nil
	}
	return err
}

const mostPieces = 512 // for one call of Fill

// passPieces moves over as many further pieces of rule as Fill can find, and holds their bytes.
func (e *Engine) passPieces(rule int) {
	if e.onlyCareful || e.m.Slow(rule) {
		return
	}
	// What Fill finds after the run is wasted, so the first call asks for few matches.
	for size := shortBatch; !e.Drained() && e.stuck != 1+e.offset(); size = min(2*size, mostPieces) {
		e.pacer.way = e.plan()
		if len(e.Token(0).Rest()) > e.options.MaxTokenSize {
			return // Fill does not count what is held
		}
		if cap(e.pieces) < size {
			e.pieces = make([]Item, size)
		}
		start, end, states := e.pos, e.pos, e.States()
		n, base := e.Fill(e.pieces[:size], nil)
		for _, item := range e.pieces[:n] {
			if int(item.Code) != FirstRule+rule || base+int(item.Start) != end {
				break
			}
			end += int(item.Len)
		}
		ended := end == start || end < e.pos
		e.goBack(end)
		e.held += end - start
		e.SetStates(states)
		if ended {
			return
		}
	}
}
