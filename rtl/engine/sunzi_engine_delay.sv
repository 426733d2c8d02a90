// The input of so many clocks ago.
module sunzi_engine_delay #(
    parameter int BITS   = 1,
    parameter int CLOCKS = 1
) (
    input  logic            clk,
    input  logic [BITS-1:0] in,
    output logic [BITS-1:0] out
);
  logic [CLOCKS*BITS-1:0] stages;
  always_ff @(posedge clk) stages <= (CLOCKS * BITS)'({stages, in});
  assign out = stages[CLOCKS*BITS-1-:BITS];
endmodule
