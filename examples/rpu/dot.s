; The dot product of two vectors, rounded once.
; In: k, then k fractions, then k more. Out: the product.
.equ MOST, 1000
a:      .space MOST
b:      .space MOST

        inx  x1                 ; k
        set  x2, a
        call read
        set  x2, b
        call read
        set  x2, a
        set  x3, b
        set  x4, 1              ; the step through b
        dot  r0, x2, x3, x1, x4
        norm r0, r0
        outf r0
        halt

; Reads x1 fractions to the addresses from x2 on.
read:   addi x5, x1, 0
        bz   x5, done
next:   inf  r0
        st   r0, [x2]
        addi x2, x2, 1
        loop x5, next
done:   ret
