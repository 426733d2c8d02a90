// Takes each step's mixed-radix digits from the units, and compares them as they appear. They come
// lowest first, so the last difference decides. That gives the flags of a comparison, and the
// rounding of a normalisation.
module sunzi_order #(
    localparam int P = sunzi_cfg::DIGITS,
    localparam int Q = sunzi_cfg::DIGIT_BITS
) (
    input logic                            clk,
    input logic                            reset,
    input logic [                     4:0] mode,
    input logic [sunzi_cfg::STEP_BITS-1:0] step,
    input logic                            set_flags,
    input logic [                 P*Q-1:0] x,
    input logic [                 P*Q-1:0] y,
    input logic [                   Q-1:0] threshold,

    // One clock after their step, and otherwise 0.
    output logic [Q-1:0] x_digit,
    output logic [Q-1:0] y_digit,        // in a comparison
    output logic [Q-1:0] gathered_digit, // x_digit, but not in a comparison

    output logic less,
    output logic greater,
    output logic round_up,
    output logic round_down
);
  logic both, gathering, peeling;
  assign both = mode == sunzi_cfg::MODE_PEEL_BOTH;
  assign gathering = mode == sunzi_cfg::MODE_PEEL_FIRST || mode == sunzi_cfg::MODE_PEEL_GATHER;
  assign peeling = both || gathering;

  // Mixed-radix digit i is what unit i holds after the i steps before it.
  logic [P-1:0] chosen;
  logic [Q-1:0] next_x_digit, next_y_digit;
  assign chosen = P'(1) << step;
  sunzi_select of_x (.digits(x), .chosen, .digit(next_x_digit));
  sunzi_select of_y (.digits(y), .chosen, .digit(next_y_digit));

  logic [Q-1:0] last_threshold, other;
  logic counts, below, above, now_below, now_above;
  assign other = y_digit | last_threshold;
  assign now_below = counts && x_digit != other ? x_digit < other : below;
  assign now_above = counts && x_digit != other ? x_digit > other : above;
  assign round_up = sunzi_cfg::ROUNDING_UP && above;
  assign round_down = sunzi_cfg::ROUNDING_TIES && !above && y[sunzi_cfg::EVEN_DIGIT*Q];

  always_ff @(posedge clk) begin
    x_digit <= peeling ? next_x_digit : 0;
    y_digit <= both ? next_y_digit : 0;
    gathered_digit <= gathering ? next_x_digit : 0;
    last_threshold <= gathering ? threshold : 0;
    counts <= both || (gathering && $signed(32'(step)) < sunzi_cfg::FRACTION_DIGITS);
    below <= peeling && now_below;
    above <= peeling && now_above;
    if (reset) {less, greater} <= 2'b00;
    else if (set_flags) {less, greater} <= {now_below, now_above};
  end
endmodule
