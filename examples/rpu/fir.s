; A causal FIR filter with zero initial state, each output rounded once.
; In: the number of taps k ≤ 512, the taps, the number of samples, the samples. Out: one for each.
taps:   .space 512
past:   .space 1024             ; each sample is stored twice, k apart, so that a window never wraps

        inx  x1                 ; k
        set  x2, taps
        addi x5, x1, 0
tap:    inf  r0
        st   r0, [x2]
        addi x2, x2, 1
        loop x5, tap

        inx  x6                 ; samples left
        bz   x6, done
        set  x2, taps
        set  x4, -1             ; from the newest sample backwards
lap:    set  x7, past
        addi x5, x1, 0
sample: inf  r0
        addx x3, x7, x1
        st   r0, [x7]
        st   r0, [x3]
        dot  r1, x2, x3, x1, x4
        norm r1, r1
        outf r1
        addi x6, x6, -1
        bz   x6, done
        addi x7, x7, 1
        loop x5, sample
        jmp  lap
done:   halt
