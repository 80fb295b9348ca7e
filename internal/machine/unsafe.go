package machine

import (
	"unsafe"

	"github.com/lexer/lexer/internal/checked"
)

// cells is Table.Cells without bounds checks, for Reach. A check there costs
// Lexer.Match 4%.
type cells struct{ all []uint32 }

// unchecked returns t's cells.
func (t *Table) unchecked() cells { return cells{t.Cells} }

// at is t.Cells[state+column].
func (c cells) at(state uint32, column uint16) uint32 {
	if checked.On {
		return c.all[state+uint32(column)]
	}
	// Safe: a state is the start of a row, and a column is less than its width.
	return *(*uint32)(unsafe.Add(unsafe.Add(unsafe.Pointer(unsafe.SliceData(c.all)), 4*uintptr(column)), 4*uintptr(state)))
}

// StartByAddress returns the start state whose name is at the same address as name, or nil. Equal
// constants have one address, so this finds most names without the call that comparing them takes.
func (m *Machine) StartByAddress(name string) *Start {
	for i := range min(len(m.Starts), fewStarts) {
		s := &m.Starts[i]
		if unsafe.StringData(s.Name) == unsafe.StringData(name) && len(s.Name) == len(name) {
			return s
		}
	}
	return nil
}
