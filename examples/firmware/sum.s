; Reads a count and so many pairs of integers X, and writes the X of their product sum, rounded once.
        inx  x1
        clr  r0
term:   ini  r1
        ini  r2
        mac  r0, r1, r2
        loop x1, term
        norm r0, r0
        outi r0
        halt
