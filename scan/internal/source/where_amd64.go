//go:build !purego && !checked

package source

import (
	"github.com/lexer/lexer/internal/cpu"
	"github.com/lexer/lexer/scan/internal/kernel"
)

// withAVX2 has all bits set if the processor has AVX2, and is otherwise 0.
//
//lint:ignore U1000 the assembly reads it
var withAVX2 = -kernel.ToInt(cpu.AVX2)

// Where is whereGo in assembly. The Position p must be on the stack.
//
// The caller is about to copy p, 16 bytes at a time. Such a load stalls unless one store
// covers it, and Go stores a word at a time. That would double the cost of a position.
//
//go:noescape
func Where(a *Anchor, text string, side Side, p *Position)
