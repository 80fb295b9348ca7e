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

// Stores retire faster when those to one cache line are adjacent, so a lane
// makes a few moves in a row. The processor still overlaps the lanes.
#define LANE(lane, at, state) \
	MOVE(lane, (at+0), state) \
	MOVE(lane, (at+1), state)

#define LANES(at) \
	LANE(0, at, DX)  \
	LANE(1, at, R8)  \
	LANE(2, at, R9)  \
	LANE(3, at, R10) \
	LANE(4, at, R11) \
	LANE(5, at, R12) \
	LANE(6, at, R13) \
	LANE(7, at, R14)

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
	LEAQ    const_BlockSize(SI), R15

	PCALIGN $32

loop:
	LANES(0)
	LANES(2)
	LANES(4)
	LANES(6)
	PREFETCHT1 (R15)
	ADDQ $64, R15
	ADDQ $8, SI
	ADDQ $16, DI
	CMPQ SI, CX
	JB   loop
	RET
