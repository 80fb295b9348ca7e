//go:build !purego && !checked

#include "go_asm.h"
#include "textflag.h"

// SPREAD fills y with the byte c.
#define SPREAD(c, x, y) \
	MOVL         c, AX \
	VMOVD        AX, x \
	VPBROADCASTB x, y

// TOPS leaves in AX the top bits of the 64 bytes in lo and hi.
#define TOPS(lo, hi) \
	VPMOVMSKB lo, AX \
	VPMOVMSKB hi, BX \
	SHLQ      $32, BX \
	ORQ       BX, AX

// func masksAVX2(text string) (lf, cr, high uint64)
TEXT ·masksAVX2(SB), NOSPLIT, $0-40
	MOVQ    text_base+0(FP), SI
	VMOVDQU (SI), Y0
	VMOVDQU 32(SI), Y1
	SPREAD($10, X4, Y4)
	SPREAD($13, X5, Y5)

	VPCMPEQB Y0, Y4, Y2
	VPCMPEQB Y1, Y4, Y3
	TOPS(Y2, Y3)
	MOVQ     AX, lf+16(FP)
	VPCMPEQB Y0, Y5, Y2
	VPCMPEQB Y1, Y5, Y3
	TOPS(Y2, Y3)
	MOVQ     AX, cr+24(FP)
	TOPS(Y0, Y1)
	MOVQ     AX, high+32(FP)
	VZEROUPPER
	RET

// BREAKS looks at the 32 bytes of text at SI+at. It sets the byte of y for each that ends a line,
// and ORs the text into Y7, whose top bits then show any byte beyond ASCII.
#define BREAKS(at, y) \
	VMOVDQU  at(SI), Y0          \
	VPOR     Y0, Y7, Y7          \
	VPCMPEQB Y0, Y5, Y1          \
	VPCMPEQB (at+1)(SI), Y4, y   \
	VPANDN   Y1, y, y            \
	VPCMPEQB Y0, Y4, Y0          \
	VPOR     Y0, y, y

// func surveyAVX2(text string, n int) (breaks int, simple bool)
TEXT ·surveyAVX2(SB), NOSPLIT, $0-33
	MOVQ  text_base+0(FP), SI
	MOVQ  n+16(FP), CX
	ADDQ  SI, CX
	SPREAD($10, X4, Y4)
	SPREAD($13, X5, Y5)
	VPXOR Y7, Y7, Y7
	XORL  DX, DX
	JMP   test

	PCALIGN $32

loop:
	BREAKS(0, Y2)
	BREAKS(32, Y3)
	TOPS(Y2, Y3)
	POPCNTQ AX, AX
	ADDQ    AX, DX
	ADDQ    $64, SI

test:
	CMPQ      SI, CX
	JB        loop
	MOVQ      DX, breaks+24(FP)
	VPMOVMSKB Y7, AX
	ORQ       DX, AX
	SETEQ     simple+32(FP)
	VZEROUPPER
	RET

// func skipAVX2(s *Set, text string) int
TEXT ·skipAVX2(SB), NOSPLIT, $0-32
	MOVQ           s+0(FP), AX
	MOVQ           text_base+8(FP), SI
	MOVQ           text_len+16(FP), CX
	VBROADCASTI128 (AX), Y4
	VBROADCASTI128 ·highNibbles(SB), Y5
	SPREAD($15, X6, Y6)
	VPXOR          Y7, Y7, Y7
	XORL           DX, DX

	PCALIGN $32

loop:
	CMPQ      DX, CX
	JAE       done
	VMOVDQU   (SI)(DX*1), Y0
	VPSRLW    $4, Y0, Y1
	VPAND     Y6, Y1, Y1
	VPSHUFB   Y0, Y4, Y0
	VPSHUFB   Y1, Y5, Y1
	VPAND     Y0, Y1, Y0
	VPCMPEQB  Y0, Y7, Y0
	VPMOVMSKB Y0, AX
	ADDQ      $32, DX
	TESTL     AX, AX
	JZ        loop
	BSFL      AX, AX
	LEAQ      -32(DX)(AX*1), DX

done:
	MOVQ DX, ret+24(FP)
	VZEROUPPER
	RET
