// A product sum in residues: sum = (sum + a*b) mod M in every clock, from registered operands.
// Each digit is the processor's own multiply-add lane.
module residue_sum #(
    parameter int DIGITS = 2,
    parameter int WIDTH = 9,
    parameter logic [16*DIGITS-1:0] MODULI = {16'd511, 16'd512}  // the first lowest
) (
    input  logic                    clock,
    input  logic                    clear,
    input  logic [DIGITS*WIDTH-1:0] a,
    input  logic [DIGITS*WIDTH-1:0] b,
    output logic [DIGITS*WIDTH-1:0] sum
);
  logic [DIGITS*WIDTH-1:0] x, y, next;

  for (genvar i = 0; i < DIGITS; i++) begin : digit
    sunzi_mac #(
        .MODULUS(32'(MODULI[16*i+:16])),
        .WIDTH  (WIDTH)
    ) lane (
        .a(x[i*WIDTH+:WIDTH]),
        .b(y[i*WIDTH+:WIDTH]),
        .c(sum[i*WIDTH+:WIDTH]),
        .negate(1'b0),
        .result(next[i*WIDTH+:WIDTH])
    );
  end

  always_ff @(posedge clock) begin
    x   <= a;
    y   <= b;
    sum <= clear ? '0 : next;
  end
endmodule
