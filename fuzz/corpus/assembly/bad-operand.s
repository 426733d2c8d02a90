x: add r1, r99,
