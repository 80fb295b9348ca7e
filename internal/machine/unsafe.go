package machine

import "unsafe"

// Cells is Table.Cells without bounds checks, for the plain loop.
type Cells struct{ first *uint32 }

// Unchecked returns t's cells.
func (t *Table) Unchecked() Cells { return Cells{unsafe.SliceData(t.Cells)} }

// At is t.Cells[state+column].
func (c Cells) At(state uint32, column uint16) uint32 {
	// Safe: a state is the start of a row, and a column is less than its width.
	return *(*uint32)(unsafe.Add(unsafe.Pointer(c.first), 4*uintptr(state+uint32(column))))
}
