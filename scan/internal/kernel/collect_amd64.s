//go:build !purego && !checked

#include "go_asm.h"
#include "textflag.h"

// SPREAD fills the words of y with c.
#define SPREAD(c, x, y) \
	MOVL         c, AX \
	VMOVD        AX, x \
	VPBROADCASTW x, y

// SIXTEEN appends to ends the indices of the twins among the 16 tags at SI+at, and to finals the
// tag before each twin. The low 16 bits of AX say which tags are twins.
#define SIXTEEN(at) \
	MOVBLZX   AX, BX                      \
	MOVBLZX   AH, CX                      \
	VMOVDQU   (at-1)(SI), X2              \
	VMOVQ     (R8)(BX*8), X1              \
	POPCNTL   BX, BX                      \
	SHLL      $4, CX                      \
	POPCNTL   CX, R11                     \
	SUBQ      BX, CX                      \
	VPOR      8(R9)(CX*1), X1, X1         \
	VPSHUFB   X1, X2, X2                  \
	VPMOVZXBW X1, Y1                      \
	VPADDW    Y10, Y1, Y1                 \
	VPADDW    Y9, Y10, Y10                \
	VMOVDQU   X2, (R12)(DX*1)   \
	VMOVDQU   Y1, 2(R13)(DX*2) \
	ADDQ      R11, BX                     \
	ADDQ      BX, DX

// func boundariesAVX2(w *Work, n int) int
TEXT ·boundariesAVX2(SB), NOSPLIT, $0-24
	MOVQ  w+0(FP), DI
	MOVQ  Work_finals(DI), R12
	MOVQ  Work_ends(DI), R13
	MOVQ  Work_tags(DI), DI
	MOVQ  n+8(FP), R10
	SPREAD($16, X9, Y9)
	VPXOR Y10, Y10, Y10                  // the index in the block of the next 16 tags
	LEAQ  ·packLow(SB), R8
	LEAQ  ·packHigh(SB), R9
	LEAQ  const_lead(DI), SI
	ADDQ  SI, R10
	XORL  DX, DX                         // the count
	JMP   test

	PCALIGN $32

loop:
	VMOVDQU   (SI), Y0
	VPMOVMSKB Y0, AX
	SIXTEEN(0)
	SHRL      $16, AX
	SIXTEEN(16)
	ADDQ      $32, SI

test:
	CMPQ SI, R10
	JB   loop
	MOVQ DX, ret+16(FP)
	VZEROUPPER
	RET

// func siftAVX2(w *Work, n int) (count int, special bool)
TEXT ·siftAVX2(SB), NOSPLIT, $0-25
	MOVQ    w+0(FP), DI
	MOVQ    Work_finals(DI), R12
	MOVQ    Work_ends(DI), R13
	MOVQ    Work_Items(DI), DI
	MOVQ    n+8(FP), CX
	VPXOR   Y7, Y7, Y7
	SPREAD($const_CodeMask, X8, X8)
	SPREAD($const_Dropped, X9, X9)
	VMOVDQA X9, X10            // the least code so far
	LEAQ    ·packWords(SB), R8
	XORL    SI, SI
	XORL    DX, DX             // the count

	// The loop takes eight tokens at a time. Pad the last round with dropped tokens.
	MOVQ $(const_Dropped*0x0101010101010101), AX
	MOVQ AX, (R12)(CX*1)
	JMP  test

	PCALIGN $32

loop:
	// AX: 32 times the mask of the tokens that are not dropped.
	VPMOVZXBW (R12)(SI*1), X0
	VPAND     X8, X0, X0
	VPMINUW   X0, X10, X10
	VPCMPEQW  X0, X9, X2
	VPACKSSWB X7, X2, X2
	VPMOVMSKB X2, AX
	XORL      $0xff, AX
	SHLL      $5, AX

	// Pack the codes, starts and lengths of the tokens that are not dropped.
	VMOVDQU        (R8)(AX*1), Y2
	VINSERTI128    $1, X0, Y0, Y0
	VBROADCASTI128 (R13)(SI*2), Y3
	VBROADCASTI128 2(R13)(SI*2), Y4
	VPSUBW         Y3, Y4, Y4
	VPSHUFB        Y2, Y0, Y0
	VPSHUFB        Y2, Y3, Y3
	VPSHUFB        Y2, Y4, Y4

	// Interleave them.
	VPUNPCKLWD Y3, Y0, Y0
	VPUNPCKLWD Y7, Y4, Y4
	VPUNPCKLDQ Y4, Y0, Y5
	VPUNPCKHDQ Y4, Y0, Y6
	VMOVDQU    Y5, (DI)(DX*8)
	VMOVDQU    Y6, 32(DI)(DX*8)

	POPCNTL AX, AX
	ADDQ    AX, DX
	ADDQ    $8, SI

test:
	CMPQ      SI, CX
	JB        loop
	MOVQ      DX, count+16(FP)
	VPCMPGTW  X10, X9, X1
	VPMOVMSKB X1, AX
	TESTL     AX, AX
	SETNE     special+24(FP)
	VZEROUPPER
	RET
