; Division and square roots, exact for every format. The assembler appends them to a program that
; calls one. They take r0 and r1, return in them, and change r8 to r15 and x13 to x15.
; Inside, sizes are unsigned, in [0, M), so that −M/2 has one and a remainder can be doubled.
; routine_constants in assembler.cpp defines the names that start with _.

; r0 = r0/r1 toward zero, and r1 = the remainder.
idiv:   mov  r14, r0
        mov  r15, r1
        call sizes
        bz   x14, idiv_plus
        call whole
        call floor
        neg  r0, r8
        jmp  remainder
idiv_plus:
        call whole
        call floor
        call result
remainder:
        mov  r1, r14
        msub r1, r0, r15
        ret

; r0 = r0/r1 for fractions, to nearest, ties to even.
fdiv:   call sizes
        li   r14, _ONE
        mov  r15, r14           ; the quotient's sign
        bz   x14, fdiv_sizes
        neg  r15, r15
fdiv_sizes:
        call whole
        call fraction
        call floor
        li   r9, _HIGHEST
        add  r0, r0, r0
        cmpu r0, r1
        blt  signed
        bgt  bump
        mov  r0, r8             ; a tie: q·⌈M/2⌉ wraps to a negative number if q is odd
        mac  r0, r8, r9
        cmpu r0, r9
        ble  signed
bump:   add  r8, r8, r14
signed: mul  r0, r8, r15
        cmpu r8, r9
        ble  return
        cmpu r0, r8             ; above the highest, only −M/2 fits: it is its own negative
        bne  overflow
        cmpu r15, r14
        beq  overflow
return: ret

; r0 = r8, if that is in range.
result: li   r9, _HIGHEST
        mov  r0, r8
        cmpu r8, r9
        bgt  overflow
        ret

by_zero:  fail 1
negative: fail 2
overflow: fail 3

; r0 = |r0| and r1 = |r1|. x14 is not 0 if the quotient is negative.
sizes:  clr  r8
        set  x14, 0
        cmp  r1, r8
        beq  by_zero
        bgt  sizes_r0
        neg  r1, r1
        set  x14, 1
sizes_r0:
        cmp  r0, r8
        bge  return
        neg  r0, r0
        addi x14, x14, -1
        ret

; A division is `whole`, then `fraction` if the dividend is to be multiplied by F, then `floor`.
; After each, the quotient is exactly r8 + r0/r1, with |r0| < r1. They keep r14 and r15.
;
; This is long division in a radix A of about √min(F, W)/8. The divisor Y is first multiplied by A
; until the quotient is below A. Then x13 normalisations, a power of two S and one more bring it to
; d in [D/2, D], where D ≥ 8A, and Newton's iteration finds F/d. So the estimates stay in range
; whatever the operands, and a quotient has only a few places.
whole:  clr  r8
        set  x15, _RADIX_COUNT
        bz   x15, fibonacci
        li   r12, _RADIX
        li   r13, _RADIX_ROOM
        set  x14, 0
widen:  mul  r11, r1, r12
        cmpu r11, r0
        bgt  widened
        cmpu r1, r13            ; or it wrapped
        bgt  widened
        mov  r1, r11
        addi x14, x14, 1
        jmp  widen
widened:
        mov  r11, r1
        li   r13, _TOP
        set  x13, 0
shrink: cmpu r11, r13
        ble  shrunk
        neg  r11, r11           ; M/2 is in the signed range only as −M/2
        norm r11, r11
        neg  r11, r11
        addi x13, x13, 1
        jmp  shrink
shrunk: li   r12, _ONE
        mov  r9, r12            ; S, by bisection of its exponent
        set  x15, _SHIFT_COUNT
bisect: ld   r13, [shift_limits + x15 - 1]
        mul  r10, r11, r9
        cmpu r10, r13
        bgt  next_shift
        ld   r13, [shifts + x15 - 1]
        mul  r9, r9, r13
next_shift:
        loop x15, bisect
        fmul r11, r11, r9       ; d
        li   r10, _GUESS        ; r, with d·r·_GAP close to F
        sub  r10, r10, r11
        sub  r10, r10, r11
        li   r13, _GAP
        mul  r11, r11, r13
        set  x15, _STEPS
refine: li   r13, _F
        msub r13, r11, r10
        fmul r13, r13, r10
        add  r10, r10, r13
        loop x15, refine
        li   r13, _GAP
        mul  r10, r10, r13
        neg  r10, r10
        call place
        bz   x14, return
        li   r12, _RADIX
places: call place
        loop x14, places
        ret

; Multiplies the quotient by r12, and moves its whole part z from r0/r1 to r8. In: |z| ≤ A, r9 = S
; and r10 = −F/d. Roundings make the estimate of z wrong by at most (3A + 1)/D < 1/2, and its own
; rounding by 1/2. So the new remainder is below r1 in size, though its two products may wrap.
place:  neg  r11, r0
        bz   x13, estimate
        addi x15, x13, 0
lower:  norm r11, r11
        loop x15, lower
estimate:
        mul  r11, r11, r12
        fmul r11, r11, r9
        fmul r11, r11, r10
        mul  r0, r0, r12
        msub r0, r11, r1
        mul  r8, r8, r12
        add  r8, r8, r11
        ret

; Multiplies the quotient by F, one factor at a time.
fraction:
        li   r11, _MOST_WHOLE
        cmpu r8, r11
        bgt  overflow
        set  x14, _RADIX_COUNT
        bz   x14, serial
factor: ld   r12, [radices + x14 - 1]
        call place
        loop x14, factor
        ret

; Makes the remainder r0 at least 0.
floor:  clr  r9
        cmp  r0, r9
        bge  return
        add  r0, r0, r1
        li   r9, _ONE
        sub  r8, r8, r9
        ret

shifts:       .integer _SHIFTS
shift_limits: .integer _SHIFT_LIMITS
radices:      .integer _RADICES

; `whole` for a format with no radix, in at most 3·log₂(quotient) + 5 comparisons.
; Residues cannot halve, so this subtracts Fibonacci multiples (r9, r10) = r1·(r11, r12), which a
; subtraction steps back down.
fibonacci:
        cmpu r0, r1
        blt  return
        mov  r9, r1
        mov  r10, r1
        li   r11, _ONE
        mov  r12, r11
        set  x15, 1
climb:  sub  r13, r0, r9
        cmpu r10, r13
        bgt  take
        add  r10, r10, r9
        sub  r9, r10, r9
        add  r12, r12, r11
        sub  r11, r12, r11
        addi x15, x15, 1
        jmp  climb
take:   cmpu r10, r0
        bgt  descend
        sub  r0, r0, r10
        add  r8, r8, r12
descend:
        sub  r9, r10, r9
        sub  r10, r10, r9
        sub  r11, r12, r11
        sub  r12, r12, r11
        loop x15, take
        ret

; `fraction` for a format with no radix: multiplies quotient and remainder by F, bit by bit.
serial: mov  r9, r8
        mov  r10, r0
        li   r11, _F_REST
        li   r12, _F_TOP
        li   r13, _ONE
        set  x15, _F_BITS
        bz   x15, return
bit:    add  r8, r8, r8
        add  r0, r0, r0
        call carry
        add  r11, r11, r11
        cmpu r11, r12
        blt  next_bit
        sub  r11, r11, r12
        add  r8, r8, r9
        add  r0, r0, r10
        call carry
next_bit:
        loop x15, bit
        ret
carry:  cmpu r0, r1
        blt  return
        sub  r0, r0, r1
        add  r8, r8, r13
        ret

; r0 = ⌊√r0⌋ for an integer, or √r0 to nearest for a fraction.
; Newton's iteration q ← (q + ⌊N/q⌋)/2 falls from above to ⌊√N⌋, where N is X or X·F.
; r14 is q, and r15 is X.
isqrt:  call guess
        beq  return
        li   r9, _ONE
        sub  r14, r14, r9       ; still not below ⌊√X⌋, and now in the signed range
inewton:
        mov  r0, r15
        mov  r1, r14
        call whole
        call floor
        cmpu r8, r14
        bge  root
        call halve
        call floor
        sub  r14, r14, r8
        jmp  inewton

fsqrt:  call guess
        beq  return
        li   r9, _ROOT_F
        li   r10, _ROOT_F_ROOM
        cmpu r14, r10
        mul  r14, r14, r9
        ble  fnewton
        li   r14, _HALF_M       ; that product is out of range, and no root is above this
fnewton:
        mov  r0, r15
        mov  r1, r14
        call whole
        call fraction
        call floor
        cmpu r8, r14
        bge  found
        call halve
        call floor
        sub  r14, r14, r8
        jmp  fnewton
found:  sub  r8, r8, r14        ; up if N > q·(q + 1)
        li   r9, _ONE
        cmpu r8, r9
        blt  root
        bgt  up
        cmpu r0, r9
        blt  root
up:     add  r14, r14, r9
root:   mov  r8, r14
        jmp  result

; r15 = r0, and r14 = the least power of two above √r0, by bisection of its exponent.
; Out: the last comparison was of r0 with 0.
guess:  mov  r15, r0
        li   r14, _ONE
        li   r10, _ROOT_M
        set  x14, _ROOT_SHIFT_COUNT
try:    add  r9, r14, r14       ; r9 = r14·2^(2^(x14 − 1))
        addi x15, x14, -1
        bz   x15, test
        li   r11, _TWO
square: mul  r11, r11, r11
        loop x15, square
        mul  r9, r14, r11
test:   cmpu r9, r10
        bgt  next_try
        mul  r11, r9, r9
        cmpu r11, r0
        bgt  next_try
        mov  r14, r9
next_try:
        loop x14, try
        add  r14, r14, r14
        clr  r8
        cmp  r0, r8
        blt  negative
        ret

; Starts the division of r14 − r8 by 2. After `floor`, r8 is the half, rounded either way but not 0.
halve:  sub  r0, r14, r8
        li   r9, _HALVE_ROOM
        cmpu r0, r9
        bgt  halve_long
        li   r9, _HALF_F
        fmul r8, r0, r9
        sub  r8, r0, r8
        clr  r0
        ret
halve_long:
        li   r9, _ONE
        add  r0, r0, r9
        li   r1, _TWO
        jmp  whole
