// The residue processor: one digit unit for each modulus, a sequencer, the converters, and an
// AXI4-Lite host port. irq is high while a status bit that the host has enabled is set. The format
// comes from sunzi_cfg.sv and sunzi_tables.sv, which `sunzi rpu verilog` writes.
//
// The core's logic is in `always @*` blocks. Icarus 11 wakes every always_comb when any one is due,
// and then never leaves a clock in which two of them feed each other.
module sunzi_rpu (
    input logic aclk,
    input logic aresetn,

    input  logic [14:0] s_axi_awaddr,
    input  logic        s_axi_awvalid,
    output logic        s_axi_awready,
    input  logic [31:0] s_axi_wdata,
    input  logic [ 3:0] s_axi_wstrb,
    input  logic        s_axi_wvalid,
    output logic        s_axi_wready,
    output logic [ 1:0] s_axi_bresp,
    output logic        s_axi_bvalid,
    input  logic        s_axi_bready,
    input  logic [14:0] s_axi_araddr,
    input  logic        s_axi_arvalid,
    output logic        s_axi_arready,
    output logic [31:0] s_axi_rdata,
    output logic [ 1:0] s_axi_rresp,
    output logic        s_axi_rvalid,
    input  logic        s_axi_rready,

    output logic irq
);
  localparam int P = sunzi_cfg::DIGITS;
  localparam int Q = sunzi_cfg::DIGIT_BITS;

  logic clk, reset;
  assign clk   = aclk;
  assign reset = !aresetn;

  logic [31:0] host_word, limit, clocks, input_word, output_word, sum_word;
  logic [15:0] address, xd;
  logic [11:0] program_address;
  logic [7:0] code;
  logic [2:0] ending;
  logic [1:0] kind;
  logic write_program, start, issue, stop, running, finished;
  logic input_wanted, input_valid, output_offered, output_ready;
  assign output_word = kind == sunzi_cfg::KIND_COUNTER ? 32'(xd) : sum_word;
  sunzi_host host (.*);

  logic [31:0] next, instruction;
  logic next_is_outside, issuing, stack_full, stack_empty, advance, jump, push, pop;
  sunzi_fetch fetch (
      .write(write_program),
      .write_address(program_address),
      .target(instruction[sunzi_cfg::FIELD_N+:16]),
      .*
  );

  logic [$clog2(sunzi_cfg::DATA_WORDS)-1:0] first_address, second_address;
  logic execute, in_dot, less, greater, taken, bad_address, terms_left;
  sunzi_counters control (.input_word(input_word[15:0]), .*);

  logic [4:0] mode, own_mode;
  logic [sunzi_cfg::STEP_BITS-1:0] step;
  logic write, store, set_flags, take_whole, take_fraction, peeling;
  sunzi_sequencer sequencer (.start(start || issue), .*);

  logic [P*Q-1:0] peel, gather, radix;
  logic [Q:0] next_modulus;
  logic [Q-1:0] threshold;
  logic [sunzi_cfg::SUM_BITS-1:0] integer_place, fraction_place;
  sunzi_tables tables (.*);

  logic [P*Q-1:0] first, second, stored;
  sunzi_memory memory (.*);

  logic [P*Q-1:0] x, y;
  logic [Q-1:0] x_digit, y_digit, gathered_digit, binary_digit;
  logic round_up, round_down;
  for (genvar i = 0; i < P; i++) begin : unit
    sunzi_digit #(.INDEX(i)) lanes (
        .next_a(next[sunzi_cfg::FIELD_A+:4]),
        .next_b(next[sunzi_cfg::FIELD_B+:4]),
        .next_d(next[sunzi_cfg::FIELD_D+:4]),
        .write_d(instruction[sunzi_cfg::FIELD_D+:4]),
        .first(first[i*Q+:Q]),
        .second(second[i*Q+:Q]),
        .stored(stored[i*Q+:Q]),
        .peel(peel[i*Q+:Q]),
        .gather(gather[i*Q+:Q]),
        .radix(radix[i*Q+:Q]),
        .x(x[i*Q+:Q]),
        .y(y[i*Q+:Q]),
        .*
    );
  end

  sunzi_order order (.mode(own_mode), .*);

  sunzi_forward forward (.mode(own_mode), .word(input_word), .digit(binary_digit), .*);

  sunzi_reverse reverse (
      .fractional(instruction[sunzi_cfg::FIELD_OP+:6] == sunzi_cfg::OP_OUTF),
      .start(execute),
      .add(peeling),
      .shift(output_offered && output_ready),
      .digit(x_digit),
      .word(sum_word),
      .*
  );
endmodule
