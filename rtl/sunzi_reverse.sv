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
  logic [BITS-1:0] place, sum;
  assign word = sum[BITS-1-:32];

  always_ff @(posedge clk) begin
    place <= fractional ? fraction_place : integer_place;
    if (start) sum <= fractional ? sunzi_cfg::FRACTION_START : sunzi_cfg::INTEGER_START;
    else if (add) sum <= sum + place * BITS'(digit);
    else if (shift) sum <= sum << 32;
  end
endmodule
