package layout

import (
	"math"

	"github.com/lexer/lexer/internal/machine"
	"github.com/lexer/lexer/scan/internal/kernel"
)

// A Trait is a role in the form that the loops for the usual matches want, in which
// a load takes the place of a test.
type Trait struct {
	kept     uint8 // 1 if it is delivered
	unusual  uint8 // 1 if the loop for indentation stops at it
	brackets int8  // what it adds to those that are open

	// The rest is for semicolons.
	ender    uint8
	doubtful uint8    // 1 if, after a line break, it may keep a semicolon out
	stops    [2]uint8 // the loop, by whether a statement is open: 1 unless it starts with LF, 2 always

	// These turn a skipped match into the semicolon that it would make, and leave
	// any other as it is.
	mask, bits kernel.Packed

	// What it adds to a depth, and the range of depths at which that is all it does.
	deepens     int32
	least, span uint32
	_           [28]byte
}

// bracket is the weight of one in a depth, and a block has 1. The two counts are the
// digits of that number, and a batch cannot make the lower overflow.
const bracket = 1 << 14

// Traits returns the traits of roles.
func (r *Rules) Traits(roles []machine.Role) []Trait {
	traits := make([]Trait, len(roles))
	for code, role := range roles {
		has := func(flags machine.Role) uint8 { return uint8(kernel.ToInt(role&flags != 0)) }
		t := Trait{
			kept: 1 - has(machine.Skipped), unusual: has(machine.Newline), brackets: int8(has(machine.Open) - has(machine.Close)),
			ender: has(machine.Ender), mask: ^kernel.Packed(0), span: math.MaxUint32,
		}
		if r.Unless {
			t.doubtful = has(machine.Continuer | machine.Comment | machine.Unsure)
		}
		switch {
		case role&machine.Skipped != 0 && role&machine.Joiner == 0:
			t.stops[1] = 1
			t.mask, t.bits = kernel.Pack(&kernel.Item{Start: math.MaxUint16}), kernel.Pack(&kernel.Item{Code: Newline, Len: 1})
		case role&machine.Comment != 0:
			t.stops[1] = 2
		case role&machine.Open != 0:
			t.deepens, t.least, t.span = bracket, 1, math.MaxInt32
		case role&machine.Close != 0:
			t.deepens, t.least, t.span = -bracket, bracket, math.MaxInt32
		case role&machine.BlockOpen != 0:
			t.deepens, t.least, t.span = 1, 1, bracket-1
		case role&machine.BlockClose != 0:
			t.deepens, t.least, t.span = -1, 1, bracket-1
		}
		traits[code] = t
	}
	return traits
}
