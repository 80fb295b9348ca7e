package match

import (
	"sync"
	"sync/atomic"

	"github.com/lexer/lexer/internal/machine"
	"github.com/lexer/lexer/scan/internal/lanes"
)

// Tables is what the engines for one machine share. Each part is built on first
// use, so that Compile does not pay for it. It is safe for concurrent use.
type Tables struct {
	m       *machine.Machine
	loops   func() loops
	byStart []lazyTable
	learnt  atomic.Pointer[lanes.Table] // for the latest guesses of any scan

	finders sync.Pool // of *finder

	building sync.Mutex // held from looking at room until taking from it
	room     int        // bytes left for byStart
}

type lazyTable struct {
	demand atomic.Int64
	once   sync.Once
	table  atomic.Pointer[lanes.Table] // nil until it is built, and if it would be too large
}

// A start state gets its table for the block engine, of a kilobyte for each DFA
// state, once scans have shown that it will pay.
const (
	maxTables     = 64 << 20 // bytes, for all start states
	demandByState = 128      // bytes of input that make one state worth its cost
)

// NewTables returns the tables of m, none of them built yet.
func NewTables(m *machine.Machine) *Tables {
	return &Tables{
		m:       m,
		loops:   sync.OnceValue(func() loops { return findLoops(&m.Table) }),
		byStart: make([]lazyTable, len(m.Starts)),
		room:    maxTables,
	}
}

// table returns the block engine's table for a start state, or nil. The caller
// has so many bytes for it.
func (ts *Tables) table(start int, bytes int64) *lanes.Table {
	t := &ts.byStart[start]
	if enough := int64(ts.m.States()) * demandByState; t.demand.Load() < enough && t.demand.Add(bytes) < enough {
		return nil
	}
	t.once.Do(func() {
		ts.building.Lock()
		defer ts.building.Unlock()
		if table := lanes.NewTable(ts.m, start, nil, ts.room); table != nil {
			ts.room -= table.Size
			t.table.Store(table)
		}
	})
	return t.table.Load()
}

// chooseTable returns the table for the next block, or nil. It keeps to one table
// for as long as that covers the start state.
func (e *Engine) chooseTable(bytes int64) *lanes.Table {
	p := &e.pace
	if len(e.m.Starts) == 1 {
		if table := e.tables.byStart[0].table.Load(); table != nil {
			return table
		}
	}
	if learnt := e.learntTable(); learnt != nil && learnt.Covers(e.start) {
		return learnt
	}
	if p.table == nil && e.start != 0 {
		p.table = e.tables.table(0, bytes)
	}
	if p.table == nil || !p.table.Covers(e.start) {
		p.table = e.tables.table(e.start, bytes)
	}
	return p.table
}
