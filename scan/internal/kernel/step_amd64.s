//go:build !purego

#include "go_asm.h"
#include "textflag.h"

// MOVE takes one lane over the byte at SI+at. It is scalar: a gather is slower
// than separate loads on most processors.
#define MOVE(at, state) \
	MOVB (at)(SI), state       \
	MOVL (BX)(state*4), state  \
	MOVB state, (at)(DI)

#define LANE(lane, at, state) \
	MOVE((lane*const_LaneSize+at+0), state) \
	MOVE((lane*const_LaneSize+at+1), state) \
	MOVE((lane*const_LaneSize+at+2), state) \
	MOVE((lane*const_LaneSize+at+3), state)

#define LANES(at) \
	LANE(0, at, DX)  \
	LANE(1, at, R8)  \
	LANE(2, at, R9)  \
	LANE(3, at, R10) \
	LANE(4, at, R11) \
	LANE(5, at, R12) \
	LANE(6, at, R13) \
	LANE(7, at, R14)

// func stepAsm(cells *State, in, out *[BlockSize]byte, n int, states *[Lanes]State)
TEXT ·stepAsm(SB), NOSPLIT, $0-40
	MOVQ cells+0(FP), BX
	MOVQ in+8(FP), SI
	MOVQ out+16(FP), DI
	MOVQ states+32(FP), AX
	MOVL 0(AX), DX
	MOVL 4(AX), R8
	MOVL 8(AX), R9
	MOVL 12(AX), R10
	MOVL 16(AX), R11
	MOVL 20(AX), R12
	MOVL 24(AX), R13
	MOVL 28(AX), R14
	MOVQ n+24(FP), CX
	ADDQ SI, CX
	LEAQ const_BlockSize(SI), AX

	PCALIGN $32

loop:
	LANES(0)
	LANES(4)

	// Lanes are too short for the processor to foresee the next block. A
	// prefetch is only a hint, and cannot fault.
	PREFETCHT1 (AX)
	ADDQ       $64, AX
	ADDQ       $8, SI
	ADDQ       $8, DI
	CMPQ       SI, CX
	JB         loop

	MOVQ states+32(FP), AX
	MOVL DX, 0(AX)
	MOVL R8, 4(AX)
	MOVL R9, 8(AX)
	MOVL R10, 12(AX)
	MOVL R11, 16(AX)
	MOVL R12, 20(AX)
	MOVL R13, 24(AX)
	MOVL R14, 28(AX)
	RET
