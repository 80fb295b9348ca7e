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

	building sync.Mutex // held from looking at room until taking from it
	room     int        // bytes left for byStart
}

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

// NewShared returns the grids of m, none of them built yet.
func NewShared(m *machine.Machine) *Shared {
	return &Shared{
		m:       m,
		loops:   sync.OnceValue(func() loops { return findLoops(&m.Table) }),
		byStart: make([]lazyGrid, len(m.Starts)),
		room:    maxGrids,
	}
}

// grid returns the block engine's grid for a start state, or nil. The caller
// has so many bytes for it.
func (s *Shared) grid(start int, bytes int64) *lanes.Grid {
	t := &s.byStart[start]
	if enough := int64(s.m.States()) * demandByState; t.demand.Load() < enough && t.demand.Add(bytes) < enough {
		return nil
	}
	t.once.Do(func() {
		s.building.Lock()
		defer s.building.Unlock()
		if grid := lanes.NewGrid(s.m, start, nil, s.room); grid != nil {
			s.room -= grid.Size
			t.grid.Store(grid)
		}
	})
	return t.grid.Load()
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
