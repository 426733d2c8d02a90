// The AXI4-Lite port and its registers. Only whole words are written. An access that makes no sense
// in the current state is answered with SLVERR and has no effect.
module sunzi_host (
    input logic clk,
    input logic reset,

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
    output logic        irq,

    // Commands, which come with host_word.
    output logic [31:0] host_word,
    output logic [11:0] program_address,
    output logic        write_program,
    output logic        start,
    output logic        issue,
    output logic        stop,
    output logic [31:0] limit,

    // One word of buffer in each direction.
    input  logic        input_wanted,
    output logic        input_valid,
    output logic [31:0] input_word,
    input  logic        output_offered,
    output logic        output_ready,
    input  logic [31:0] output_word,
    input  logic [ 1:0] kind,

    input logic        running,
    input logic        finished,
    input logic [ 2:0] ending,
    input logic [ 7:0] code,
    input logic [31:0] clocks,
    input logic [15:0] address
);
  localparam logic [1:0] OKAY = 0, SLVERR = 2;

  // A write is carried out once its address and its data have both arrived.
  logic [14:0] write_address;
  logic have_address, have_data, whole_word, writing, allowed, accepted;
  assign s_axi_awready = !have_address;
  assign s_axi_wready = !have_data;
  assign writing = !reset && have_address && have_data && !s_axi_bvalid;
  assign accepted = writing && whole_word && allowed;

  logic wants_input, has_output, to_program;
  assign wants_input = input_wanted && !input_valid;
  assign output_ready = !has_output;
  assign to_program = write_address >= sunzi_cfg::PORT_PROGRAM && write_address[1:0] == 0;
  assign program_address = write_address[13:2];

  always @* begin
    case (write_address)
      sunzi_cfg::PORT_START, sunzi_cfg::PORT_ISSUE: allowed = !running;
      sunzi_cfg::PORT_INPUT: allowed = wants_input;
      sunzi_cfg::PORT_STATUS, sunzi_cfg::PORT_LIMIT, sunzi_cfg::PORT_STOP, sunzi_cfg::PORT_INTERRUPTS:
      allowed = 1'b1;
      default: allowed = to_program && !running;
    endcase
  end

  assign write_program = accepted && to_program;
  assign start = accepted && write_address == sunzi_cfg::PORT_START;
  assign issue = accepted && write_address == sunzi_cfg::PORT_ISSUE;
  assign stop = accepted && write_address == sunzi_cfg::PORT_STOP;

  logic [31:0] status, interrupts, sent_word, value;
  logic [1:0] sent_kind;
  logic done, reading, readable;
  assign irq = (status & interrupts) != 0;
  assign s_axi_arready = !s_axi_rvalid;
  assign reading = s_axi_arvalid && s_axi_arready;

  always @* begin
    status = 0;
    status[sunzi_cfg::STATUS_RUNNING] = running;
    status[sunzi_cfg::STATUS_WANTS_INPUT] = wants_input;
    status[sunzi_cfg::STATUS_HAS_OUTPUT] = has_output;
    status[sunzi_cfg::STATUS_DONE] = done;
    status[sunzi_cfg::STATUS_INPUT_KIND+:2] = wants_input ? kind : sunzi_cfg::KIND_INTEGER;
    status[sunzi_cfg::STATUS_OUTPUT_KIND+:2] = sent_kind;
    status[sunzi_cfg::STATUS_ENDING+:3] = ending;
    status[sunzi_cfg::STATUS_CODE+:8] = code;

    readable = 1'b1;
    case (s_axi_araddr)
      sunzi_cfg::PORT_VERSION: value = sunzi_cfg::CORE_VERSION;
      sunzi_cfg::PORT_FORMAT: value = sunzi_cfg::CORE_FORMAT;
      sunzi_cfg::PORT_STATUS: value = status;
      sunzi_cfg::PORT_OUTPUT: {readable, value} = {has_output, sent_word};
      sunzi_cfg::PORT_CLOCKS: value = clocks;
      sunzi_cfg::PORT_LIMIT: value = limit;
      sunzi_cfg::PORT_ADDRESS: value = 32'(address);
      sunzi_cfg::PORT_INTERRUPTS: value = interrupts;
      default: {readable, value} = 0;
    endcase
  end

  always_ff @(posedge clk) begin
    if (s_axi_awvalid && s_axi_awready) {have_address, write_address} <= {1'b1, s_axi_awaddr};
    if (s_axi_wvalid && s_axi_wready) {have_data, whole_word, host_word} <= {1'b1, &s_axi_wstrb, s_axi_wdata};
    if (s_axi_bready) s_axi_bvalid <= 1'b0;
    if (writing) {have_address, have_data, s_axi_bvalid, s_axi_bresp} <= {3'b001, accepted ? OKAY : SLVERR};

    if (s_axi_rready) s_axi_rvalid <= 1'b0;
    if (reading) {s_axi_rvalid, s_axi_rdata, s_axi_rresp} <= {1'b1, value, readable ? OKAY : SLVERR};

    if (input_wanted) input_valid <= 1'b0;
    if (accepted && write_address == sunzi_cfg::PORT_INPUT) {input_valid, input_word} <= {1'b1, host_word};
    if (reading && s_axi_araddr == sunzi_cfg::PORT_OUTPUT) has_output <= 1'b0;
    if (output_offered && output_ready) {has_output, sent_kind, sent_word} <= {1'b1, kind, output_word};

    if (accepted && write_address == sunzi_cfg::PORT_LIMIT) limit <= host_word;
    if (accepted && write_address == sunzi_cfg::PORT_INTERRUPTS)
      interrupts <= host_word & sunzi_cfg::INTERRUPT_SOURCES;
    if (accepted && write_address == sunzi_cfg::PORT_STATUS) done <= 1'b0;
    if (finished) done <= 1'b1;

    if (reset || start || issue) {input_valid, has_output, done} <= 0;
    if (reset) begin
      {have_address, have_data, s_axi_bvalid, s_axi_bresp, s_axi_rvalid, s_axi_rresp, s_axi_rdata} <= 0;
      {limit, sent_kind, sent_word} <= 0;
      interrupts <= sunzi_cfg::INTERRUPTS_AT_RESET;
    end
  end

`ifndef SYNTHESIS
  always @(posedge clk) begin
    if (!reset) begin
      assert (3'(write_program) + 3'(start) + 3'(issue) + 3'(stop) <= 1);
      assert (!(running && (write_program || start || issue)));
      assert ((interrupts & ~sunzi_cfg::INTERRUPT_SOURCES) == 0);
    end
  end
`endif
endmodule
