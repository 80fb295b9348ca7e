package layout

import (
	"github.com/lexer/lexer/internal/machine"
	"github.com/lexer/lexer/scan/internal/kernel"
)

// A Trait is a role in the form that the loops for the usual matches want. Each
// byte is 0 or 1, so that a load takes the place of a test.
type Trait struct {
	// Under Semicolons, these turn a skipped match into the semicolon that it
	// would make, and leave any other as it is.
	mask, bits kernel.Packed

	kept, skipped, comment, ender uint8
	unusual                       uint8 // the loop stops at it
	doubtful                      uint8 // after a line break, it may keep a semicolon out
	brackets, blocks              int8  // what it adds to those that are open
	_                             [8]byte
}

// Traits returns the traits of roles.
func (r *Rules) Traits(roles []machine.Role) []Trait {
	traits := make([]Trait, len(roles))
	for code, role := range roles {
		has := func(flags machine.Role) uint8 { return uint8(toInt(role&flags != 0)) }
		t := Trait{
			mask: ^kernel.Packed(0), kept: 1 - has(machine.Skipped), skipped: has(machine.Skipped),
			comment: has(machine.Comment), ender: has(machine.Ender), unusual: has(machine.Joiner | machine.Newline),
			brackets: int8(has(machine.Open) - has(machine.Close)), blocks: int8(has(machine.BlockOpen) - has(machine.BlockClose)),
		}
		if r.Unless {
			t.doubtful = has(machine.Continuer | machine.Comment | machine.Unsure)
		}
		if t.skipped != 0 {
			t.mask, t.bits = kernel.Pack(&kernel.Item{Start: 0xffff}), kernel.Pack(&kernel.Item{Code: Newline, Len: 1})
		}
		traits[code] = t
	}
	return traits
}

// toInt compiles to a flag-to-register move, with no branch to mispredict.
func toInt(b bool) int {
	if b {
		return 1
	}
	return 0
}
