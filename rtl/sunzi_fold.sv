// What follows the multiplier in sunzi_mac, with one carry chain from end to end. The product is
// folded to two numbers, which are inverted to negate them. Every offset is added to those at once,
// and the result is the last sum that is not negative. The offsets must fall.
//
// Yosys takes a multiplier's output to be early, so it is told to minimise this depth by itself.
(* keep_hierarchy *)
module sunzi_fold #(
    parameter int MODULUS = 509,
    parameter int LOW = 8,  // bits of the product that need no table
    parameter int GROUPS = 2,  // of five bits, above those
    parameter int TRIALS = 4,
    parameter int SUM = 12,  // bits of an offset, with its sign
    localparam int BITS = $clog2(MODULUS)
) (
    input  logic [LOW+5*GROUPS-1:0] product,
    input  logic                    negate,
    input  logic [  TRIALS*SUM-1:0] offsets,
    output logic [        BITS-1:0] result
);
  // Two numbers whose sum is u + v + w.
  function automatic logic [2*SUM-1:0] carry_save(input logic [SUM-1:0] u, v, w);
    carry_save = {u ^ v ^ w, (u & v | u & w | v & w) << 1};
  endfunction

  logic [GROUPS*BITS-1:0] parts;
  sunzi_remainders #(.MODULUS(MODULUS), .LOW(LOW), .GROUPS(GROUPS))
      tables (.high(product[LOW+:5*GROUPS]), .parts);

  logic [SUM-1:0] sums, carries, u, v, trial;
  logic [TRIALS*BITS-1:0] choices;
  logic [TRIALS-1:0] negative;
  always @* begin
    {sums, carries} = {SUM'(product[LOW-1:0]), SUM'(parts[0+:BITS])};
    for (int g = 1; g < GROUPS; g++) {sums, carries} = carry_save(sums, carries, SUM'(parts[g*BITS+:BITS]));

    for (int k = 0; k < TRIALS; k++) begin
      {u, v} = carry_save(sums ^ {SUM{negate}}, carries ^ {SUM{negate}}, offsets[k*SUM+:SUM]);
      trial = u + v;
      {negative[k], choices[k*BITS+:BITS]} = {trial[SUM-1], trial[BITS-1:0]};
    end

    // The signs are in order, so a tree can choose.
    for (int span = 1; span < TRIALS; span = 2 * span) begin
      for (int k = span; k < TRIALS; k = k + 2 * span) begin
        if (!negative[k]) choices[(k-span)*BITS+:BITS] = choices[k*BITS+:BITS];
      end
    end
    result = choices[0+:BITS];
  end
endmodule
