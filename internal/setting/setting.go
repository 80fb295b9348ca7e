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
	Origin       *Origin           // nil for 1:1
	MaxTokenSize int
	Columns      Unit
	Strict       bool // invalid UTF-8 is a fault
	OnlyUTF8     bool // the byte order marks of UTF-16 are not recognized
	NoDecoding   bool // like OnlyUTF8, but invalid UTF-8 need not be a fault
	KeepBOM      bool // no byte order mark is recognized, not even UTF-8's
	RecoverAll   bool // every fault of the input goes to Scan.Recover
}

// Marked reports whether the input may start with a byte order mark. Raw says that the
// rules were compiled with RawBytes.
func (in *Input) Marked(raw bool) bool {
	return !raw && !in.KeepBOM && (in.Origin == nil || !in.Origin.Inside && in.Origin.Offset == 0)
}

// Validated reports whether reading stops with an error at invalid UTF-8. With RecoverAll it does
// not, and the scanner looks for invalid bytes itself.
func (in *Input) Validated() bool { return in.Strict && !in.RecoverAll }

// A Unit is what a column counts.
type Unit uint8

const (
	Characters Unit = iota
	UTF16
	Bytes
)

// An Origin says where a text stands in a larger input.
type Origin struct {
	Offset, Line, Column int

	Inside bool // the input began earlier, so there is no byte order mark and \A does not hold
	Before byte // if Inside, the byte before the text
	AtCR   bool // Before is a CR, and Line and Column are its position, for an LF may follow
}

// Match says how to find a scan's matches.
type Match struct {
	Input
	MaxStackDepth int
}

// Scan holds the options of one scan whose errors have type E and snapshots S.
type Scan[E error, S comparable] struct {
	Match
	Recover func(E)
	Data    *Datum
	Resume  *S
}

// A Datum is a linked list of the values given to WithData, which Find looks up by type.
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
