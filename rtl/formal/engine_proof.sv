// The engine's control port beside the AXI4-Lite properties. What the rest of the engine tells it is
// a free input.
module engine_proof (
    input logic clk,
    input logic reset,

    input logic [ 5:0] s_axi_awaddr, s_axi_araddr,
    input logic [31:0] s_axi_wdata,
    input logic [ 3:0] s_axi_wstrb,
    input logic        s_axi_awvalid, s_axi_wvalid, s_axi_bready, s_axi_arvalid, s_axi_rready,
    input logic        too_large, overflowed, finished
);
  logic [31:0] s_axi_rdata;
  logic [15:0] rows, inner, columns;
  logic [1:0] s_axi_bresp, s_axi_rresp;
  logic s_axi_awready, s_axi_wready, s_axi_bvalid, s_axi_arready, s_axi_rvalid, irq, clear, start;

  sunzi_engine_control control (.*);
  axi_lite_properties #(.ADDRESS_BITS(6), .PATIENCE(4)) properties (.*);
endmodule
