// The AXI4-Lite port and its registers. Only whole words are written. An access that makes no sense
// in the current state is answered with SLVERR and has no effect.
module sunzi_engine_control (
    input logic clk,
    input logic reset,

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
    output logic        irq,

    output logic        clear,      // for as long as it takes the pipeline to empty
    output logic        start,
    output logic [15:0] rows,
    output logic [15:0] inner,
    output logic [15:0] columns,
    input  logic        too_large,
    input  logic        overflowed,
    input  logic        finished
);
  localparam int FLUSH_BITS = $clog2(sunzi_engine_cfg::FLUSH_CLOCKS) + 1;

  // A write takes a clock to check the value, one to check the register, and one to act.
  logic [5:0] address;
  logic [31:0] value, clocks;
  logic whole_word, is_side, is_inner, allowed, running, overflow, refused, stop;
  logic [1:0] checked;
  logic acts;
  assign acts = checked[1] && allowed;

  always_ff @(posedge clk) begin
    if (s_axi_awready) {s_axi_awready, address} <= {!s_axi_awvalid, s_axi_awaddr};
    if (s_axi_wready) {s_axi_wready, value, whole_word} <= {!s_axi_wvalid, s_axi_wdata, &s_axi_wstrb};
    checked <= {checked[0], !s_axi_awready && !s_axi_wready && !s_axi_bvalid && checked == 0};
    is_side  <= value[31:16] == 0 && value[15:0] != 0;
    is_inner <= 32'(value[15:0]) <= sunzi_engine_cfg::TERMS;
    case (address)
      sunzi_engine_cfg::PORT_ROWS, sunzi_engine_cfg::PORT_COLUMNS: allowed <= whole_word && is_side && !running;
      sunzi_engine_cfg::PORT_INNER: allowed <= whole_word && is_side && is_inner && !running;
      sunzi_engine_cfg::PORT_START: allowed <= whole_word && !running && !clear;
      sunzi_engine_cfg::PORT_STATUS, sunzi_engine_cfg::PORT_STOP: allowed <= whole_word;
      default: allowed <= 1'b0;
    endcase
    if (s_axi_bready) s_axi_bvalid <= 1'b0;
    if (checked[1]) {s_axi_awready, s_axi_wready, s_axi_bvalid, s_axi_bresp} <= {3'b111, !allowed, 1'b0};

    if (acts && address == sunzi_engine_cfg::PORT_ROWS) rows <= value[15:0];
    if (acts && address == sunzi_engine_cfg::PORT_INNER) inner <= value[15:0];
    if (acts && address == sunzi_engine_cfg::PORT_COLUMNS) columns <= value[15:0];
    start <= acts && address == sunzi_engine_cfg::PORT_START;
    stop <= acts && address == sunzi_engine_cfg::PORT_STOP;
    if (reset) begin
      {s_axi_awready, s_axi_wready, s_axi_bvalid, checked, start} <= 6'b110000;
      {rows, inner, columns} <= {3{16'd1}};
    end
  end

  logic [FLUSH_BITS-1:0] flush;  // negative when it is over
  logic failed;
  assign failed = running && too_large;
  always_ff @(posedge clk) begin
    if (reset || stop || failed) flush <= FLUSH_BITS'(sunzi_engine_cfg::FLUSH_CLOCKS - 1);
    else if (!flush[FLUSH_BITS-1]) flush <= flush - 1'b1;
    clear <= reset || stop || failed || !flush[FLUSH_BITS-1];

    if (running) clocks <= clocks + 1'b1;
    if (acts && address == sunzi_engine_cfg::PORT_STATUS) irq <= 1'b0;
    if (running && overflowed) overflow <= 1'b1;
    if (failed) refused <= 1'b1;
    if (running && (finished || stop || too_large)) {running, irq} <= 2'b01;
    if (reset || start) {running, irq, overflow, refused, clocks} <= {!reset, 35'd0};
  end

  logic [31:0] status;
  always_comb begin
    status = 0;
    status[sunzi_engine_cfg::STATUS_BUSY] = start || running || stop || clear;
    status[sunzi_engine_cfg::STATUS_DONE] = irq;
    status[sunzi_engine_cfg::STATUS_OVERFLOW] = overflow;
    status[sunzi_engine_cfg::STATUS_TOO_LARGE] = refused;
  end

  assign s_axi_arready = !s_axi_rvalid;
  always_ff @(posedge clk) begin
    s_axi_rvalid <= !reset && (s_axi_rvalid ? !s_axi_rready : s_axi_arvalid);
    if (s_axi_arready) begin
      s_axi_rresp <= 2'd0;
      case (s_axi_araddr)
        sunzi_engine_cfg::PORT_VERSION: s_axi_rdata <= sunzi_engine_cfg::VERSION;
        sunzi_engine_cfg::PORT_DESIGN: s_axi_rdata <= sunzi_engine_cfg::DESIGN;
        sunzi_engine_cfg::PORT_ROWS: s_axi_rdata <= 32'(rows);
        sunzi_engine_cfg::PORT_INNER: s_axi_rdata <= 32'(inner);
        sunzi_engine_cfg::PORT_COLUMNS: s_axi_rdata <= 32'(columns);
        sunzi_engine_cfg::PORT_STATUS: s_axi_rdata <= status;
        sunzi_engine_cfg::PORT_CLOCKS: s_axi_rdata <= clocks;
        default: {s_axi_rresp, s_axi_rdata} <= {2'd2, 32'd0};
      endcase
    end
  end
endmodule
