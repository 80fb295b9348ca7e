//go:build !purego && !checked

#include "go_asm.h"
#include "textflag.h"

// Each compression here merges into its own source register. On AMD's cores the forms that store to
// memory are slow, and the forms that zero still wait for the destination's old value.

// func boundariesAVX512(w *Work, n int) int
TEXT ·boundariesAVX512(SB), NOSPLIT, $0-24
	MOVQ         w+0(FP), DI
	MOVQ         Work_finals(DI), R12
	MOVQ         Work_ends(DI), R13
	MOVQ         Work_tags(DI), DI
	MOVQ         n+8(FP), CX
	VMOVDQU8     ·counting(SB), Z8
	MOVL         $64, AX
	VPBROADCASTW AX, Z9
	VPXOR        Y10, Y10, Y10                  // the index in the block of these 64 tags
	LEAQ         const_lead(DI), SI
	ADDQ         SI, CX
	XORL         DX, DX                         // the count
	JMP          test

	PCALIGN $32

loop:
	// Pack the tags before the twins.
	VMOVDQU8    (SI), Z0
	VPMOVB2M    Z0, K1
	VMOVDQU8    -1(SI), Z1
	VPCOMPRESSB Z1, K1, Z1
	VMOVDQU8    Z1, (R12)(DX*1)

	// Pack the indices of the twins, and widen them.
	VMOVDQA64     Z8, Z2
	VPCOMPRESSB   Z2, K1, Z2
	VEXTRACTI64X4 $1, Z2, Y3
	VPMOVZXBW     Y2, Z2
	VPMOVZXBW     Y3, Z3
	VPADDW        Z10, Z2, Z2
	VPADDW        Z10, Z3, Z3
	VMOVDQU16     Z2, 2(R13)(DX*2)
	VMOVDQU16     Z3, 66(R13)(DX*2)

	KMOVQ   K1, AX
	POPCNTQ AX, AX
	ADDQ    AX, DX
	VPADDW  Z9, Z10, Z10
	ADDQ    $64, SI

test:
	CMPQ SI, CX
	JB   loop
	MOVQ DX, ret+16(FP)
	VZEROUPPER
	RET

// func siftAVX512(w *Work, n int) (count int, special bool)
TEXT ·siftAVX512(SB), NOSPLIT, $0-25
	MOVQ         w+0(FP), DI
	MOVQ         Work_finals(DI), R12
	MOVQ         Work_ends(DI), R13
	MOVQ         Work_Items(DI), DI
	MOVQ         n+8(FP), CX
	VPMOVZXBD    ·interleaving(SB), Z6
	VPMOVZXBD    ·interleaving+16(SB), Z7
	MOVL         $const_CodeMask, AX
	VPBROADCASTD AX, Z8
	MOVL         $const_Dropped, AX
	VPBROADCASTD AX, Z9
	VMOVDQA64    Z9, Z10                  // the least code so far
	XORL         SI, SI
	XORL         DX, DX                   // the count

	// The loop takes 16 tokens at a time. Pad the last round with dropped tokens.
	MOVQ $(const_Dropped*0x0101010101010101), AX
	MOVQ AX, (R12)(CX*1)
	MOVQ AX, 8(R12)(CX*1)
	JMP  test

	PCALIGN $32

loop:
	// K1: the tokens that are not dropped.
	VPMOVZXBD (R12)(SI*1), Z0
	VPANDD    Z8, Z0, Z0
	VPMINUD   Z0, Z10, Z10
	VPCMPD    $4, Z9, Z0, K1 // not equal

	// The halves of their items: the code and the start, and the length.
	VPMOVZXWD   (R13)(SI*2), Z1
	VPMOVZXWD   2(R13)(SI*2), Z2
	VPSUBD      Z1, Z2, Z2
	VPSLLD      $16, Z1, Z1
	VPORD       Z1, Z0, Z0
	VPCOMPRESSD Z0, K1, Z0
	VPCOMPRESSD Z2, K1, Z2

	VMOVDQA64 Z0, Z1
	VPERMT2D  Z2, Z6, Z0
	VPERMT2D  Z2, Z7, Z1
	VMOVDQU32 Z0, (DI)(DX*8)
	VMOVDQU32 Z1, 64(DI)(DX*8)

	KMOVW   K1, AX
	POPCNTL AX, AX
	ADDQ    AX, DX
	ADDQ    $16, SI

test:
	CMPQ     SI, CX
	JB       loop
	MOVQ     DX, count+16(FP)
	VPCMPD   $4, Z9, Z10, K1
	KORTESTW K1, K1
	SETNE    special+24(FP)
	VZEROUPPER
	RET
