// Runs the system in simulation, and prints what its UART sends.
module sunzi_terminal;
  localparam int CLOCKS_PER_BIT = 8;

  logic clk = 0, resetn = 0, line, halted;
  initial forever #1 clk = !clk;
  sunzi_system #(.CLOCKS_PER_BIT(CLOCKS_PER_BIT)) system (.clk, .resetn, .uart_rx(1'b1), .uart_tx(line), .halted);

  logic [7:0] character;
  initial forever begin
    do @(negedge clk); while (!resetn || line);
    repeat (CLOCKS_PER_BIT / 2) @(negedge clk);
    repeat (8) begin
      repeat (CLOCKS_PER_BIT) @(negedge clk);
      character = {line, character[7:1]};
    end
    $write("%c", character);
    repeat (CLOCKS_PER_BIT) @(negedge clk);
  end

  initial begin
    repeat (4) @(negedge clk);
    resetn = 1;
    for (int clocks = 0; !halted; clocks++) begin
      if (clocks == 20_000_000) $fatal(1, "the firmware does not end");
      @(negedge clk);
    end
    repeat (12 * CLOCKS_PER_BIT) @(negedge clk);
    $finish;
  end
endmodule
