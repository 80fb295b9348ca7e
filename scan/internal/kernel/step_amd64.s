//go:build !purego

#include "go_asm.h"
#include "textflag.h"

// MOVE takes one lane over the byte at SI+at. It is scalar: a gather is slower
// than separate loads on most processors.
#define MOVE(lane, at, state) \
	MOVBLZX (lane*const_LaneSize+at)(SI), AX \
	MOVQ    Table_columns(BX)(AX*8), AX      \
	MOVWLZX (AX)(state*2), state             \
	MOVW    state, (2*lane*const_LaneSize+2*at)(DI)

#define MOVES(at) \
	MOVE(0, at, DX)  \
	MOVE(1, at, R8)  \
	MOVE(2, at, R9)  \
	MOVE(3, at, R10) \
	MOVE(4, at, R11) \
	MOVE(5, at, R12) \
	MOVE(6, at, R13) \
	MOVE(7, at, R14)

// func stepAsm(t *Table, in *[BlockSize]byte, out *[BlockSize]uint16, first, guess uint16)
TEXT ·stepAsm(SB), NOSPLIT, $0-28
	MOVQ    t+0(FP), BX
	MOVQ    in+8(FP), SI
	MOVQ    out+16(FP), DI
	MOVWLZX first+24(FP), DX
	MOVWLZX guess+26(FP), R8
	MOVL    R8, R9
	MOVL    R8, R10
	MOVL    R8, R11
	MOVL    R8, R12
	MOVL    R8, R13
	MOVL    R8, R14
	LEAQ    const_LaneSize(SI), CX

	PCALIGN $32

loop:
	MOVES(0)
	MOVES(1)
	ADDQ $2, SI
	ADDQ $4, DI
	CMPQ SI, CX
	JB   loop
	RET
