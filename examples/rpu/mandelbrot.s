; Iterates z ← z² + c from z = 0.
; In: the real and imaginary parts of c, and the most steps. Out: the steps until |z| > 2, or the most.
        inf  r0                 ; c
        inf  r1
        inx  x1
        lf   r6, 1
        lf   r7, 4
        mul  r7, r7, r6         ; 4, c and the squares below are on the scale of product sums
        mul  r0, r0, r6
        mul  r1, r1, r6
        bz   x1, done
step:   mov  r4, r0             ; z = r2 + r3·i
        mac  r4, r2, r2
        msub r4, r3, r3
        mov  r5, r1
        mac  r5, r2, r3
        mac  r5, r2, r3
        norm r2, r4
        norm r3, r5
        addi x2, x2, 1
        mul  r4, r2, r2
        mac  r4, r3, r3
        cmp  r4, r7
        bgt  done
        loop x1, step
done:   outx x2
        halt
