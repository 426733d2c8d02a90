// Sums products of unsigned limbs on one DSP block. Up to the block's 18 bits this is the engine's
// own cell. One or two bits more are multiplied in logic, which takes one more clock.
module limb_mac #(
    parameter int BITS = 19,
    parameter int SUM_BITS = 50
) (
    input  logic                clk,
    input  logic                first,
    input  logic [    BITS-1:0] a,
    input  logic [    BITS-1:0] b,
    output logic [SUM_BITS-1:0] sum
);
  localparam int BLOCK = 18;

  if (BITS <= BLOCK) begin : narrow
    sunzi_engine_mac #(
        .BITS(BITS),
        .SUM_BITS(SUM_BITS)
    ) mac (
        .*
    );
  end else begin : wide
    // With a = a1*2^18 + a0, and b alike: a*b = a0*b0 + (a1*b + b1*a0)*2^18.
    localparam int UPPER = 2 * BITS - BLOCK;
    logic [1:0] a1, b1;
    logic [UPPER-1:0] a0, whole_b, left, right, upper;
    logic [BLOCK-1:0] x, y;
    logic [2*BLOCK-1:0] lower;
    logic [2*BITS-1:0] product;
    logic [2:0] starting;

    assign a1 = 2'(a[BITS-1:BLOCK]);
    assign b1 = 2'(b[BITS-1:BLOCK]);
    assign a0 = UPPER'(a[BLOCK-1:0]);
    assign whole_b = UPPER'(b);

    // The multiplier keeps registers of its own, as in the engine's cell.
    (* keep *) always_ff @(posedge clk)
      {x, y, starting} <= {a[BLOCK-1:0], b[BLOCK-1:0], starting[1:0], first};

    always_ff @(posedge clk) begin
      left <= (a1[0] ? whole_b : '0) + (a1[1] ? whole_b << 1 : '0);
      right <= (b1[0] ? a0 : '0) + (b1[1] ? a0 << 1 : '0);
      lower <= x * y;
      upper <= left + right;
      product <= {upper + UPPER'(lower[2*BLOCK-1:BLOCK]), lower[BLOCK-1:0]};
      sum <= (starting[2] ? '0 : sum) + SUM_BITS'(product);
    end
  end
endmodule
