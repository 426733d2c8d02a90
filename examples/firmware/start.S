        .section .text.start
        .globl  _start
_start: li      sp, 16384
        la      t0, bss_start
        la      t1, bss_end
clear:  bgeu    t0, t1, run
        sw      zero, 0(t0)
        addi    t0, t0, 4
        j       clear
run:    call    main
        ebreak
