// A host for the core, in four-state simulation. It resets the core for one clock, writes the words
// of code.txt and nothing else, runs them with the words of inputs.txt, and prints what it reads.
// An unknown bit on any of the core's outputs after reset is fatal.
module core_bench;
  logic aclk = 0, aresetn = 0;
  logic [14:0] s_axi_awaddr, s_axi_araddr;
  logic [31:0] s_axi_wdata;
  logic [3:0] s_axi_wstrb = 4'hF;
  logic s_axi_awvalid = 0, s_axi_wvalid = 0, s_axi_arvalid = 0, s_axi_bready = 1, s_axi_rready = 1;
  wire [31:0] s_axi_rdata;
  wire [1:0] s_axi_bresp, s_axi_rresp;
  wire s_axi_awready, s_axi_wready, s_axi_bvalid, s_axi_arready, s_axi_rvalid, irq;

  sunzi_rpu core (.*);

  wire [41:0] outputs = {
    s_axi_awready, s_axi_wready, s_axi_bvalid, s_axi_bresp,
    s_axi_arready, s_axi_rvalid, s_axi_rresp, s_axi_rdata, irq
  };

  task tick;
    #1 aclk = 1;
    #1 aclk = 0;
    if (^outputs === 1'bx) $fatal(1, "unknown outputs: %b", outputs);
    if ($time > 40000) $fatal(1, "the core has stalled");
  endtask

  // Each access leaves the port idle, so the next is taken in its first clock.
  task write(input logic [14:0] address, input logic [31:0] word);
    {s_axi_awvalid, s_axi_wvalid, s_axi_awaddr, s_axi_wdata} = {2'b11, address, word};
    tick;
    {s_axi_awvalid, s_axi_wvalid, s_axi_awaddr, s_axi_wdata} = {2'b00, 47'bx};
    while (!s_axi_bvalid) tick;
    if (s_axi_bresp != 0) $fatal(1, "a write to %h was refused", address);
    tick;
  endtask

  task read(input logic [14:0] address, output logic [31:0] word);
    {s_axi_arvalid, s_axi_araddr} = {1'b1, address};
    tick;
    {s_axi_arvalid, s_axi_araddr} = {1'b0, 15'bx};
    while (!s_axi_rvalid) tick;
    word = s_axi_rdata;
    tick;
  endtask

  logic [31:0] word, status;
  integer file, i;

  initial begin
    tick;
    aresetn = 1;
    for (i = 0; i <= sunzi_cfg::PORT_INTERRUPTS; i += 4) begin
      read(i, word);
      $display("reset %0d", word);
    end

    file = $fopen("code.txt", "r");
    for (i = 0; $fscanf(file, "%h", word) == 1; i++) write(sunzi_cfg::PORT_PROGRAM + 4 * i, word);

    file = $fopen("inputs.txt", "r");
    write(sunzi_cfg::PORT_INTERRUPTS, sunzi_cfg::INTERRUPT_SOURCES);
    write(sunzi_cfg::PORT_START, 0);
    status = 0;
    while (!status[sunzi_cfg::STATUS_DONE] || status[sunzi_cfg::STATUS_HAS_OUTPUT]) begin
      while (!irq) tick;
      read(sunzi_cfg::PORT_STATUS, status);
      if (status[sunzi_cfg::STATUS_HAS_OUTPUT]) begin
        read(sunzi_cfg::PORT_OUTPUT, word);
        $display("output %0d", word);
      end else if (status[sunzi_cfg::STATUS_WANTS_INPUT]) begin
        if ($fscanf(file, "%h", word) != 1) $fatal(1, "too few inputs");
        write(sunzi_cfg::PORT_INPUT, word);
      end
    end
    $display("ending %0d", status[sunzi_cfg::STATUS_ENDING+:3]);
    read(sunzi_cfg::PORT_CLOCKS, word);
    $display("clocks %0d", word);
    $finish;
  end
endmodule
