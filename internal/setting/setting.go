// Package setting holds what the options of package lexer set.
package setting

import "golang.org/x/text/encoding"

const (
	DefaultTokenSize  = 64 << 20
	DefaultStackDepth = 10_000

	// LargestTokenSize keeps an index into a buffer within 31 bits.
	LargestTokenSize = 1 << 30
)

// Input says how to read a scan's input.
type Input struct {
	Filename     string
	Encoding     encoding.Encoding // of input without a byte order mark; nil is UTF-8
	MaxTokenSize int
	Strict       bool // refuse invalid UTF-8
}

// Scan holds the options of one scan whose errors have type E.
type Scan[E error] struct {
	Input
	MaxStackDepth int
	Recover       func(E)
	Data          *Datum

	// For this module's tests and benchmarks. No option sets them.
	Engine Engine
	Steps  *int // counts the bytes that the DFA is run over
}

// An Engine overrides the scanner's choice of how to find tokens.
type Engine uint8

const (
	Fastest Engine = iota
	Blocks         // blocks, even where they lose
	Plain          // no blocks
	Careful        // the careful loop alone
)

// A Datum is a list of values, each of its own type.
type Datum struct {
	value interface{ isCell() }
	next  *Datum
}

type cell[T any] struct{ p *T }

func (cell[T]) isCell() {}

// With returns the list d with p in front.
func With[T any](d *Datum, p *T) *Datum { return &Datum{cell[T]{p}, d} }

// Find returns the first value of type T in d, or nil.
func Find[T any](d *Datum) *T {
	for ; d != nil; d = d.next {
		if c, ok := d.value.(cell[T]); ok {
			return c.p
		}
	}
	return nil
}
