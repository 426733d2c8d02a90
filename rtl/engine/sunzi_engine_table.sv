// Word `address` of WORDS, which has sixteen bits for each, the first lowest.
module sunzi_engine_table #(
    parameter int ADDRESS_BITS = 4,
    parameter int BITS = 16,
    parameter logic [(16<<ADDRESS_BITS)-1:0] WORDS = 0
) (
    input  logic [ADDRESS_BITS-1:0] address,
    output logic [        BITS-1:0] value
);
  // A shift of WORDS would be shorter, but takes Yosys many minutes.
  wire [BITS-1:0] words[1<<ADDRESS_BITS];
  for (genvar n = 0; n < 1 << ADDRESS_BITS; n++) begin : word
    assign words[n] = WORDS[16*n+:BITS];
  end
  assign value = words[address];
endmodule
