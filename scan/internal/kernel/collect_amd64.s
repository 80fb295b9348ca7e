//go:build !purego

#include "go_asm.h"
#include "textflag.h"

DATA first16<>+0(SB)/8, $0x0003000200010000
DATA first16<>+8(SB)/8, $0x0007000600050004
DATA first16<>+16(SB)/8, $0x000b000a00090008
DATA first16<>+24(SB)/8, $0x000f000e000d000c
GLOBL first16<>(SB), RODATA|NOPTR, $32

// SPREAD fills the words of y with the low word of r.
#define SPREAD(r, x, y) \
	VMOVD        r, x \
	VPBROADCASTW x, y

// func boundariesAVX2(w *Work, n int, twin uint16) int
TEXT ·boundariesAVX2(SB), NOSPLIT, $0-32
	MOVQ    w+0(FP), DI
	MOVQ    n+8(FP), CX
	MOVWLZX twin+16(FP), AX
	SPREAD(AX, X8, Y8)
	MOVL    $16, AX
	SPREAD(AX, X9, Y9)
	VMOVDQU first16<>(SB), Y10 // the positions of this group
	LEAQ    ·packs(SB), R8
	LEAQ    Work_States(DI), SI
	LEAQ    (SI)(CX*2), CX
	XORL    DX, DX             // the count
	JMP     test

	PCALIGN $32

loop:
	// AX and BX: which of the first and second eight states are twins.
	VMOVDQU   2(SI), Y0
	VPMAXUW   Y0, Y8, Y1
	VPCMPEQW  Y0, Y1, Y1
	VPACKSSWB Y1, Y1, Y1
	VPMOVMSKB Y1, BX
	MOVBLZX   BX, AX
	SHRL      $24, BX
	SHLL      $4, AX
	SHLL      $4, BX

	// Pack their positions, and the states before them.
	VMOVDQU     (R8)(AX*1), X2
	VINSERTI128 $1, (R8)(BX*1), Y2, Y2
	VMOVDQU     (SI), Y3
	VPSHUFB     Y2, Y3, Y3
	VPSHUFB     Y2, Y10, Y4
	VPADDW      Y9, Y10, Y10

	POPCNTL      AX, AX
	POPCNTL      BX, BX
	VMOVDQU      X3, Work_finals(DI)(DX*2)
	VMOVDQU      X4, (Work_ends+2)(DI)(DX*2)
	ADDQ         AX, DX
	VEXTRACTI128 $1, Y3, Work_finals(DI)(DX*2)
	VEXTRACTI128 $1, Y4, (Work_ends+2)(DI)(DX*2)
	ADDQ         BX, DX
	ADDQ         $32, SI

test:
	CMPQ SI, CX
	JB   loop
	MOVQ DX, ret+24(FP)
	VZEROUPPER
	RET

// func siftAVX2(w *Work, n int, bands *Bands, base uint32) (count int, special bool)
TEXT ·siftAVX2(SB), NOSPLIT, $0-41
	MOVQ         w+0(FP), DI
	MOVQ         n+8(FP), CX
	MOVQ         bands+16(FP), BX
	MOVL         base+24(FP), AX
	VMOVD        AX, X7
	VPBROADCASTD X7, Y7

	// A state is outside a band if state-start >= length, unsigned.
	VPBROADCASTW Bands_Dropped(BX), X8
	VPBROADCASTW Bands_DroppedEnd(BX), X9
	VPSUBW       X8, X9, X9
	VPBROADCASTW Bands_Kept(BX), X10
	VPBROADCASTW Bands_KeptEnd(BX), X11
	VPSUBW       X10, X11, X11
	VPXOR        X12, X12, X12            // the greatest state-Kept so far
	LEAQ         ·packs(SB), R8
	XORL         SI, SI
	XORL         DX, DX                   // the count
	JMP          test

	PCALIGN $32

loop:
	// AX: which of eight tokens are not dropped.
	VMOVDQU   Work_finals(DI)(SI*2), X0
	VPSUBW    X10, X0, X1
	VPMAXUW   X1, X12, X12
	VPSUBW    X8, X0, X1
	VPMAXUW   X1, X9, X2
	VPCMPEQW  X1, X2, X2
	VPACKSSWB X2, X2, X2
	VPMOVMSKB X2, AX
	SHRL      $8, AX
	SHLL      $4, AX

	// Pack their states, starts and ends.
	VMOVDQU (R8)(AX*1), X2
	VMOVDQU Work_ends(DI)(SI*2), X3
	VMOVDQU (Work_ends+2)(DI)(SI*2), X4
	VPSHUFB X2, X0, X0
	VPSHUFB X2, X3, X3
	VPSHUFB X2, X4, X4
	VMOVDQU X0, Work_Codes(DI)(DX*2)

	// Pair each start with its end, widen them, and add the base.
	VPUNPCKLWD X4, X3, X5
	VPUNPCKHWD X4, X3, X6
	VPMOVZXWD  X5, Y5
	VPMOVZXWD  X6, Y6
	VPADDD     Y7, Y5, Y5
	VPADDD     Y7, Y6, Y6
	VMOVDQU    Y5, Work_Spans(DI)(DX*8)
	VMOVDQU    Y6, (Work_Spans+32)(DI)(DX*8)

	POPCNTL AX, AX
	ADDQ    AX, DX
	ADDQ    $8, SI

test:
	CMPQ      SI, CX
	JB        loop
	MOVQ      DX, count+32(FP)
	VPMAXUW   X12, X11, X1
	VPCMPEQW  X12, X1, X1
	VPMOVMSKB X1, AX
	TESTL     AX, AX
	SETNE     special+40(FP)
	VZEROUPPER
	RET
