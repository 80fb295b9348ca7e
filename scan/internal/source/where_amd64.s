//go:build !purego && !checked

#include "go_asm.h"
#include "textflag.h"

// func Where(a *Anchor, text string, side Side, p *Position)
TEXT ·Where(SB), NOSPLIT, $0-40
	MOVQ  a+0(FP), AX
	TESTQ ·withAVX2(SB), AX
	JEQ   other
	CMPQ  AX, Anchor_chunk(AX) // a chunk starts with its own anchor
	JNE   other

	// CX: the index in the chunk of the token's start, and then of the side that is asked for.
	MOVQ text_base+8(FP), CX
	SUBQ Chunk_text(AX), CX
	MOVL Chunk_filled(AX), DX
	CMPQ CX, DX
	JAE  other
	MOVQ text_len+16(FP), BX
	SUBQ CX, DX
	CMPQ BX, DX
	JHI  other
	ANDQ side+24(FP), BX
	ADDQ BX, CX
	MOVL Chunk_located(AX), DX
	CMPQ CX, DX
	JAE  plain

	// R8, R9: the line and the column, as in group.locate.
	MOVQ    CX, SI
	SHRQ    $6, SI
	IMULQ   $group__size, SI
	ADDQ    Chunk_groups(AX), SI
	MOVL    CX, DX
	ANDL    $63, DX
	MOVL    $1, R9
	BZHIQ   DX, group_breaks(SI), BX
	CMOVQEQ group_column(SI), R9
	POPCNTQ BX, R8
	ADDQ    group_line(SI), R8
	BZHIQ   DX, group_wide(SI), DX
	LZCNTQ  BX, BX
	NEGL    BX
	SHRXQ   BX, DX, DX
	POPCNTQ DX, DX
	ADDQ    DX, R9

store:
	ADDQ        Chunk_Offset(AX), CX
	MOVQ        p+32(FP), DI
	VMOVDQU     Chunk_Filename(AX), X2
	VMOVQ       (Chunk_Filename+8)(AX), X0
	VPINSRQ     $1, CX, X0, X0
	VMOVQ       R8, X1
	VPINSRQ     $1, R9, X1, X1
	VINSERTI128 $1, X1, Y0, Y0
	VMOVDQU     Y0, 8(DI)
	VMOVDQU     X2, (DI)
	VZEROUPPER
	RET

plain:
	MOVL Chunk_plain(AX), DX
	CMPQ CX, DX
	JAE  other
	MOVQ Chunk_line(AX), R8
	MOVQ Chunk_column(AX), R9
	ADDQ CX, R9
	JMP  store

other:
	JMP ·whereGo(SB)
