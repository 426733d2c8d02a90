; Division and square roots, exact for every format. The assembler appends them to a program that
; calls one. They take r0 and r1, return in them, and change r8 to r15 and x13 to x15.
; Inside, sizes are unsigned, in [0, M), so that −M/2 has one and a remainder can be doubled.
;
; The assembler supplies _F, _HALF_F, _HALF_W and _HALF_M (rounded down), _HIGHEST = ⌈M/2⌉ − 1,
; F = _F_TOP + _F_REST with _F_TOP = 2^_F_BITS, and for Goldschmidt's iteration _STEPS, and
; _LIMIT = W/16, which is 0 in formats with no room for it.

; r0 = r0/r1 toward zero, and r1 = the remainder.
idiv:   call sizes
        call divide
        mov  r1, r0
        bz   x13, signed
        neg  r1, r1
        jmp  signed

; r0 = r0/r1 for fractions, to nearest, ties to even.
fdiv:   call sizes
        call scaled
        add  r0, r0, r0
        cmpu r0, r1
        blt  signed
        li   r0, _ONE
        bgt  bump
        mov  r14, r8            ; a tie: add the quotient's parity
        mov  r0, r8
        li   r1, _TWO
        call divide
        mov  r8, r14
bump:   add  r8, r8, r0

; r0 = r8, negated unless x14 is 0.
signed: li   r9, _HIGHEST
        mov  r0, r8
        bz   x14, fits
        li   r9, _HALF_M
        neg  r0, r8
fits:   cmpu r8, r9
        bgt  overflow
return: ret

by_zero:  fail 1
negative: fail 2
overflow: fail 3

; r0 = |r0| and r1 = |r1|. x13 is not 0 if r0 was negative, nor x14 if the quotient is.
sizes:  clr  r8
        set  x13, 0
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
        set  x13, 1
        addi x14, x14, -1
        ret

; r8 = ⌊r0/r1⌋ and r0 = the remainder, in at most 3·log₂(quotient) + 5 comparisons.
; Residues cannot halve, so this subtracts Fibonacci multiples (r9, r10) = r1·(r11, r12), which a
; subtraction steps back down.
divide: clr  r8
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

; r8 = ⌊r0·F/r1⌋ and r0 = the remainder.
; Goldschmidt: bring n/d = r9/r10 to 1/2 ≤ d ≤ 1, and multiply both by 2 − d until d is 1.
scaled: li   r13, _LIMIT
        cmpu r0, r13
        bgt  serial
        cmpu r1, r13
        bgt  serial
        mov  r9, r0
        mov  r10, r1
        li   r11, _F
        li   r12, _HALF_F
shrink: cmpu r10, r11
        ble  grow
        fmul r9, r9, r12
        fmul r10, r10, r12
        jmp  shrink
grow:   cmpu r10, r12
        bge  ready
        add  r9, r9, r9
        add  r10, r10, r10
        cmpu r9, r13
        ble  grow
        jmp  serial
ready:  add  r12, r11, r11
        set  x15, _STEPS
refine: sub  r13, r12, r10
        fmul r9, r9, r13
        fmul r10, r10, r13
        loop x15, refine
        mul  r0, r0, r11        ; the remainder of n: these two may wrap, but it is small
        msub r0, r9, r1
        mov  r14, r9
        clr  r8
        cmp  r0, r8
        blt  too_high
        call divide
        add  r8, r14, r8
        ret
too_high:
        li   r9, _ONE           ; with −r − 1 = q·Y + s, r = −(q + 1)·Y + (Y − 1 − s)
        sub  r14, r14, r9
        add  r0, r0, r9
        neg  r0, r0
        call divide
        sub  r8, r14, r8
        li   r9, _ONE
        add  r0, r0, r9
        sub  r0, r1, r0
        ret

; The same where products would be out of range: multiplies quotient and remainder by F, bit by bit.
serial: call divide
        li   r9, _HALF_W
        cmpu r8, r9
        bgt  overflow
        mov  r9, r8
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
; Newton's iteration q ← ⌊(q + ⌊N/q⌋)/2⌋ falls from above to ⌊√N⌋, where N is X or X·F.
isqrt:  li   r1, _ONE
        set  x14, 0
        jmp  root
fsqrt:  li   r1, _F
        set  x14, 1
root:   clr  r8
        cmp  r0, r8
        blt  negative
        beq  return
        mov  r15, r0
        cmpu r0, r1
        ble  newton
        mov  r1, r0
newton: mov  r0, r15
        bz   x14, whole
        call scaled
        jmp  average
whole:  call divide
average:
        cmpu r8, r1
        bge  found
        mov  r14, r8
        sub  r0, r1, r8
        li   r1, _TWO
        call divide
        add  r1, r14, r8
        jmp  newton
found:  bz   x14, rounded       ; up if N > q·(q + 1)
        sub  r8, r8, r1
        li   r9, _ONE
        cmpu r8, r9
        blt  rounded
        bgt  up
        cmpu r0, r9
        blt  rounded
up:     add  r1, r1, r9
rounded:
        mov  r8, r1
        set  x14, 0
        jmp  signed
