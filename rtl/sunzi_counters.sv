// The counters, their instructions, the branch conditions, and the addresses of data memory.
module sunzi_counters #(
    localparam int ADDRESS_BITS = $clog2(sunzi_cfg::DATA_WORDS)
) (
    input logic        clk,
    /* verilator lint_off UNUSED */
    input logic [31:0] instruction,
    /* verilator lint_on UNUSED */
    input logic        execute,      // the instruction's first clock, and no wait for the host
    input logic        in_dot,
    input logic [15:0] input_word,
    input logic        less,
    input logic        greater,

    output logic                    taken,
    output logic [            15:0] xd,
    output logic [ADDRESS_BITS-1:0] first_address,
    output logic [ADDRESS_BITS-1:0] second_address,
    output logic                    bad_address,
    output logic                    terms_left
);
  logic [5:0] op;
  logic [3:0] d, a, b, c, e;
  logic [15:0] n;
  assign op = instruction[sunzi_cfg::FIELD_OP+:6];
  assign d  = instruction[sunzi_cfg::FIELD_D+:4];
  assign a  = instruction[sunzi_cfg::FIELD_A+:4];
  assign b  = instruction[sunzi_cfg::FIELD_B+:4];
  assign c  = instruction[sunzi_cfg::FIELD_C+:4];
  assign e  = instruction[sunzi_cfg::FIELD_E+:4];
  assign n  = instruction[sunzi_cfg::FIELD_N+:16];

  logic [15:0] counters[16];  // x0 reads as 0
  initial for (int i = 0; i < 16; i++) counters[i] = 0;

  logic [15:0] xa, xb, xc, xe;
  assign xd = d == 0 ? 0 : counters[d];
  assign xa = a == 0 ? 0 : counters[a];
  assign xb = b == 0 ? 0 : counters[b];
  assign xc = c == 0 ? 0 : counters[c];
  assign xe = e == 0 ? 0 : counters[e];

  logic [15:0] value;
  logic writes;
  always @* begin
    writes = 1'b1;
    value  = n;
    case (op)
      sunzi_cfg::OP_SET: ;
      sunzi_cfg::OP_ADDI: value = xa + n;
      sunzi_cfg::OP_ADDX: value = xa + xb;
      sunzi_cfg::OP_SUBX: value = xa - xb;
      sunzi_cfg::OP_LOOP: value = xd - 1'b1;
      sunzi_cfg::OP_INX: value = input_word;
      default: writes = 1'b0;
    endcase

    case (op)
      sunzi_cfg::OP_LOOP: taken = xd != 1;
      sunzi_cfg::OP_BZ: taken = xd == 0;
      sunzi_cfg::OP_JMP: taken = 1'b1;
      sunzi_cfg::OP_BEQ: taken = !less && !greater;
      sunzi_cfg::OP_BNE: taken = less || greater;
      sunzi_cfg::OP_BLT: taken = less;
      sunzi_cfg::OP_BLE: taken = !greater;
      sunzi_cfg::OP_BGT: taken = greater;
      sunzi_cfg::OP_BGE: taken = !less;
      default: taken = 1'b0;
    endcase
  end

  logic [15:0] first, second, stride, terms, address;  // the first four belong to dot
  assign address = in_dot ? first : xa + n;
  assign first_address = address[ADDRESS_BITS-1:0];
  assign second_address = second[ADDRESS_BITS-1:0];
  assign bad_address = address[15:ADDRESS_BITS] != 0 || (in_dot && second[15:ADDRESS_BITS] != 0);
  assign terms_left = terms != 0;

  always @(posedge clk) if (execute && writes) counters[d] <= value;

  always_ff @(posedge clk) begin
    if (in_dot) {first, second, terms} <= {first + 1'b1, second + stride, terms - 1'b1};
    else {first, second, stride, terms} <= {xa, xb, xe, xc};
  end
endmodule
