//go:build !purego

#include "go_asm.h"
#include "textflag.h"

// MOVE takes one lane over its i'th byte from SI, and puts the tag at i in tags.
// It is scalar: a gather is slower than separate loads on most processors.
#define MOVE(i, lane, state, tags) \
	MOVB    (lane*const_LaneSize+i)(SI), state \
	MOVL    (BX)(state*4), state               \
	VPINSRB $i, state, tags, tags

#define MOVES(i) \
	MOVE(i, 0, DX, X0)  \
	MOVE(i, 1, R8, X1)  \
	MOVE(i, 2, R9, X2)  \
	MOVE(i, 3, R10, X3) \
	MOVE(i, 4, R11, X4) \
	MOVE(i, 5, R12, X5) \
	MOVE(i, 6, R13, X6) \
	MOVE(i, 7, R14, X7)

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
	MOVES(0)
	MOVES(1)
	MOVES(2)
	MOVES(3)
	MOVES(4)
	MOVES(5)
	MOVES(6)
	MOVES(7)
	MOVES(8)
	MOVES(9)
	MOVES(10)
	MOVES(11)
	MOVES(12)
	MOVES(13)
	MOVES(14)
	MOVES(15)
	VMOVDQU X0, (0*const_LaneSize)(DI)
	VMOVDQU X1, (1*const_LaneSize)(DI)
	VMOVDQU X2, (2*const_LaneSize)(DI)
	VMOVDQU X3, (3*const_LaneSize)(DI)
	VMOVDQU X4, (4*const_LaneSize)(DI)
	VMOVDQU X5, (5*const_LaneSize)(DI)
	VMOVDQU X6, (6*const_LaneSize)(DI)
	VMOVDQU X7, (7*const_LaneSize)(DI)

	// Lanes are too short for the processor to foresee the next block. A
	// prefetch is only a hint, and cannot fault.
	PREFETCHT1 (AX)
	PREFETCHT1 64(AX)
	ADDQ       $128, AX
	ADDQ       $16, SI
	ADDQ       $16, DI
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
