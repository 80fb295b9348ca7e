//go:build !purego && !checked

#include "go_asm.h"
#include "textflag.h"

// The moves are scalar: a gather is slower than separate loads on most processors.
// BX points to the cells. SI and DI point to the first lane's next byte and next tag, and CX to the
// text to prefetch.

// EACH expands the macro do for each lane, with the registers of the lane's state and of its tags.
#define EACH(do, i) \
	do(i, 0, DX, X0)  \
	do(i, 1, R8, X1)  \
	do(i, 2, R9, X2)  \
	do(i, 3, R10, X3) \
	do(i, 4, R11, X4) \
	do(i, 5, R12, X5) \
	do(i, 6, R13, X6) \
	do(i, 7, R14, X7)

#define LOAD(i, lane, state, tags) MOVL (4*lane)(AX), state
#define SAVE(i, lane, state, tags) MOVL state, (4*lane)(AX)
#define FLUSH(i, lane, state, tags) VMOVDQU tags, (lane*const_LaneSize)(DI)

// START begins a run from byte DX up to byte CX, from the states at AX.
#define START \
	ADDQ SI, CX                                  \
	MOVQ CX, end-8(SP)                           \
	LEAQ const_BlockSize(SI)(DX*8), CX \
	ADDQ DX, SI                                  \
	ADDQ DX, DI                                  \
	EACH(LOAD, 0)

// ADVANCE goes on by a stride, and sets the flags to "below" if more are left.
// Lanes are too short for the processor to foresee the next block, so it prefetches
// that block. A prefetch is only a hint, and cannot fault.
#define ADVANCE \
	PREFETCHT1 (CX)                            \
	PREFETCHT1 64(CX)                          \
	ADDQ       $(const_Lanes*const_stride), CX \
	ADDQ       $const_stride, SI               \
	ADDQ       $const_stride, DI               \
	CMPQ       SI, end-8(SP)

#define MOVE(i, lane, state) \
	XORB (lane*const_LaneSize+i)(SI), state \
	MOVL (BX)(state*4), state               \
	MOVB state, (lane*const_LaneSize+i)(DI)

// Stores retire faster when those to one cache line are adjacent.
#define FOUR(i, lane, state, tags) \
	MOVE(i+0, lane, state) \
	MOVE(i+1, lane, state) \
	MOVE(i+2, lane, state) \
	MOVE(i+3, lane, state)

// func stepBytesAVX2(cells *State, in, out *[BlockSize]byte, from, n int, states *[Lanes]State)
TEXT ·stepBytesAVX2(SB), NOSPLIT, $8-48
	MOVQ cells+0(FP), BX
	MOVQ in+8(FP), SI
	MOVQ out+16(FP), DI
	MOVQ from+24(FP), DX
	MOVQ n+32(FP), CX
	MOVQ states+40(FP), AX
	START
	PCALIGN $32

loop:
	EACH(FOUR, 0)
	EACH(FOUR, 4)
	EACH(FOUR, 8)
	EACH(FOUR, 12)
	ADVANCE
	JB loop
	EACH(SAVE, 0)
	RET

// PAIR takes a lane over its i'th pair of bytes. R15 has the columns.
#define PAIR(i, lane, row, tags) \
	MOVWLZX (lane*const_LaneSize+2*i)(SI), AX \
	ADDW    (R15)(AX*2), row                  \
	MOVL    (BX)(row*4), row                  \
	VPINSRW $i, row, tags, tags               \
	SHRL    $16, row

// func stepPairsAVX2(cells *uint32, columns *[1 << 16]uint16, in, out *[BlockSize]byte, from, n int, rows *[Lanes]uint32)
TEXT ·stepPairsAVX2(SB), NOSPLIT, $8-56
	MOVQ cells+0(FP), BX
	MOVQ columns+8(FP), R15
	MOVQ in+16(FP), SI
	MOVQ out+24(FP), DI
	MOVQ from+32(FP), DX
	MOVQ n+40(FP), CX
	MOVQ rows+48(FP), AX
	START
	PCALIGN $32

loop:
	EACH(PAIR, 0)
	EACH(PAIR, 1)
	EACH(PAIR, 2)
	EACH(PAIR, 3)
	EACH(PAIR, 4)
	EACH(PAIR, 5)
	EACH(PAIR, 6)
	EACH(PAIR, 7)
	EACH(FLUSH, 0)
	ADVANCE
	JB   loop
	MOVQ rows+48(FP), AX
	EACH(SAVE, 0)
	RET
