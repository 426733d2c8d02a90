; Factoring by trial division.
; In: an integer n ≥ 2. Out: its prime factors, ascending.
        ini  r2                 ; what is left of n
        li   r3, 2              ; the trial divisor
        li   r4, 1              ; its step: 1, and then 2
        clr  r5
trial:  mov  r0, r2
        mov  r1, r3
        call idiv
        cmp  r0, r3
        blt  prime              ; the divisor is past the square root
        cmp  r1, r5
        bne  next
        outi r3
        mov  r2, r0
        jmp  trial
next:   add  r3, r3, r4
        li   r4, 2
        jmp  trial
prime:  outi r2
        halt
