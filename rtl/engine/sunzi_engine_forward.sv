// One digit of the forward converter: sums each 16 bits of an operand times their weight, and
// reduces that once. The digit comes SLICE_CLOCKS after the last chunk.
//
// The operand's sign bit comes inverted, and the sum starts from what that adds. The weights for A
// include the factor that mixed-radix conversion needs, so no product sum is multiplied by it.
module sunzi_engine_forward #(
    parameter int INDEX = 0,
    localparam int MODULUS = 32'(sunzi_engine_cfg::MODULI[16*INDEX+:16]),
    localparam int BITS = $clog2(MODULUS)
) (
    input  logic                                    clk,
    input  logic [                            15:0] chunk,   // 0 while there is none
    input  logic [sunzi_engine_cfg::CHUNK_BITS-1:0] place,
    input  logic                                    lowest,
    input  logic                                    of_a,
    output logic [                        BITS-1:0] digit
);
  localparam int WIDE = 16 + BITS + $clog2(2 * sunzi_engine_cfg::OPERAND_WORDS + 1);
  localparam logic [WIDE-1:0] A_START = WIDE'(sunzi_engine_cfg::A_STARTS[16*INDEX+:16]);
  localparam logic [WIDE-1:0] B_START = WIDE'(sunzi_engine_cfg::B_STARTS[16*INDEX+:16]);

  logic [BITS-1:0] weight, y;
  sunzi_engine_rom #(
      .TABLE(sunzi_engine_cfg::WEIGHT_TABLES + INDEX),
      .ADDRESS_BITS(sunzi_engine_cfg::CHUNK_BITS + 1),
      .BITS(BITS)
  ) weights (.address({place, of_a}), .value(weight));

  logic starting, starting_a;
  sunzi_engine_delay #(.BITS(2), .CLOCKS(2)) flags (.clk, .in({lowest, of_a}), .out({starting, starting_a}));

  logic [15:0] x;
  logic [BITS+15:0] product;
  logic [WIDE-1:0] sum;
  (* keep *) always_ff @(posedge clk) x <= chunk;
  always_ff @(posedge clk) begin
    y <= weight;
    product <= x * y;
    sum <= (!starting ? sum : starting_a ? A_START : B_START) + WIDE'(product);
  end

  sunzi_engine_reduce #(.MODULUS(MODULUS), .WIDE(WIDE)) reduce (.clk, .value(sum), .digit);
endmodule
