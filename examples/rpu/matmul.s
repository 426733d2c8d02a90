; The product of two n×n matrices, each entry rounded once. 1 ≤ n ≤ 45.
; In: n, then A and B, row by row. Out: A·B, row by row.
        inx  x1                 ; n
        set  x2, 0
        call read               ; A from address 0
        addi x7, x2, 0
        call read               ; B from x7

        set  x2, 0              ; the row of A
        addi x5, x1, 0
row:    addi x3, x7, 0          ; the column of B, whose step is n
        addi x6, x1, 0
entry:  dot  r0, x2, x3, x1, x1
        norm r0, r0
        outf r0
        addi x3, x3, 1
        loop x6, entry
        addx x2, x2, x1
        loop x5, row
        halt

; Reads n·n fractions to the addresses from x2 on.
read:   addi x5, x1, 0
line:   addi x6, x1, 0
next:   inf  r0
        st   r0, [x2]
        addi x2, x2, 1
        loop x6, next
        loop x5, line
        ret
