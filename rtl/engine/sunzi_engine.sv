// The matrix engine: binary words in, product sums in residues, binary words out. Its format and
// sizes come from sunzi_engine_cfg.sv and sunzi_engine_rom.sv, which `sunzi rpu verilog` writes.
//
// Each modulus has a slice, which talks only to the next, and works SLICE_CLOCKS after the one
// before it. That is just the time that its mixed-radix digit needs, so no signal is broadcast.
module sunzi_engine (
    input logic aclk,
    input logic aresetn,

    input  logic [ 5:0] s_axi_awaddr,
    input  logic        s_axi_awvalid,
    output logic        s_axi_awready,
    input  logic [31:0] s_axi_wdata,
    input  logic [ 3:0] s_axi_wstrb,
    input  logic        s_axi_wvalid,
    output logic        s_axi_wready,
    output logic [ 1:0] s_axi_bresp,
    output logic        s_axi_bvalid,
    input  logic        s_axi_bready,
    input  logic [ 5:0] s_axi_araddr,
    input  logic        s_axi_arvalid,
    output logic        s_axi_arready,
    output logic [31:0] s_axi_rdata,
    output logic [ 1:0] s_axi_rresp,
    output logic        s_axi_rvalid,
    input  logic        s_axi_rready,

    input  logic [31:0] s_axis_tdata,
    input  logic        s_axis_tvalid,
    output logic        s_axis_tready,

    output logic [31:0] m_axis_tdata,
    output logic        m_axis_tuser,   // this entry has overflowed
    output logic        m_axis_tlast,   // the job's last word
    output logic        m_axis_tvalid,
    input  logic        m_axis_tready,

    output logic irq
);
  localparam int P = sunzi_engine_cfg::DIGITS;
  localparam int Q = sunzi_engine_cfg::DIGIT_BITS;
  localparam int LANES = sunzi_engine_cfg::LANES;
  localparam int SLOT_BITS = sunzi_engine_cfg::SLOT_BITS;
  localparam int CHUNK_BITS = sunzi_engine_cfg::CHUNK_BITS;
  localparam int CLOCKS = sunzi_engine_cfg::SLICE_CLOCKS;

  logic clk;
  assign clk = aclk;

  logic [15:0] rows, inner, columns;
  logic clear, start, too_large, row_stored, row_done, word_sent, overflowed, finished;
  sunzi_engine_control control (.reset(!aresetn), .*);

  // What enters slice i, and for i = P what leaves the last.
  for (genvar i = 0; i <= P; i++) begin : at
    // verilator lint_off UNUSED
    logic [15:0] chunk;
    logic [CHUNK_BITS-1:0] place;
    logic [LANES:0] store;
    logic lowest, of_a, line_end, restart, reading, first, last, new_row, closing;
    // verilator lint_on UNUSED
    logic [SLOT_BITS-1:0] slot;
    logic [Q-1:0] digit;
  end

  sunzi_engine_load load (
      .chunk(at[0].chunk), .place(at[0].place), .lowest(at[0].lowest), .of_a(at[0].of_a),
      .store(at[0].store), .line_end(at[0].line_end), .*);
  sunzi_engine_issue issue (
      .reading(at[0].reading), .first(at[0].first), .last(at[0].last), .new_row(at[0].new_row),
      .slot(at[0].slot), .closing(at[0].closing), .*);
  assign at[0].restart = start;
  assign at[0].digit = 0;
  always_ff @(posedge clk) row_stored <= at[1].store[LANES] && at[1].line_end;

  for (genvar i = 0; i < P; i++) begin : slice
    localparam int BITS = $clog2(sunzi_engine_cfg::MODULI[16*i+:16]);
    localparam int SUM_BITS = Q + BITS + $clog2(sunzi_engine_cfg::TERMS + P + 1);

    sunzi_engine_delay #(.BITS(26 + CHUNK_BITS + LANES), .CLOCKS(CLOCKS)) onward (
        .clk,
        .in({at[i].chunk, at[i].place, at[i].store, at[i].lowest, at[i].of_a, at[i].line_end,
             at[i].restart, at[i].reading, at[i].first, at[i].last, at[i].new_row, at[i].closing}),
        .out({at[i+1].chunk, at[i+1].place, at[i+1].store, at[i+1].lowest, at[i+1].of_a, at[i+1].line_end,
              at[i+1].restart, at[i+1].reading, at[i+1].first, at[i+1].last, at[i+1].new_row, at[i+1].closing})
    );

    logic [BITS-1:0] digit;
    logic [SUM_BITS-1:0] held;
    logic take;
    sunzi_engine_forward #(.INDEX(i)) forward (
        .clk, .chunk(at[i].chunk), .place(at[i].place), .lowest(at[i].lowest), .of_a(at[i].of_a), .digit);
    sunzi_engine_lanes #(
        .BITS(BITS),
        .SUM_BITS(SUM_BITS),
        .START(SUM_BITS'(sunzi_engine_cfg::OFFSETS[16*i+:BITS]))
    ) lanes (
        .clk, .restart(at[i+1].restart), .digit, .store(at[i+1].store), .line_end(at[i+1].line_end),
        .reading(at[i].reading), .first(at[i].first), .last(at[i].last), .new_row(at[i].new_row),
        .take, .held);
    sunzi_engine_peel #(.INDEX(i), .SUM_BITS(SUM_BITS)) peel (
        .clk, .slot(at[i].slot), .digit(at[i].digit), .take, .held,
        .next_slot(at[i+1].slot), .next_digit(at[i+1].digit));
  end

  logic [31:0] word;
  logic push, overflow, last;
  sunzi_engine_reverse reverse (.slot(at[P].slot), .digit(at[P].digit), .closing(at[P].closing), .*);

  // The queue lies at the other end of the slices from the control.
  logic far_clear, sent;
  always_ff @(posedge clk) far_clear <= clear;
  sunzi_engine_queue queue (
      .clk, .clear(far_clear), .push, .pushed({overflow, last, word}),
      .data({m_axis_tuser, m_axis_tlast, m_axis_tdata}), .valid(m_axis_tvalid), .ready(m_axis_tready));
  assign sent = m_axis_tvalid && m_axis_tready;
  sunzi_engine_delay #(.BITS(3), .CLOCKS(2)) back (
      .clk, .in({sent, sent && m_axis_tuser, sent && m_axis_tlast}), .out({word_sent, overflowed, finished}));
endmodule
