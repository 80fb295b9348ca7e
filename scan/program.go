package scan

import (
	"fmt"
	"io"
	"math"
	"sync"
	"sync/atomic"

	"github.com/lexer/lexer/internal/machine"
	"github.com/lexer/lexer/internal/setting"
	"github.com/lexer/lexer/scan/internal/lanes"
)

// An Option configures one scan. Package lexer makes them.
type Option func(*setting.Scan[*Error])

// A Program is what a lexer.Lexer starts scanners from. It has no other use.
type Program[K comparable] struct {
	m       *machine.Machine
	err     error
	kinds   []K                  // by rule
	actions [][]func(*Action[K]) // by rule
	acts    bool                 // some rule has an action
	layout  *machine.Layout[K]
	roles   []machine.Role // by rule, with a layout

	// Built on first use, so that Compile does not pay for them.
	tables     []lazyTable[K] // by start state
	tableSizes atomic.Int64
	routed     atomic.Pointer[blockTable[K]] // for the latest route of any scan
	loops      func() loops
	spellings  func() map[K]string
}

type lazyTable[K comparable] struct {
	demand atomic.Int64
	once   sync.Once
	table  *blockTable[K] // nil if it would be too large
}

type blockTable[K comparable] struct {
	*lanes.Table
	kinds []K // by code
}

// NewProgram joins a machine to its rules' kinds and actions. If err is not nil
// the rest is ignored, and every scan fails with it.
func NewProgram[K comparable](m *machine.Machine, kinds []K, actions [][]func(*Action[K]), layout *machine.Layout[K], err error) *Program[K] {
	if err != nil {
		return &Program[K]{err: err}
	}
	p := &Program[K]{m: m, kinds: kinds, actions: actions, layout: layout, tables: make([]lazyTable[K], len(m.Starts))}
	p.loops = sync.OnceValue(func() loops { return findLoops(&m.Table) })
	p.spellings = sync.OnceValue(p.spell)
	for i, r := range m.Rules {
		p.acts = p.acts || r.Acts
		switch {
		case layout == nil:
		case r.Skip:
			p.roles = append(p.roles, machine.Skipped)
		default:
			p.roles = append(p.roles, layout.Roles[kinds[i]])
		}
	}
	return p
}

// Each start state has its own table for the block engine, of a kilobyte for each
// DFA state. It is built once scans have shown that it will pay.
const (
	maxTables     = 64 << 20 // bytes, for all start states
	demandByState = 32       // bytes of input that make one state worth its cost
)

// table returns the block engine's table for a start state, or nil. The caller
// has so many bytes for it.
func (p *Program[K]) table(start int, bytes int64) *blockTable[K] {
	t := &p.tables[start]
	if enough := int64(p.m.States()) * demandByState; t.demand.Load() < enough && t.demand.Add(bytes) < enough {
		return nil
	}
	t.once.Do(func() {
		if t.table = p.newTable(start, nil, maxTables-int(p.tableSizes.Load())); t.table != nil {
			p.tableSizes.Add(int64(t.table.Size))
		}
	})
	return t.table
}

// newTable is lanes.NewTable, with kinds.
func (p *Program[K]) newTable(start int, turns []lanes.Turn, maxSize int) *blockTable[K] {
	table := lanes.NewTable(p.m, start, turns, maxSize)
	if table == nil {
		return nil
	}
	t := &blockTable[K]{table, make([]K, len(table.Meanings))}
	for code, meaning := range table.Meanings {
		t.kinds[code] = p.kinds[meaning.Rule]
	}
	return t
}

// Scan implements lexer.Lexer.Scan.
func (p *Program[K]) Scan(r io.Reader, options []Option) *Scanner[K] {
	s := p.newScanner(options)
	if s.live {
		s.in.OpenReader(r, &s.options.Input, p.m.Raw)
		s.open()
	}
	return s
}

// ScanString implements lexer.Lexer.ScanString.
func (p *Program[K]) ScanString(text string, options []Option) *Scanner[K] {
	s := p.newScanner(options)
	if s.live {
		s.in.OpenString(text, &s.options.Input, p.m.Raw)
		s.open()
	}
	return s
}

func (p *Program[K]) newScanner(options []Option) *Scanner[K] {
	s := &Scanner[K]{program: p, live: true}
	s.m, s.loops = p.m, p.loops
	s.options.MaxTokenSize, s.options.MaxStackDepth = setting.DefaultTokenSize, setting.DefaultStackDepth
	for _, set := range options {
		if set != nil {
			set(&s.options)
		}
	}
	s.holdCurrent(Token[K]{})
	switch o := &s.options; {
	case p.err != nil:
		s.finish(p.err)
	case o.MaxTokenSize < 1 || o.MaxTokenSize > setting.LargestTokenSize:
		s.refuse(fmt.Errorf("MaxTokenSize is %d, and must be from 1 to %d", o.MaxTokenSize, setting.LargestTokenSize))
	case o.MaxStackDepth < 0:
		s.refuse(fmt.Errorf("MaxStackDepth is %d, and must not be negative", o.MaxStackDepth))
	case p.m.Raw && (o.Encoding != nil || o.Strict):
		s.refuse(fmt.Errorf("the rules were compiled with RawBytes, so Encoding and StrictUTF8 do not apply"))
	}
	return s
}

// refuse ends a scan before it starts.
func (s *Scanner[K]) refuse(err error) {
	at := Position{Filename: s.options.Filename, Line: 1, Column: 1}
	s.finish(&Error{Pos: at, End: at, Err: err})
}

func (s *Scanner[K]) open() {
	s.pos = s.in.First
	if s.options.Engine == setting.Blocks {
		s.pace.eager, s.route = true, &route{watches: watches}
	}
	if s.options.Engine >= setting.Plain || s.options.MaxTokenSize <= lanes.Size { // a block ignores sizes
		s.pace.retry = math.MaxInt64
	}
	if s.program.layout != nil {
		s.lookAhead()
	}
}
