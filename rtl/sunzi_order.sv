// Compares mixed-radix digits as they appear. They come lowest first, so the last difference decides.
// That gives the flags of a comparison, and the rounding of a normalisation.
module sunzi_order #(
    localparam int Q = sunzi_cfg::DIGIT_BITS
) (
    input  logic         clk,
    input  logic         reset,
    input  logic [  4:0] mode,
    input  logic         fractional_step,
    input  logic         set_flags,
    input  logic [Q-1:0] x_digit,
    input  logic [Q-1:0] y_digit,
    input  logic [Q-1:0] threshold,
    input  logic         odd,              // of the gathered result
    output logic [Q-1:0] digit,            // x_digit, one clock later
    output logic         less,
    output logic         greater,
    output logic         round_up,
    output logic         round_down
);
  logic [Q-1:0] other;
  logic counts, below, above, now_below, now_above;

  assign now_below = counts && digit != other ? digit < other : below;
  assign now_above = counts && digit != other ? digit > other : above;
  assign round_up = sunzi_cfg::ROUNDING_UP && above;
  assign round_down = sunzi_cfg::ROUNDING_TIES && !above && odd;

  logic both, peeling;
  assign both = mode == sunzi_cfg::MODE_PEEL_BOTH;
  assign peeling = both || mode == sunzi_cfg::MODE_PEEL_FIRST || mode == sunzi_cfg::MODE_PEEL_GATHER;

  always_ff @(posedge clk) begin
    digit  <= x_digit;
    other  <= both ? y_digit : threshold;
    counts <= both || (peeling && fractional_step);
    below  <= peeling && now_below;
    above  <= peeling && now_above;
    if (reset) {less, greater} <= 2'b00;
    else if (set_flags) {less, greater} <= {now_below, now_above};
  end
endmodule
