// What an AXI4-Lite slave owes its master, for `read_verilog -formal` and yosys-smtbmc. Connect it
// beside the slave. It assumes a reset in the first clock and a master that keeps the rules.
module axi_lite_properties #(
    parameter int ADDRESS_BITS = 15,
    // The most clocks for which the slave may leave a whole request unanswered, or not take one
    // while it has nothing else to do. Induction needs a depth above this.
    parameter int PATIENCE = 4,
    // The slave holds one write address and one write datum besides its response, lowers READY just
    // while it holds them, and answers a read in the next clock. The ports then show how many
    // requests are open, which induction needs. With 0, any slave can have a bounded check.
    parameter bit ONE_DEEP = 1
) (
    input logic clk,
    input logic reset,

    input logic [ADDRESS_BITS-1:0] s_axi_awaddr,
    input logic                    s_axi_awvalid,
    input logic                    s_axi_awready,
    input logic [            31:0] s_axi_wdata,
    input logic [             3:0] s_axi_wstrb,
    input logic                    s_axi_wvalid,
    input logic                    s_axi_wready,
    input logic [             1:0] s_axi_bresp,
    input logic                    s_axi_bvalid,
    input logic                    s_axi_bready,
    input logic [ADDRESS_BITS-1:0] s_axi_araddr,
    input logic                    s_axi_arvalid,
    input logic                    s_axi_arready,
    input logic [            31:0] s_axi_rdata,
    input logic [             1:0] s_axi_rresp,
    input logic                    s_axi_rvalid,
    input logic                    s_axi_rready
);
  localparam logic [1:0] EXOKAY = 1;

  logic begun = 1'b0;
  always @(posedge clk) begun <= 1'b1;
  always @* if (!begun) assume (reset);

  // What has been offered stays as it is until it is taken.
  always @(posedge clk) begin
    if (begun && $past(reset)) begin
      assume (!s_axi_awvalid && !s_axi_wvalid && !s_axi_arvalid);
      quiet_after_reset : assert (!s_axi_bvalid && !s_axi_rvalid);
    end else if (begun && !reset) begin
      if ($past(s_axi_awvalid && !s_axi_awready)) assume (s_axi_awvalid && $stable(s_axi_awaddr));
      if ($past(s_axi_wvalid && !s_axi_wready)) assume (s_axi_wvalid && $stable({s_axi_wdata, s_axi_wstrb}));
      if ($past(s_axi_arvalid && !s_axi_arready)) assume (s_axi_arvalid && $stable(s_axi_araddr));
      if ($past(s_axi_bvalid && !s_axi_bready)) begin
        write_response_holds : assert (s_axi_bvalid && $stable(s_axi_bresp));
      end
      if ($past(s_axi_rvalid && !s_axi_rready)) begin
        read_response_holds : assert (s_axi_rvalid && $stable({s_axi_rdata, s_axi_rresp}));
      end
    end
  end

  // Requests that the slave has taken, and whose responses the master has not.
  logic [3:0] addresses, data, reads;
  logic write_ends, read_ends;
  assign write_ends = s_axi_bvalid && s_axi_bready;
  assign read_ends  = s_axi_rvalid && s_axi_rready;

  // Clocks for which only the slave has held things up. It may wait for both halves of a write.
  logic [7:0] write_wait, read_wait;
  logic write_is_due, read_is_due;
  assign write_is_due = (addresses != 0 || s_axi_awvalid) && (data != 0 || s_axi_wvalid) && !s_axi_bvalid;
  assign read_is_due  = (reads != 0 || s_axi_arvalid) && !s_axi_rvalid;

  always @(posedge clk) begin
    addresses <= addresses + 4'(s_axi_awvalid && s_axi_awready) - 4'(write_ends);
    data <= data + 4'(s_axi_wvalid && s_axi_wready) - 4'(write_ends);
    reads <= reads + 4'(s_axi_arvalid && s_axi_arready) - 4'(read_ends);
    write_wait <= write_is_due ? write_wait + 1'b1 : 0;
    read_wait <= read_is_due ? read_wait + 1'b1 : 0;
    if (reset) {addresses, data, reads, write_wait, read_wait} <= 0;
  end

  always @* begin
    if (begun && !reset) begin
      write_was_asked : assert (!s_axi_bvalid || (addresses != 0 && data != 0));
      read_was_asked : assert (!s_axi_rvalid || reads != 0);
      write_is_answered : assert (write_wait <= PATIENCE);
      read_is_answered : assert (read_wait <= PATIENCE);
      write_is_not_exclusive : assert (!s_axi_bvalid || s_axi_bresp != EXOKAY);
      read_is_not_exclusive : assert (!s_axi_rvalid || s_axi_rresp != EXOKAY);
      if (ONE_DEEP) begin
        no_address_is_lost : assert (addresses == 4'(!s_axi_awready) + 4'(s_axi_bvalid));
        no_datum_is_lost : assert (data == 4'(!s_axi_wready) + 4'(s_axi_bvalid));
        no_read_is_lost : assert (reads == 4'(s_axi_rvalid));
      end

      // The assumptions leave room for traffic.
      cover (write_ends && read_ends);
      cover (s_axi_bvalid && !s_axi_bready && addresses > 1);
    end
  end
endmodule
