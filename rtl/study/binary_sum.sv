// A product sum in plain binary: sum = (sum + a*b) mod 2^BITS in every clock, from registered
// operands. With OPERAND = BITS it does all that residue_sum does. Half of that is enough for
// operands of like size whose product does not wrap.
module binary_sum #(
    parameter int BITS = 18,
    parameter int OPERAND = BITS
) (
    input  logic               clock,
    input  logic               clear,
    input  logic [OPERAND-1:0] a,
    input  logic [OPERAND-1:0] b,
    output logic [   BITS-1:0] sum
);
  logic [OPERAND-1:0] x, y;

  always_ff @(posedge clock) begin
    x   <= a;
    y   <= b;
    sum <= clear ? '0 : sum + BITS'(x) * BITS'(y);
  end
endmodule
