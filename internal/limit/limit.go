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

// MaxStates bounds a DFA whatever the budget, so that a state and a class fit
// in 32 bits together.
const MaxStates = 1 << 22

// ErrStates says that a DFA has more than MaxStates.
var ErrStates = fmt.Errorf("more than %d states, the most that any option allows", MaxStates)

// A Budget is what the stages of one compilation may spend between them.
type Budget struct {
	Memory, Work int64 // the limits, in bytes and steps
	memory, work int64 // spent so far
}

// Default returns the budget for rules whose text is size bytes long. A short list of rules whose
// DFA explodes is stopped within about 256 MiB, garbage included, and two seconds. The budget grows
// with size, so that long lists, such as thousands of keywords, still compile.
func Default(size int) Budget {
	return Budget{
		Memory: min(200<<20+int64(size)*(2<<10), 1<<30),
		Work:   min(150e6+int64(size)*1500, 750e6),
	}
}

// OrDefault returns b, or a new default budget if b is nil. Programs outside this
// module cannot make a Budget, so they pass nil to the stages of the compiler.
func OrDefault(b *Budget) *Budget {
	if b == nil {
		return new(Default(0))
	}
	return b
}

// Spend charges the budget, and returns an *Error if it is now overdrawn.
func (b *Budget) Spend(bytes, steps int) error {
	b.memory += int64(bytes)
	b.work += int64(steps)
	return b.Afford(0)
}

// Afford returns the error that Spend(bytes, 0) would, but charges nothing.
func (b *Budget) Afford(bytes int64) error {
	switch {
	case bytes > b.Memory-b.memory:
		return &Error{"MaxCompileMemory", b.Memory}
	case b.work > b.Work:
		return &Error{"MaxCompileWork", b.Work}
	}
	return nil
}

// Half returns an unspent budget with half the limits of b.
func (b *Budget) Half() *Budget { return &Budget{Memory: b.Memory / 2, Work: b.Work / 2} }

// A Blame names the rule that did most to exhaust a budget.
type Blame struct {
	Rule int
	Err  error
}

func (b *Blame) Error() string { return b.Err.Error() }
func (b *Blame) Unwrap() error { return b.Err }
