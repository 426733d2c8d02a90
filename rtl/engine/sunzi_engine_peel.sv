// One step of mixed-radix conversion. A frame is the digits of one product sum, a slot for each,
// lowest first. This step adds multiples of those before its own to its unreduced sum, reduces that
// once, and puts the result in its slot. The frame leaves SLICE_CLOCKS later.
module sunzi_engine_peel #(
    parameter int INDEX = 0,
    parameter int SUM_BITS = 40,
    localparam int Q = sunzi_engine_cfg::DIGIT_BITS,
    localparam int SLOT_BITS = sunzi_engine_cfg::SLOT_BITS
) (
    input  logic                 clk,
    input  logic [SLOT_BITS-1:0] slot,        // all ones between frames
    input  logic [        Q-1:0] digit,
    output logic                 take,
    input  logic [ SUM_BITS-1:0] held,
    output logic [SLOT_BITS-1:0] next_slot,
    output logic [        Q-1:0] next_digit
);
  localparam int MODULUS = 32'(sunzi_engine_cfg::MODULI[16*INDEX+:16]);
  localparam int BITS = $clog2(MODULUS);
  localparam int CLOCKS = sunzi_engine_cfg::SLICE_CLOCKS;

  logic [BITS-1:0] factor, y, own;
  sunzi_engine_rom #(
      .TABLE(sunzi_engine_cfg::PEEL_TABLES + INDEX),
      .ADDRESS_BITS(SLOT_BITS),
      .BITS(BITS)
  ) factors (.address(slot), .value(factor));

  logic [Q-1:0] x, passing;
  logic [Q+BITS-1:0] product;
  logic [SUM_BITS-1:0] sum;
  (* keep *) always_ff @(posedge clk) x <= digit;
  always_ff @(posedge clk) begin
    take <= slot == 0;
    y <= factor;
    product <= x * y;
    sum <= take ? held : sum + SUM_BITS'(product);
  end
  sunzi_engine_reduce #(.MODULUS(MODULUS), .WIDE(SUM_BITS)) reduce (.clk, .value(sum), .digit(own));

  logic mine;
  sunzi_engine_delay #(.BITS(SLOT_BITS), .CLOCKS(CLOCKS)) slots (.clk, .in(slot), .out(next_slot));
  sunzi_engine_delay #(.BITS(Q + 1), .CLOCKS(CLOCKS - 1)) digits (
      .clk, .in({slot == SLOT_BITS'(INDEX), digit}), .out({mine, passing}));
  always_ff @(posedge clk) next_digit <= mine ? Q'(own) : passing;
endmodule
