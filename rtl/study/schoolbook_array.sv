// A binary multiply-add with one multiplier for each pair of unsigned limbs. Sum i*LIMBS + j is
// that of a[i]*b[j], so no carry crosses a limb. `first` comes with a sum's first operands.
module schoolbook_array #(
    parameter int LIMBS = 8,
    parameter int ROWS = LIMBS,  // the limbs of `a`: fewer give a part of the array
    parameter int BITS = 16,
    parameter int TERMS = 4096,
    parameter int SUM_BITS = 2 * BITS + $clog2(TERMS)
) (
    input  logic                           clk,
    input  logic                           first,
    input  logic [          ROWS*BITS-1:0] a,
    input  logic [         LIMBS*BITS-1:0] b,
    output logic [ROWS*LIMBS*SUM_BITS-1:0] sums
);
  logic [ROWS*BITS-1:0] x;
  logic [LIMBS*BITS-1:0] y;
  logic starting;

  always_ff @(posedge clk) {x, y, starting} <= {a, b, first};

  for (genvar p = 0; p < ROWS * LIMBS; p++) begin : product
    limb_mac #(
        .BITS(BITS),
        .SUM_BITS(SUM_BITS)
    ) mac (
        .clk,
        .first(starting),
        .a(x[p/LIMBS*BITS+:BITS]),
        .b(y[p%LIMBS*BITS+:BITS]),
        .sum(sums[p*SUM_BITS+:SUM_BITS])
    );
  end
endmodule
