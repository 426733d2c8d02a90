// The core's port beside the AXI4-Lite properties. Everything that the rest of the core tells the
// port is a free input, so the proof holds for every format and every program.
module host_proof (
    input logic clk,
    input logic reset,

    input logic [14:0] s_axi_awaddr,
    input logic        s_axi_awvalid,
    input logic [31:0] s_axi_wdata,
    input logic [ 3:0] s_axi_wstrb,
    input logic        s_axi_wvalid,
    input logic        s_axi_bready,
    input logic [14:0] s_axi_araddr,
    input logic        s_axi_arvalid,
    input logic        s_axi_rready,

    input logic        input_wanted,
    input logic        output_offered,
    input logic [31:0] output_word,
    input logic [ 1:0] kind,
    input logic        running,
    input logic        finished,
    input logic [ 2:0] ending,
    input logic [ 7:0] code,
    input logic [31:0] clocks,
    input logic [15:0] address
);
  logic [31:0] s_axi_rdata, host_word, limit, input_word;
  logic [11:0] program_address;
  logic [1:0] s_axi_bresp, s_axi_rresp;
  logic s_axi_awready, s_axi_wready, s_axi_bvalid, s_axi_arready, s_axi_rvalid;
  logic irq, write_program, start, issue, stop, input_valid, output_ready;

  sunzi_host host (.*);
  axi_lite_properties #(.ADDRESS_BITS(15), .PATIENCE(2)) properties (.*);
endmodule
