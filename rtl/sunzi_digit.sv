// One modulus: its digit of the registers, which are 0 at power-up, and two multiply-add lanes.
// Lane x does the arithmetic. Lane y converts the second operand of a comparison, or gathers the
// whole digits during normalisation.
//
// The lanes' operands are registers. `mode` selects them one clock before the lanes compute. A
// mixed-radix digit has one register for all units instead, and is ORed into an operand of 0, so
// that no path runs between two distant units.
module sunzi_digit #(
    parameter int INDEX = 0,
    localparam int Q = sunzi_cfg::DIGIT_BITS
) (
    input logic       clk,
    input logic [4:0] mode,

    // The registers that the next instruction reads, and the one that x is written to.
    input logic [3:0] next_a,
    input logic [3:0] next_b,
    input logic [3:0] next_d,
    input logic       write,
    input logic [3:0] write_d,

    // This unit's digits of the words of data memory.
    input  logic [Q-1:0] first,
    input  logic [Q-1:0] second,
    output logic [Q-1:0] stored,

    // The same for all units: the last step's mixed-radix digits, and a digit from the converter.
    input logic [Q-1:0] x_digit,
    input logic [Q-1:0] y_digit,
    input logic [Q-1:0] gathered_digit,
    input logic [Q-1:0] binary_digit,
    input logic         round_up,
    input logic         round_down,

    // This unit's constants for the step.
    input logic [Q-1:0] peel,
    input logic [Q-1:0] gather,
    input logic [Q-1:0] radix,

    output logic [Q-1:0] x,
    output logic [Q-1:0] y
);
  localparam int MODULUS = 32'(sunzi_cfg::MODULI[16*INDEX+:16]);
  localparam logic [Q-1:0] WEIGHT = sunzi_cfg::WEIGHTS[16*INDEX+:Q];
  localparam logic [Q-1:0] OFFSET = sunzi_cfg::OFFSETS[16*INDEX+:Q];
  localparam logic [Q-1:0] GATHER_START = sunzi_cfg::GATHER_STARTS[16*INDEX+:Q];
  localparam logic [Q-1:0] CHUNK_POWER = sunzi_cfg::CHUNK_POWERS[16*INDEX+:Q];
  localparam int C_LIMIT = MODULUS > sunzi_cfg::BINARY_LIMIT ? MODULUS : sunzi_cfg::BINARY_LIMIT;
  localparam logic [Q-1:0] ZERO = 0, ONE = 1;

  logic [Q-1:0] registers[16];
  logic [Q-1:0] ra, rb, rd;
  initial for (int i = 0; i < 16; i++) registers[i] = 0;
  always @(posedge clk) if (write) registers[write_d] <= x;
  assign ra = write && write_d == next_a ? x : registers[next_a];
  assign rb = write && write_d == next_b ? x : registers[next_b];
  assign rd = write && write_d == next_d ? x : registers[next_d];

  logic [Q-1:0] xa, xb, xc, ya, yb, yc;
  assign stored = xc;

  logic negate;
  always_ff @(posedge clk) begin
    case (mode)
      sunzi_cfg::MODE_CLEAR: {xa, xb, xc} <= {ra, ZERO, ZERO};
      sunzi_cfg::MODE_MOVE: {xa, xb, xc} <= {ra, ONE, ZERO};
      sunzi_cfg::MODE_NEGATE: {xa, xb, xc} <= {ra, ONE, ZERO};
      sunzi_cfg::MODE_ADD, sunzi_cfg::MODE_SUBTRACT: {xa, xb, xc} <= {rb, ONE, ra};
      sunzi_cfg::MODE_MULTIPLY: {xa, xb, xc} <= {ra, rb, ZERO};
      sunzi_cfg::MODE_MAC, sunzi_cfg::MODE_MSUB: {xa, xb, xc} <= {ra, rb, rd};
      sunzi_cfg::MODE_STORE: {xa, xb, xc} <= {ra, ZERO, rd};
      sunzi_cfg::MODE_LOAD: {xa, xb, xc} <= {first, ONE, ZERO};
      sunzi_cfg::MODE_DOT: {xa, xb, xc} <= {first, second, x};
      sunzi_cfg::MODE_WEIGH: {xa, xb, xc} <= {ra, WEIGHT, OFFSET};
      sunzi_cfg::MODE_WEIGH_UNSIGNED: {xa, xb, xc} <= {ra, WEIGHT, ZERO};
      sunzi_cfg::MODE_WEIGH_PRODUCT: {xa, xb, xc} <= {x, WEIGHT, OFFSET};
      sunzi_cfg::MODE_PEEL_BOTH, sunzi_cfg::MODE_PEEL_FIRST, sunzi_cfg::MODE_PEEL_GATHER:
      {xa, xb, xc} <= {ZERO, peel, x};
      sunzi_cfg::MODE_ROUND: {xa, xb, xc} <= {Q'(round_up || round_down), ONE, y};
      sunzi_cfg::MODE_SIGN: {xa, xb, xc} <= {binary_digit, ONE, ZERO};
      sunzi_cfg::MODE_CHUNK: {xa, xb, xc} <= {x, CHUNK_POWER, binary_digit};
      sunzi_cfg::MODE_RADIX: {xa, xb, xc} <= {x, radix, binary_digit};
      sunzi_cfg::MODE_INCREMENT: {xa, xb, xc} <= {x, ONE, binary_digit};
      default: {xa, xb, xc} <= {ra, ZERO, x};
    endcase

    case (mode)
      sunzi_cfg::MODE_NEGATE, sunzi_cfg::MODE_SUBTRACT, sunzi_cfg::MODE_MSUB, sunzi_cfg::MODE_SIGN:
      negate <= 1'b1;
      sunzi_cfg::MODE_ROUND: negate <= sunzi_cfg::ROUNDING_TIES;
      default: negate <= 1'b0;
    endcase

    case (mode)
      sunzi_cfg::MODE_WEIGH: {ya, yb, yc} <= {rb, WEIGHT, OFFSET};
      sunzi_cfg::MODE_WEIGH_UNSIGNED: {ya, yb, yc} <= {rb, WEIGHT, ZERO};
      sunzi_cfg::MODE_PEEL_BOTH: {ya, yb, yc} <= {ZERO, peel, y};
      sunzi_cfg::MODE_PEEL_FIRST: {ya, yb, yc} <= {ZERO, gather, GATHER_START};
      default: {ya, yb, yc} <= {ZERO, gather, y};
    endcase
  end

  sunzi_mac #(.MODULUS(MODULUS), .WIDTH(Q), .C_LIMIT(C_LIMIT))
      lane_x (.a(xa | x_digit), .b(xb), .c(xc), .negate, .result(x));
  sunzi_mac #(.MODULUS(MODULUS), .WIDTH(Q), .C_LIMIT(MODULUS))
      lane_y (.a(ya | y_digit | gathered_digit), .b(yb), .c(yc), .negate(1'b0), .result(y));
endmodule
