// From the mixed-radix digits of a product sum plus floor(M/2) to the rounded result, in binary.
// The fractional digits decide the rounding. The whole ones are summed times their place values, in
// limbs of 16 bits that carry as they leave. A guard digit that is not 0 is an overflow.
module sunzi_engine_reverse #(
    localparam int Q = sunzi_engine_cfg::DIGIT_BITS,
    localparam int SLOT_BITS = sunzi_engine_cfg::SLOT_BITS
) (
    input  logic                 clk,
    input  logic [SLOT_BITS-1:0] slot,
    input  logic [        Q-1:0] digit,
    input  logic                 closing,  // the job's last frame
    output logic                 push,     // from seven clocks after the last slot, every other one
    output logic [         31:0] word,
    output logic                 overflow,
    output logic                 last
);
  localparam int LIMBS = 2 * sunzi_engine_cfg::RESULT_WORDS;
  localparam int SUM_BITS = 32 + SLOT_BITS;

  logic [LIMBS*SUM_BITS-1:0] sums, limbs;
  for (genvar l = 0; l < LIMBS; l++) begin : limb
    logic [SLOT_BITS-1:0] own_slot;
    logic [Q-1:0] own_digit;
    logic [15:0] place;
    (* keep *) always_ff @(posedge clk) {own_slot, own_digit} <= {slot, digit};
    sunzi_engine_rom #(
        .TABLE(sunzi_engine_cfg::PLACE_TABLES + l),
        .ADDRESS_BITS(SLOT_BITS),
        .BITS(16)
    ) places (.address(own_slot), .value(place));
    sunzi_engine_mac #(
        .BITS(16),
        .SUM_BITS(SUM_BITS),
        .START(SUM_BITS'(sunzi_engine_cfg::RESULT_START[16*l+:16]))
    ) mac (.clk, .first(own_slot == 0), .a(16'(own_digit)), .b(place), .sum(sums[l*SUM_BITS+:SUM_BITS]));
  end

  logic [Q-1:0] half, seen, compared;
  sunzi_engine_rom #(
      .TABLE(sunzi_engine_cfg::THRESHOLD_TABLE),
      .ADDRESS_BITS(SLOT_BITS),
      .BITS(Q)
  ) thresholds (.address(slot), .value(half));

  // The digits come lowest first, so the last that differs from the threshold's decides.
  logic opening, fractional, guard, differs, greater, nonzero, above, wrapped;
  sunzi_engine_delay #(.BITS(3), .CLOCKS(2)) kinds (
      .clk,
      .in({slot == 0, $signed(32'(slot)) < sunzi_engine_cfg::FRACTION_DIGITS, 32'(slot) >= sunzi_engine_cfg::FORMAT_DIGITS}),
      .out({opening, fractional, guard})
  );
  logic was_above, was_wrapped, whole, ending;
  sunzi_engine_delay #(.BITS(2), .CLOCKS(4)) ends (
      .clk, .in({32'(slot) == sunzi_engine_cfg::DIGITS - 1, closing}), .out({whole, ending}));
  always_ff @(posedge clk) begin
    {seen, compared} <= {digit, half};
    {differs, greater, nonzero} <= {seen != compared, seen > compared, seen != 0};
    above <= fractional && differs ? greater : above && !opening;
    wrapped <= (guard && nonzero) || (wrapped && !opening);
    {was_above, was_wrapped} <= {above, wrapped};
  end

  logic [LIMBS-1:0] leaving;  // a bit for each limb that is left
  logic [SUM_BITS-17:0] carry;
  logic [SUM_BITS-1:0] total;
  logic tie, upper, flagged, closes;
  assign total = limbs[SUM_BITS-1:0] + SUM_BITS'(carry);
  always_ff @(posedge clk) begin
    limbs <= whole ? sums : limbs >> SUM_BITS;
    leaving <= whole ? '1 : leaving >> 1;
    carry <= whole ? (SUM_BITS - 16)'(sunzi_engine_cfg::ROUNDING_UP && was_above) : total[SUM_BITS-1:16];
    tie <= whole && sunzi_engine_cfg::ROUNDING_TIES && !was_above;
    upper <= !whole && !upper;
    if (whole) {flagged, closes} <= {was_wrapped, ending};

    word <= {total[15:1], total[0] && !tie, word[31:16]};
    {push, overflow, last} <= {leaving[0] && upper, flagged, closes && !leaving[1]};
  end
endmodule
