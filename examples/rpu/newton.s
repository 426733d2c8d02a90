; A square root by Newton's iteration y ← (y + x/y)/2, until y stops falling.
; In: x > 0. Out: √x, within a unit or two. The routine fsqrt rounds correctly.
        inf  r2                 ; x
        lf   r4, 1/2
        lf   r3, 1              ; y starts above the root
        add  r3, r3, r2
step:   mov  r5, r3
        mov  r0, r2
        mov  r1, r3
        call fdiv
        add  r0, r0, r3
        fmul r3, r0, r4
        cmp  r3, r5
        blt  step
        outf r5
        halt
