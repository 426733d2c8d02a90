// Multiplies the matrices of sunzi_vectors.sv on the engine, with stalls, and each entry again on the
// processor. It prints PASS, or ends with an error.
//
//   iverilog -g2012 -f sunzi.f test/sunzi_vectors.sv test/sunzi_testbench.sv && vvp a.out
module sunzi_testbench;
  localparam int ROWS = sunzi_vectors::ROWS, INNER = sunzi_vectors::INNER;
  localparam int COLUMNS = sunzi_vectors::COLUMNS, OPERANDS = (ROWS + COLUMNS) * INNER;
  localparam int IN = sunzi_engine_cfg::OPERAND_WORDS, OUT = sunzi_engine_cfg::RESULT_WORDS;

  logic aclk = 0, aresetn = 0;
  initial forever #5 aclk = !aclk;

  // One master for both ports. Bit 0 is the core's, and bit 1 the engine's.
  logic [14:0] address;
  logic [31:0] written, answer;
  logic [1:0] awvalid = 0, wvalid = 0, arvalid = 0, awready, wready, arready, bvalid, rvalid, irq;
  logic [3:0] bresp, rresp;
  logic [63:0] rdata;
  logic [31:0] s_axis_tdata, m_axis_tdata;
  logic s_axis_tvalid = 0, s_axis_tready, m_axis_tvalid, m_axis_tready = 0, m_axis_tuser, m_axis_tlast;

  sunzi_rpu core (
      .s_axi_awaddr(address), .s_axi_awvalid(awvalid[0]), .s_axi_awready(awready[0]),
      .s_axi_wdata(written), .s_axi_wstrb(4'hF), .s_axi_wvalid(wvalid[0]), .s_axi_wready(wready[0]),
      .s_axi_bresp(bresp[1:0]), .s_axi_bvalid(bvalid[0]), .s_axi_bready(1'b1),
      .s_axi_araddr(address), .s_axi_arvalid(arvalid[0]), .s_axi_arready(arready[0]),
      .s_axi_rdata(rdata[31:0]), .s_axi_rresp(rresp[1:0]), .s_axi_rvalid(rvalid[0]), .s_axi_rready(1'b1),
      .irq(irq[0]), .*);
  sunzi_engine engine (
      .s_axi_awaddr(address[5:0]), .s_axi_awvalid(awvalid[1]), .s_axi_awready(awready[1]),
      .s_axi_wdata(written), .s_axi_wstrb(4'hF), .s_axi_wvalid(wvalid[1]), .s_axi_wready(wready[1]),
      .s_axi_bresp(bresp[3:2]), .s_axi_bvalid(bvalid[1]), .s_axi_bready(1'b1),
      .s_axi_araddr(address[5:0]), .s_axi_arvalid(arvalid[1]), .s_axi_arready(arready[1]),
      .s_axi_rdata(rdata[63:32]), .s_axi_rresp(rresp[3:2]), .s_axi_rvalid(rvalid[1]), .s_axi_rready(1'b1),
      .irq(irq[1]), .*);

  // Signals change and are read at falling edges.
  task automatic access(input bit port, input bit writes, input logic [14:0] at, input logic [31:0] value);
    logic [2:0] taken;
    {address, written} = {at, value};
    {awvalid[port], wvalid[port], arvalid[port]} = {writes, writes, !writes};
    do begin
      taken = {awready[port], wready[port], arready[port]};
      @(negedge aclk);
      {awvalid[port], wvalid[port], arvalid[port]} = {awvalid[port], wvalid[port], arvalid[port]} & ~taken;
    end while (!(writes ? bvalid[port] : rvalid[port]));
    if ((writes ? bresp[2*port+:2] : rresp[2*port+:2]) !== 0) $fatal(1, "port %0d refused the address %h", port, at);
    answer = rdata[32*port+:32];
    @(negedge aclk);
  endtask

  task automatic poll(input bit port, input logic [14:0] at, input int place, input bit value);
    do access(port, 0, at, 0); while (1'(answer >> place) !== value);
  endtask

  function automatic logic [31:0] word_of(input int index, input int word);
    word_of = sunzi_vectors::NUMBERS[sunzi_vectors::BITS*index+32*word+:32];
  endfunction

  task automatic issue(input logic [5:0] op, input int d, input int a, input int b);
    poll(0, sunzi_cfg::PORT_STATUS, sunzi_cfg::STATUS_RUNNING, 0);
    access(0, 1, sunzi_cfg::PORT_ISSUE, 32'(op) << sunzi_cfg::FIELD_OP | d << sunzi_cfg::FIELD_D |
           a << sunzi_cfg::FIELD_A | b << sunzi_cfg::FIELD_B);
  endtask

  task automatic send(input int register, input int index);
    issue(sunzi_cfg::OP_INI, register, 0, 0);
    for (int w = sunzi_cfg::INTEGER_WORDS - 1; w >= 0; w--) begin
      poll(0, sunzi_cfg::PORT_STATUS, sunzi_cfg::STATUS_WANTS_INPUT, 1);
      access(0, 1, sunzi_cfg::PORT_INPUT, word_of(index, w));
    end
  endtask

  task automatic check_core(input int entry);
    issue(sunzi_cfg::OP_CLR, 0, 0, 0);
    for (int k = 0; k < INNER; k++) begin
      send(1, (COLUMNS + entry / COLUMNS) * INNER + k);
      send(2, entry % COLUMNS * INNER + k);
      issue(sunzi_cfg::OP_MAC, 0, 1, 2);
    end
    issue(sunzi_cfg::OP_NORM, 0, 0, 0);
    issue(sunzi_cfg::OP_OUTI, 0, 0, 0);
    for (int w = sunzi_cfg::INTEGER_WORDS - 1; w >= 0; w--) begin
      poll(0, sunzi_cfg::PORT_STATUS, sunzi_cfg::STATUS_HAS_OUTPUT, 1);
      access(0, 0, sunzi_cfg::PORT_OUTPUT, 0);
      if (answer !== word_of(OPERANDS + entry, w)) $fatal(1, "the core's entry %0d is wrong", entry);
    end
  endtask

  int sent_before = 0, sent, received = 0, clocks = 0;
  assign sent = sent_before + 32'(aresetn && s_axis_tvalid && s_axis_tready);
  always @(posedge aclk) begin
    sent_before <= sent;
    if (!s_axis_tvalid || s_axis_tready === 1) s_axis_tvalid <= aresetn && sent < OPERANDS * IN && clocks % 5 != 0;
    s_axis_tdata <= word_of(sent / IN, sent % IN);
    if (aresetn && m_axis_tvalid !== 0 && m_axis_tready) begin
      if ({m_axis_tvalid, m_axis_tuser, m_axis_tlast, m_axis_tdata} !==
          {2'b10, received == ROWS * COLUMNS * OUT - 1, word_of(OPERANDS + received / OUT, received % OUT)})
        $fatal(1, "the engine's entry %0d is wrong", received / OUT);
      received <= received + 1;
    end
    m_axis_tready <= clocks % 7 < 3;
    clocks <= clocks + 1;
    if (clocks > 100_000 * (sunzi_cfg::DIGITS + COLUMNS)) $fatal(1, "nothing answers");
  end

  initial begin
    repeat (4) @(negedge aclk);
    aresetn = 1;
    poll(1, 15'(sunzi_engine_cfg::PORT_STATUS), sunzi_engine_cfg::STATUS_BUSY, 0);
    access(1, 1, 15'(sunzi_engine_cfg::PORT_ROWS), ROWS);
    access(1, 1, 15'(sunzi_engine_cfg::PORT_INNER), INNER);
    access(1, 1, 15'(sunzi_engine_cfg::PORT_COLUMNS), COLUMNS);
    access(1, 1, 15'(sunzi_engine_cfg::PORT_START), 0);
    for (int entry = 0; entry < ROWS * COLUMNS; entry++) check_core(entry);
    poll(0, sunzi_cfg::PORT_STATUS, sunzi_cfg::STATUS_RUNNING, 0);
    poll(1, 15'(sunzi_engine_cfg::PORT_STATUS), sunzi_engine_cfg::STATUS_BUSY, 0);
    if (answer !== 1 << sunzi_engine_cfg::STATUS_DONE || irq !== 2'b11 || received != ROWS * COLUMNS * OUT)
      $fatal(1, "the engine ended with the status %h after %0d words", answer, received);
    $display("PASS");
    $finish;
  end
endmodule
