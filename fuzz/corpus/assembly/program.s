.equ N, 0x3
t: .fixed 1/3, -2
.integer N
.space N + 1
a: lf r1, 1.5 ; c
 ld r2, [t + x1 - 1]
 dot r0, x1, x2, x3, x4
 loop x1, a
 call fdiv
 .word 7
 fail 3
