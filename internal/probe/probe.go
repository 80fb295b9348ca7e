// Package probe lets this module's tests and benchmarks look inside a scan. Give the scan a
// pointer to one of these types with lexer.WithData.
package probe

// Steps counts the bytes that the DFA is run over.
type Steps int

// An Engine overrides the scanner's choice of how to find matches.
type Engine uint8

const (
	Fastest Engine = iota
	Blocks         // blocks, even where they lose
	Plain          // no blocks
	Careful        // the careful loop alone
)
