//go:build !purego

#include "textflag.h"

// RUNS does some steps for all links, four, two or one at a time. At each, R8 and R9 are the link's two places, and
// R10 points at its own value. SI is x.
#define RUNS(FOUR, TWO, ONE) \
	MOVQ    links_base+0(FP), DX;   \
	MOVQ    links_len+8(FP), CX;    \
	MOVQ    run+24(FP), R11;        \
	MOVQ    values_base+32(FP), R10; \
	MOVQ    x_base+56(FP), SI;      \
next:                               \
	SUBQ    R11, CX;                \
	JLT     done;                   \
	MOVLQSX (DX), R8;               \
	MOVLQSX 4(DX), R9;              \
	LEAQ    (DX)(R11*8), DX;        \
	LEAQ    -4(R11), BX;            \
four:                               \
	FOUR;                           \
	ADVANCE(4);                     \
	SUBQ    $4, BX;                 \
	JGE     four;                   \
	TESTQ   $2, BX;                 \
	JEQ     one;                    \
	TWO;                            \
	ADVANCE(2);                     \
one:                                \
	TESTQ   $1, BX;                 \
	JEQ     next;                   \
	ONE;                            \
	ADVANCE(1);                     \
	JMP     next;                   \
done:                               \
	VZEROUPPER;                     \
	RET

#define ADVANCE(n) \
	ADDQ $n, R8; \
	ADDQ $n, R9; \
	ADDQ $(8*n), R10

#define GAP(MOVE, SUB, a) \
	MOVE (SI)(R9*8), a; \
	SUB  (SI)(R8*8), a, a

#define GAPS(MOVE, SUB, a) \
	GAP(MOVE, SUB, a); \
	MOVE a, (R10)

#define ADDGAPS(MOVE, SUB, FMA, a, b) \
	GAP(MOVE, SUB, a);  \
	MOVE (DI)(R8*8), b; \
	FMA  (R10), a, b;   \
	MOVE b, (DI)(R8*8)

#define CARRY(MOVE, ADD, SUB, MUL, a, b) \
	MOVE (SI)(R8*8), a;    \
	MUL  (R10), a, a;      \
	MOVE (DI)(R8*8), b;    \
	SUB  a, b, b;          \
	MOVE b, (DI)(R8*8);    \
	ADD  (DI)(R9*8), a, a; \
	MOVE a, (DI)(R9*8)

#define GAPS4 GAPS(VMOVUPD, VSUBPD, Y0)
#define GAPS2 GAPS(VMOVUPD, VSUBPD, X0)
#define GAPS1 GAPS(VMOVSD, VSUBSD, X0)

// func gapsAVX2(links []Link, run int, values, x []float64)
TEXT ·gapsAVX2(SB), NOSPLIT, $0-80
	RUNS(GAPS4, GAPS2, GAPS1)

#define ADDGAPS4 ADDGAPS(VMOVUPD, VSUBPD, VFMADD231PD, Y0, Y1)
#define ADDGAPS2 ADDGAPS(VMOVUPD, VSUBPD, VFMADD231PD, X0, X1)
#define ADDGAPS1 ADDGAPS(VMOVSD, VSUBSD, VFMADD231SD, X0, X1)

// func addGapsAVX2(links []Link, run int, values, x, dst []float64)
TEXT ·addGapsAVX2(SB), NOSPLIT, $0-104
	MOVQ dst_base+80(FP), DI
	RUNS(ADDGAPS4, ADDGAPS2, ADDGAPS1)

#define CARRY4 CARRY(VMOVUPD, VADDPD, VSUBPD, VMULPD, Y0, Y1)
#define CARRY2 CARRY(VMOVUPD, VADDPD, VSUBPD, VMULPD, X0, X1)
#define CARRY1 CARRY(VMOVSD, VADDSD, VSUBSD, VMULSD, X0, X1)

// func carryAVX2(links []Link, run int, values, x, dst []float64)
TEXT ·carryAVX2(SB), NOSPLIT, $0-104
	MOVQ dst_base+80(FP), DI
	RUNS(CARRY4, CARRY2, CARRY1)
