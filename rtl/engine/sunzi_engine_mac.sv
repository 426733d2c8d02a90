// One digit of one lane: sums products without reducing them. `first` comes with a sum's first
// operands, and three clocks after its last ones the sum is whole, for one clock.
module sunzi_engine_mac #(
    parameter int BITS = 15,
    parameter int SUM_BITS = 42,
    parameter logic [SUM_BITS-1:0] START = 0
) (
    input  logic                clk,
    input  logic                first,
    input  logic [    BITS-1:0] a,
    input  logic [    BITS-1:0] b,
    output logic [SUM_BITS-1:0] sum
);
  logic [BITS-1:0] x, y;
  logic [2*BITS-1:0] product;
  logic [1:0] starting;

  // Each multiplier keeps registers of its own, which can be placed beside it.
  (* keep *) always_ff @(posedge clk) {x, y, starting} <= {a, b, starting[0], first};

  always_ff @(posedge clk) begin
    product <= x * y;
    sum <= (starting[1] ? START : sum) + SUM_BITS'(product);
  end
endmodule
