// The system on a ULX3S, at its 25 MHz, with the UART at 115,200 baud. The LED shows that the
// firmware has ended.
module sunzi_ulx3s (
    input  logic clk,
    input  logic uart_rx,
    output logic uart_tx,
    output logic led
);
  logic [4:0] age = 0;
  logic [1:0] synchronised = '1;
  always_ff @(posedge clk) begin
    if (!age[4]) age <= age + 1'b1;
    synchronised <= {synchronised[0], uart_rx};
  end
  sunzi_system system (.clk, .resetn(age[4]), .uart_rx(synchronised[1]), .uart_tx, .halted(led));
endmodule
