// Package limit bounds what compiling and scanning may use.
package limit

import "fmt"

// An Error reports that a limit was reached.
type Error struct {
	Option string // the option that sets the limit, such as "MaxTokenSize"
	Limit  int64  // the value in force
}

func (e *Error) Error() string {
	return fmt.Sprintf("over the limit of %d set by the option %s", e.Limit, e.Option)
}

// The defaults of a Budget. They keep one compilation, its garbage included,
// within about 256 MiB and two seconds.
const (
	DefaultMemory = 200 << 20
	DefaultWork   = 150_000_000
)

// A Budget is what the stages of one compilation may spend between them.
type Budget struct {
	Memory, Work int64 // the limits, in bytes and steps
	memory, work int64 // spent so far
}

// Default returns an unspent budget with the default limits.
func Default() *Budget { return &Budget{Memory: DefaultMemory, Work: DefaultWork} }

// Spend charges the budget, and returns an *Error if it is now overdrawn.
func (b *Budget) Spend(bytes, steps int) error {
	b.memory += int64(bytes)
	b.work += int64(steps)
	return b.Afford(0)
}

// Afford returns the error that spending so many bytes would give.
func (b *Budget) Afford(bytes int64) error {
	switch {
	case bytes > b.Memory-b.memory:
		return &Error{"MaxCompileMemory", b.Memory}
	case b.work > b.Work:
		return &Error{"MaxCompileWork", b.Work}
	}
	return nil
}

// A Blame names the rule that did most to exhaust a budget.
type Blame struct {
	Rule int
	Err  error
}

func (b *Blame) Error() string { return b.Err.Error() }
func (b *Blame) Unwrap() error { return b.Err }
