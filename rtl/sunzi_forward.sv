// The binary side of the forward converters. It hands the digit units one small digit a clock, for
// Horner's rule: the sign, the whole words in chunks, the fraction's digits, and a rounding bit.
module sunzi_forward #(
    localparam int Q = sunzi_cfg::DIGIT_BITS,
    localparam int CHUNK = sunzi_cfg::CHUNK_BITS,
    localparam int BITS = 32 * sunzi_cfg::FRACTION_WORDS
) (
    input  logic         clk,
    input  logic [  4:0] mode,
    input  logic [ 31:0] word,
    input  logic         take_whole,
    input  logic         take_fraction,
    input  logic [  Q:0] next_modulus,   // of the step after this
    output logic [Q-1:0] digit
);
  logic [31:0] whole;
  logic [BITS-1:0] fraction;
  logic [Q:0] modulus;
  logic odd;  // the parity of the number so far

  // Multiplying by each fractional modulus in turn brings floor(fraction * F) above the point.
  logic [Q+BITS-1:0] product;
  assign product = (Q + BITS)'(fraction) * (Q + BITS)'(modulus);

  always @* begin
    case (mode)
      sunzi_cfg::MODE_SIGN: digit = Q'(word[31]);
      sunzi_cfg::MODE_CHUNK: digit = Q'(whole[31-:CHUNK]);
      sunzi_cfg::MODE_RADIX: digit = product[BITS+:Q];
      default: digit = Q'(fraction[BITS-1] && (odd || fraction[BITS-2:0] != 0));
    endcase
  end

  always_ff @(posedge clk) begin
    modulus <= mode == sunzi_cfg::MODE_RADIX ? next_modulus : sunzi_cfg::MODULI[0+:Q+1];
    if (take_whole) begin
      whole <= word;
      odd   <= word[0];
    end
    if (take_fraction) fraction <= (fraction << 32) | BITS'(word);
    if (mode == sunzi_cfg::MODE_CHUNK) whole <= whole << CHUNK;
    if (mode == sunzi_cfg::MODE_RADIX) begin
      fraction <= product[BITS-1:0];
      odd <= (odd && modulus[0]) ^ product[BITS];
    end
  end
endmodule
