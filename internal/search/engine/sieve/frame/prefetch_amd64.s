#include "textflag.h"

// func prefetch(words []uint64)
// Every amd64 processor has PREFETCHT0, and it cannot fault.
TEXT ·prefetch(SB), NOSPLIT, $0-24
	MOVQ words_base+0(FP), AX
	MOVQ words_len+8(FP), CX
	LEAQ (AX)(CX*8), CX
	ANDQ $-64, AX

line:
	PREFETCHT0 (AX)
	ADDQ       $64, AX
	CMPQ       AX, CX
	JB         line
	RET
