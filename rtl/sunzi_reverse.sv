// The binary side of the reverse converters. It sums each mixed-radix digit times its place value as
// the digits appear, and then shifts the sum out from the top, one word at a time.
module sunzi_reverse #(
    localparam int Q = sunzi_cfg::DIGIT_BITS,
    localparam int BITS = sunzi_cfg::SUM_BITS
) (
    input  logic            clk,
    input  logic            fractional,
    input  logic            start,
    input  logic            add,
    input  logic            shift,
    input  logic [   Q-1:0] digit,           // one clock after its step
    input  logic [BITS-1:0] integer_place,
    input  logic [BITS-1:0] fraction_place,
    output logic [    31:0] word
);
  localparam int LIMB = 18;  // a multiplier's width, and at least Q

  // A product waits one clock before it is added. The products of every other limb do not overlap,
  // so it is held as two numbers, and needs no carries.
  logic [BITS-1:0] place, even, odd, earlier, sum;
  logic [2*BITS-1:0] limbs;
  for (genvar i = 0; i * LIMB < BITS; i++) begin : limb
    localparam int LOW = i * LIMB;
    localparam int IN = BITS - LOW < LIMB ? BITS - LOW : LIMB;
    localparam int OUT = BITS - LOW < 2 * LIMB ? BITS - LOW : 2 * LIMB;
    logic [OUT-1:0] product;
    assign product = OUT'(place[LOW+:IN]) * OUT'(digit);
    assign limbs[(i&1)*BITS+LOW+:OUT] = product;
  end
  assign limbs[BITS+:LIMB] = 0;

  assign sum  = earlier + even + odd;
  assign word = sum[BITS-1-:32];

  always_ff @(posedge clk) begin
    place <= fractional ? fraction_place : integer_place;
    {odd, even} <= add ? limbs : 0;
    if (start) earlier <= fractional ? sunzi_cfg::FRACTION_START : sunzi_cfg::INTEGER_START;
    else earlier <= shift ? sum << 32 : sum;
  end
endmodule
