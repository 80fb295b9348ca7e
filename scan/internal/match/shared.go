package match

import (
	"sync"
	"sync/atomic"

	"github.com/lexer/lexer/internal/machine"
	"github.com/lexer/lexer/scan/internal/lanes"
)

// Shared is what the engines for one machine share. Each part is built on first
// use, so that Compile does not pay for it. It is safe for concurrent use.
type Shared struct {
	m       *machine.Machine
	loops   func() loops
	byStart []lazyGrid
	learnt  atomic.Pointer[lanes.Grid] // for the latest guesses of any scan

	finders sync.Pool // of *finder

	building sync.Mutex // held while a grid is built and its size is taken from room
	room     int        // bytes left for byStart
}

// A lazyGrid is the grid of one start state. Demand counts the bytes that scans have had for it.
type lazyGrid struct {
	demand atomic.Int64
	once   sync.Once
	grid   atomic.Pointer[lanes.Grid] // nil until it is built, and if it would be too large
}

// A start state gets its grid for the block engine, of a kilobyte for each DFA
// state, once scans have shown that it will pay.
const (
	maxGrids      = 64 << 20 // bytes, for all start states
	demandByState = 128      // bytes of input that make one state worth its cost
)

// NewShared returns the Shared for m, with none of its parts built yet.
func NewShared(m *machine.Machine) *Shared {
	return &Shared{
		m:       m,
		loops:   sync.OnceValue(func() loops { return findLoops(&m.Table) }),
		byStart: make([]lazyGrid, len(m.Starts)),
		room:    maxGrids,
	}
}

// grid returns the grid for a start state, or nil if that is too large or not yet worth building.
// Bytes is how much input the caller is about to scan, which counts towards building it.
func (s *Shared) grid(start int, bytes int64) *lanes.Grid {
	g := &s.byStart[start]
	if enough := int64(s.m.States()) * demandByState; g.demand.Load() < enough && g.demand.Add(bytes) < enough {
		return nil
	}
	g.once.Do(func() {
		s.building.Lock()
		defer s.building.Unlock()
		if grid := lanes.NewGrid(s.m, start, nil, s.room); grid != nil {
			s.room -= grid.Size
			g.grid.Store(grid)
		}
	})
	return g.grid.Load()
}

// chooseGrid returns the grid for the next block, or nil. It keeps to one grid
// for as long as that covers the start state.
func (e *Engine) chooseGrid(bytes int64) *lanes.Grid {
	p := &e.pacer
	if len(e.m.Starts) == 1 {
		if grid := e.shared.byStart[0].grid.Load(); grid != nil {
			return grid
		}
	}
	if learnt := e.learntGrid(); learnt != nil && learnt.Covers(e.start) {
		return learnt
	}
	if p.grid == nil && e.start != 0 {
		p.grid = e.shared.grid(0, bytes)
	}
	if p.grid == nil || !p.grid.Covers(e.start) {
		p.grid = e.shared.grid(e.start, bytes)
	}
	return p.grid
}
