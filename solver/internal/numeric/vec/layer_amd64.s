//go:build !purego

#include "textflag.h"

// Y14 and Y15 mask the two halves of a tile's row. DI is dst, and DX the offsets of its rows.
#define LOAD(at, left, right) \
	MOVQ       at(DX), AX;            \
	VMASKMOVPD (DI)(AX*8), Y14, left; \
	VMASKMOVPD 32(DI)(AX*8), Y15, right

#define STORE(at, left, right) \
	MOVQ       at(DX), AX;            \
	VMASKMOVPD left, Y14, (DI)(AX*8); \
	VMASKMOVPD right, Y15, 32(DI)(AX*8)

// SI is a column of A, and Y8 and Y9 hold a row of B.
#define ACCUMULATE(offset, left, right) \
	VBROADCASTSD (SI)(offset*8), Y10; \
	VFMADD231PD  Y8, Y10, left;       \
	VFMADD231PD  Y9, Y10, right

// func tileAVX2(dst *float64, to *[4]int, a *float64, from *[4]int, right int, b *float64, width, depth int, mask *int64)
TEXT ·tileAVX2(SB), NOSPLIT, $0-72
	MOVQ    dst+0(FP), DI
	MOVQ    to+8(FP), DX
	MOVQ    a+16(FP), SI
	MOVQ    from+24(FP), AX
	MOVQ    (AX), R8
	MOVQ    8(AX), R9
	MOVQ    16(AX), R10
	MOVQ    24(AX), R11
	MOVQ    right+32(FP), R12
	MOVQ    b+40(FP), BX
	MOVQ    width+48(FP), R13
	MOVQ    depth+56(FP), CX
	MOVQ    mask+64(FP), AX
	VMOVUPD (AX), Y14
	VMOVUPD 32(AX), Y15
	LOAD(0, Y0, Y1)
	LOAD(8, Y2, Y3)
	LOAD(16, Y4, Y5)
	LOAD(24, Y6, Y7)

deeper:
	VMASKMOVPD (BX), Y14, Y8
	VMASKMOVPD 32(BX), Y15, Y9
	ACCUMULATE(R8, Y0, Y1)
	ACCUMULATE(R9, Y2, Y3)
	ACCUMULATE(R10, Y4, Y5)
	ACCUMULATE(R11, Y6, Y7)
	LEAQ       (SI)(R12*8), SI
	LEAQ       (BX)(R13*8), BX
	DECQ       CX
	JNZ        deeper

	STORE(0, Y0, Y1)
	STORE(8, Y2, Y3)
	STORE(16, Y4, Y5)
	STORE(24, Y6, Y7)
	VZEROUPPER
	RET

#define ONES(reg, half) \
	MOVQ         $0x3ff0000000000000, AX; \
	VMOVQ        AX, half;                \
	VBROADCASTSD half, reg

// The next two kernels need a positive multiple of four values. They round as their twins do, so that
// 1 − y² is never negative.

// func squashAVX2(x []float64)
TEXT ·squashAVX2(SB), NOSPLIT, $0-24
	MOVQ x_base+0(FP), DI
	MOVQ x_len+8(FP), CX
	ONES(Y0, X0)

four:
	VMOVUPD (DI), Y1
	VMULPD  Y1, Y1, Y2
	VADDPD  Y0, Y2, Y2
	VSQRTPD Y2, Y2
	VDIVPD  Y2, Y1, Y1
	VMOVUPD Y1, (DI)
	ADDQ    $32, DI
	SUBQ    $4, CX
	JNZ     four
	VZEROUPPER
	RET

// func squashSlopeAVX2(dst, y []float64)
TEXT ·squashSlopeAVX2(SB), NOSPLIT, $0-48
	MOVQ dst_base+0(FP), DI
	MOVQ dst_len+8(FP), CX
	MOVQ y_base+24(FP), SI
	ONES(Y0, X0)

four:
	VMOVUPD (SI), Y1
	VMULPD  Y1, Y1, Y1
	VSUBPD  Y1, Y0, Y1
	VSQRTPD Y1, Y2
	VMULPD  Y2, Y1, Y1
	VMULPD  (DI), Y1, Y1
	VMOVUPD Y1, (DI)
	ADDQ    $32, SI
	ADDQ    $32, DI
	SUBQ    $4, CX
	JNZ     four
	VZEROUPPER
	RET
