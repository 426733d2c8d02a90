// A PicoRV32 with its memory and UART, the residue processor, and the matrix engine.
// The CPU's sources come from their own package. examples/firmware/system.h has the addresses.
module sunzi_system #(
    parameter int CLOCKS_PER_BIT = 217,
    parameter FIRMWARE = "firmware.hex"
) (
    input  logic clk,
    input  logic resetn,
    input  logic uart_rx,
    output logic uart_tx,
    output logic halted
);
  localparam int MEMORY_WORDS = 4096;
  localparam logic [2:0] MEMORY = 0, UART = 1, CORE = 2, ENGINE = 3, STREAMS = 4;

  // verilator lint_off PINMISSING
  // verilator lint_off UNUSED
  logic [31:0] address, written, read;
  // verilator lint_on UNUSED
  logic [3:0] strobes;
  logic valid, ready;
  picorv32 #(.ENABLE_MUL(1), .ENABLE_DIV(1), .ENABLE_COUNTERS(0)) cpu (
      .clk, .resetn, .trap(halted), .mem_valid(valid), .mem_ready(ready), .mem_addr(address),
      .mem_wdata(written), .mem_wstrb(strobes), .mem_rdata(read),
      .pcpi_wr(1'b0), .pcpi_rd(32'd0), .pcpi_wait(1'b0), .pcpi_ready(1'b0), .irq(32'd0));

  logic [2:0] device;
  logic writes;
  assign {device, writes} = {address[30:28], strobes != 0};

  logic [31:0] memory[MEMORY_WORDS];
  logic [31:0] fetched;
  logic was_valid;
  initial $readmemh(FIRMWARE, memory);
  always_ff @(posedge clk) begin
    for (int i = 0; i < 4; i++)
      if (valid && device == MEMORY && strobes[i]) memory[address[13:2]][8*i+:8] <= written[8*i+:8];
    fetched   <= memory[address[13:2]];
    was_valid <= valid && !ready;
  end

  logic [31:0] received;
  logic uart_busy;
  simpleuart #(.DEFAULT_DIV(CLOCKS_PER_BIT - 2)) uart (
      .clk, .resetn, .ser_tx(uart_tx), .ser_rx(uart_rx), .reg_div_we(4'd0), .reg_div_di(32'd0),
      .reg_dat_we(valid && device == UART && writes), .reg_dat_re(valid && device == UART && !writes),
      .reg_dat_di(written), .reg_dat_do(received), .reg_dat_wait(uart_busy));

  // An AXI4-Lite master for the core, and one for the engine.
  for (genvar i = 0; i < 2; i++) begin : port
    logic awvalid, awready, wvalid, wready, bvalid, bready, arvalid, arready, rvalid, rready, done;
    logic [31:0] rdata;
    picorv32_axi_adapter master (
        .clk, .resetn, .mem_valid(valid && device == CORE + i), .mem_instr(1'b0), .mem_ready(done),
        .mem_addr(address), .mem_wdata(written), .mem_wstrb(strobes), .mem_axi_rdata(rdata),
        .mem_axi_awvalid(awvalid), .mem_axi_awready(awready), .mem_axi_wvalid(wvalid),
        .mem_axi_wready(wready), .mem_axi_bvalid(bvalid), .mem_axi_bready(bready),
        .mem_axi_arvalid(arvalid), .mem_axi_arready(arready), .mem_axi_rvalid(rvalid),
        .mem_axi_rready(rready));
  end

  sunzi_rpu core (
      .aclk(clk), .aresetn(resetn), .s_axi_awaddr(address[14:0]), .s_axi_araddr(address[14:0]),
      .s_axi_wdata(written), .s_axi_wstrb(strobes), .s_axi_rdata(port[0].rdata),
      .s_axi_awvalid(port[0].awvalid), .s_axi_awready(port[0].awready), .s_axi_wvalid(port[0].wvalid),
      .s_axi_wready(port[0].wready), .s_axi_bvalid(port[0].bvalid), .s_axi_bready(port[0].bready),
      .s_axi_arvalid(port[0].arvalid), .s_axi_arready(port[0].arready), .s_axi_rvalid(port[0].rvalid),
      .s_axi_rready(port[0].rready));

  // The streams, as the driver has them: a word of buffer on the way in, and none on the way out.
  logic [31:0] to_engine, from_engine;
  logic offering, taken, has_word, at_data;
  assign at_data = valid && device == STREAMS && !address[2] && was_valid;
  always_ff @(posedge clk) begin
    if (taken || !resetn) offering <= 1'b0;
    if (at_data && writes && !offering) {offering, to_engine} <= {1'b1, written};
  end

  sunzi_engine engine (
      .aclk(clk), .aresetn(resetn), .s_axi_awaddr(address[5:0]), .s_axi_araddr(address[5:0]),
      .s_axi_wdata(written), .s_axi_wstrb(strobes), .s_axi_rdata(port[1].rdata),
      .s_axi_awvalid(port[1].awvalid), .s_axi_awready(port[1].awready), .s_axi_wvalid(port[1].wvalid),
      .s_axi_wready(port[1].wready), .s_axi_bvalid(port[1].bvalid), .s_axi_bready(port[1].bready),
      .s_axi_arvalid(port[1].arvalid), .s_axi_arready(port[1].arready), .s_axi_rvalid(port[1].rvalid),
      .s_axi_rready(port[1].rready),
      .s_axis_tdata(to_engine), .s_axis_tvalid(offering), .s_axis_tready(taken),
      .m_axis_tdata(from_engine), .m_axis_tvalid(has_word), .m_axis_tready(at_data && !writes));
  // verilator lint_on PINMISSING

  always_comb begin
    case (device)
      UART: {ready, read} = {valid && !uart_busy, received};
      CORE: {ready, read} = {port[0].done, port[0].rdata};
      ENGINE: {ready, read} = {port[1].done, port[1].rdata};
      STREAMS: {ready, read} = {was_valid, address[2] ? 32'({has_word, !offering}) : from_engine};
      default: {ready, read} = {was_valid, fetched};
    endcase
  end
endmodule
