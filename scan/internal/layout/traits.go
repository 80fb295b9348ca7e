package layout

import (
	"math"

	"github.com/lexer/lexer/internal/machine"
	"github.com/lexer/lexer/scan/internal/kernel"
)

// A Trait is a machine.Role in the form that the fast loops want, in which a load takes the place
// of a test.
type Trait struct {
	kept     uint8 // 1 if the match is delivered
	unusual  uint8 // 1 if the loop for indentation stops at the match
	brackets int8  // what the match adds to the number of open brackets

	// The rest is for semicolons.
	ender    uint8    // 1 if a line break after the match ends a statement
	doubtful uint8    // 1 if, after a line break, the match may keep a semicolon out
	stops    [2]uint8 // when the loop stops, by State.open: 0 never, 1 unless at LF, 2 always

	// The token for a match is match&mask | bits. That turns a skipped match into the semicolon
	// that it would make, and leaves any other match as it is.
	mask, bits kernel.Packed

	// The match adds deepens to the depth (see bracket). The loop takes it only if least <= depth <
	// least+span; at any other depth it needs Tracker.step.
	deepens     int32
	least, span uint32
	_           [28]byte
}

// In nestedSemicolons a depth is brackets*bracket + blocks, so that one addition follows both
// counts. A batch is too short for blocks to overflow into brackets.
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
