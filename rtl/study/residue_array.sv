// A multiply-add of residues: the engine's own cell for each digit. Nothing is reduced here, so the
// moduli do not appear. `first` comes with a sum's first operands.
module residue_array #(
    parameter int DIGITS = 18,
    parameter int BITS = 15,
    parameter int TERMS = 4096,
    parameter int SUM_BITS = 2 * BITS + $clog2(TERMS)
) (
    input  logic                       clk,
    input  logic                       first,
    input  logic [    DIGITS*BITS-1:0] a,
    input  logic [    DIGITS*BITS-1:0] b,
    output logic [DIGITS*SUM_BITS-1:0] sums
);
  logic [DIGITS*BITS-1:0] x, y;
  logic starting;

  always_ff @(posedge clk) {x, y, starting} <= {a, b, first};

  for (genvar i = 0; i < DIGITS; i++) begin : digit
    sunzi_engine_mac #(
        .BITS(BITS),
        .SUM_BITS(SUM_BITS)
    ) mac (
        .clk,
        .first(starting),
        .a(x[i*BITS+:BITS]),
        .b(y[i*BITS+:BITS]),
        .sum(sums[i*SUM_BITS+:SUM_BITS])
    );
  end
endmodule
