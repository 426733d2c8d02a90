; A square root by Newton's iteration y ← y − (y − x/y)/2, until y stops falling.
; In: x ≥ 0. Out: √x, within a unit or two. The routine fsqrt rounds correctly.
; It halves by dividing, since fmul wraps above the largest safe product, and fdiv never does.
        inf  r2                 ; x
        clr  r4
        mov  r3, r2
        cmp  r2, r4
        beq  done
        bgt  start
        fail 2                  ; as fsqrt does for a negative number
start:  lf   r5, 1              ; y starts at the larger of x and 1, which is not below the root
        cmp  r3, r5
        bge  step
        mov  r3, r5
step:   mov  r0, r2
        mov  r1, r3
        call fdiv
        sub  r0, r3, r0
        lf   r1, 2
        call fdiv
        cmp  r0, r4
        ble  done
        sub  r3, r3, r0
        jmp  step
done:   outf r3
        halt
