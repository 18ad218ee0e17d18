//go:build !purego

#include "textflag.h"

// func addScaledAVX2(dst, x []float64, a float64, y []float64)
TEXT ·addScaledAVX2(SB), NOSPLIT, $0-80
	MOVQ         dst_base+0(FP), DI
	MOVQ         dst_len+8(FP), CX
	MOVQ         x_base+24(FP), SI
	VBROADCASTSD a+48(FP), Y0
	MOVQ         y_base+56(FP), DX
	XORQ         AX, AX
	LEAQ         -4(CX), BX

four:
	CMPQ        AX, BX
	JGT         one
	VMOVUPD     (SI)(AX*8), Y1
	VFMADD231PD (DX)(AX*8), Y0, Y1
	VMOVUPD     Y1, (DI)(AX*8)
	ADDQ        $4, AX
	JMP         four

one:
	CMPQ        AX, CX
	JGE         done
	VMOVSD      (SI)(AX*8), X1
	VFMADD231SD (DX)(AX*8), X0, X1
	VMOVSD      X1, (DI)(AX*8)
	INCQ        AX
	JMP         one

done:
	VZEROUPPER
	RET

// func addFourAVX2(dst, x []float64, w *[4]float64, a, b, c, d []float64)
TEXT ·addFourAVX2(SB), NOSPLIT, $0-152
	MOVQ         dst_base+0(FP), DI
	MOVQ         dst_len+8(FP), CX
	MOVQ         x_base+24(FP), SI
	MOVQ         w+48(FP), DX
	MOVQ         a_base+56(FP), R8
	MOVQ         b_base+80(FP), R9
	MOVQ         c_base+104(FP), R10
	MOVQ         d_base+128(FP), R11
	VBROADCASTSD (DX), Y0
	VBROADCASTSD 8(DX), Y1
	VBROADCASTSD 16(DX), Y2
	VBROADCASTSD 24(DX), Y3
	XORQ         AX, AX
	LEAQ         -4(CX), BX

four:
	CMPQ        AX, BX
	JGT         one
	VMULPD      (R8)(AX*8), Y0, Y4
	VFMADD231PD (R9)(AX*8), Y1, Y4
	VFMADD231PD (R10)(AX*8), Y2, Y4
	VFMADD231PD (R11)(AX*8), Y3, Y4
	VADDPD      (SI)(AX*8), Y4, Y4
	VMOVUPD     Y4, (DI)(AX*8)
	ADDQ        $4, AX
	JMP         four

one:
	CMPQ        AX, CX
	JGE         done
	VMULSD      (R8)(AX*8), X0, X4
	VFMADD231SD (R9)(AX*8), X1, X4
	VFMADD231SD (R10)(AX*8), X2, X4
	VFMADD231SD (R11)(AX*8), X3, X4
	VADDSD      (SI)(AX*8), X4, X4
	VMOVSD      X4, (DI)(AX*8)
	INCQ        AX
	JMP         one

done:
	VZEROUPPER
	RET

// func addFourGapsAVX2(dst, x []float64, w *[4]float64, a, b, c, d []float64)
TEXT ·addFourGapsAVX2(SB), NOSPLIT, $0-152
	MOVQ         dst_base+0(FP), DI
	MOVQ         dst_len+8(FP), CX
	MOVQ         x_base+24(FP), SI
	MOVQ         w+48(FP), DX
	MOVQ         a_base+56(FP), R8
	MOVQ         b_base+80(FP), R9
	MOVQ         c_base+104(FP), R10
	MOVQ         d_base+128(FP), R11
	VBROADCASTSD (DX), Y0
	VBROADCASTSD 8(DX), Y1
	VBROADCASTSD 16(DX), Y2
	VBROADCASTSD 24(DX), Y3
	XORQ         AX, AX
	LEAQ         -4(CX), BX

four:
	CMPQ        AX, BX
	JGT         one
	VMOVUPD     (SI)(AX*8), Y5
	VSUBPD      (R8)(AX*8), Y5, Y6
	VMULPD      Y6, Y0, Y4
	VSUBPD      (R9)(AX*8), Y5, Y6
	VFMADD231PD Y6, Y1, Y4
	VSUBPD      (R10)(AX*8), Y5, Y6
	VFMADD231PD Y6, Y2, Y4
	VSUBPD      (R11)(AX*8), Y5, Y6
	VFMADD231PD Y6, Y3, Y4
	VSUBPD      Y4, Y5, Y4
	VMOVUPD     Y4, (DI)(AX*8)
	ADDQ        $4, AX
	JMP         four

one:
	CMPQ        AX, CX
	JGE         done
	VMOVSD      (SI)(AX*8), X5
	VSUBSD      (R8)(AX*8), X5, X6
	VMULSD      X6, X0, X4
	VSUBSD      (R9)(AX*8), X5, X6
	VFMADD231SD X6, X1, X4
	VSUBSD      (R10)(AX*8), X5, X6
	VFMADD231SD X6, X2, X4
	VSUBSD      (R11)(AX*8), X5, X6
	VFMADD231SD X6, X3, X4
	VSUBSD      X4, X5, X4
	VMOVSD      X4, (DI)(AX*8)
	INCQ        AX
	JMP         one

done:
	VZEROUPPER
	RET

// func bandAVX2(sums *[24]float64, columns, x []float64)
TEXT ·bandAVX2(SB), NOSPLIT, $0-56
	MOVQ   sums+0(FP), DI
	MOVQ   columns_base+8(FP), SI
	MOVQ   x_base+32(FP), DX
	MOVQ   x_len+40(FP), CX
	VXORPD Y0, Y0, Y0
	VXORPD Y1, Y1, Y1
	VXORPD Y2, Y2, Y2
	VXORPD Y3, Y3, Y3
	VXORPD Y4, Y4, Y4
	VXORPD Y5, Y5, Y5

column:
	VBROADCASTSD (DX), Y6
	VFMADD231PD  (SI), Y6, Y0
	VFMADD231PD  32(SI), Y6, Y1
	VFMADD231PD  64(SI), Y6, Y2
	VFMADD231PD  96(SI), Y6, Y3
	VFMADD231PD  128(SI), Y6, Y4
	VFMADD231PD  160(SI), Y6, Y5
	ADDQ         $192, SI
	ADDQ         $8, DX
	DECQ         CX
	JNZ          column

	VMOVUPD Y0, (DI)
	VMOVUPD Y1, 32(DI)
	VMOVUPD Y2, 64(DI)
	VMOVUPD Y3, 96(DI)
	VMOVUPD Y4, 128(DI)
	VMOVUPD Y5, 160(DI)
	VZEROUPPER
	RET

// The next two kernels need at least four values. They end with a block that overlaps the one before.

// func quadraticAVX2(dst, w, a, b, c []float64)
TEXT ·quadraticAVX2(SB), NOSPLIT, $0-120
	MOVQ         dst_base+0(FP), DI
	MOVQ         dst_len+8(FP), BX
	MOVQ         w_base+24(FP), R8
	MOVQ         a_base+48(FP), R9
	MOVQ         b_base+72(FP), R10
	MOVQ         c_base+96(FP), R11
	MOVQ         $0x3fe0000000000000, AX // 0.5
	VMOVQ        AX, X0
	VBROADCASTSD X0, Y0
	XORQ         AX, AX
	SUBQ         $4, BX

four:
	VMOVUPD     (R9)(AX*8), Y1
	VSUBPD      (R10)(AX*8), Y1, Y1
	VMULPD      (R8)(AX*8), Y0, Y2
	VMULPD      Y1, Y2, Y2
	VFMADD213PD (R11)(AX*8), Y1, Y2
	VMOVUPD     Y2, (DI)(AX*8)
	CMPQ        AX, BX
	JEQ         done
	ADDQ        $4, AX
	CMPQ        AX, BX
	CMOVQGT     BX, AX
	JMP         four

done:
	VZEROUPPER
	RET

// func atMostAVX2(dst, x []float64, limit float64)
TEXT ·atMostAVX2(SB), NOSPLIT, $0-56
	MOVQ         dst_base+0(FP), DI
	MOVQ         dst_len+8(FP), BX
	MOVQ         x_base+24(FP), SI
	VBROADCASTSD limit+48(FP), Y0
	XORQ         AX, AX
	SUBQ         $4, BX

four:
	VMINPD  (SI)(AX*8), Y0, Y1
	VMOVUPD Y1, (DI)(AX*8)
	CMPQ    AX, BX
	JEQ     done
	ADDQ    $4, AX
	CMPQ    AX, BX
	CMOVQGT BX, AX
	JMP     four

done:
	VZEROUPPER
	RET

// func dotAVX2(x, y []float64) float64
TEXT ·dotAVX2(SB), NOSPLIT, $0-56
	MOVQ   x_base+0(FP), SI
	MOVQ   x_len+8(FP), CX
	MOVQ   y_base+24(FP), DX
	VXORPD Y0, Y0, Y0
	VXORPD Y1, Y1, Y1
	XORQ   AX, AX
	LEAQ   -8(CX), BX

eight:
	CMPQ        AX, BX
	JGT         fold
	VMOVUPD     (SI)(AX*8), Y2
	VMOVUPD     32(SI)(AX*8), Y3
	VFMADD231PD (DX)(AX*8), Y2, Y0
	VFMADD231PD 32(DX)(AX*8), Y3, Y1
	ADDQ        $8, AX
	JMP         eight

fold:
	VADDPD       Y1, Y0, Y0
	VEXTRACTF128 $1, Y0, X1
	VADDPD       X1, X0, X0
	VHADDPD      X0, X0, X0

one:
	CMPQ        AX, CX
	JGE         done
	VMOVSD      (SI)(AX*8), X2
	VFMADD231SD (DX)(AX*8), X2, X0
	INCQ        AX
	JMP         one

done:
	VZEROUPPER
	MOVSD X0, ret+48(FP)
	RET
