// Data memory, whose words have one digit for each unit. It holds zeros at power-up. A clock stores
// at the first address, or else reads at both.
module sunzi_memory #(
    localparam int BITS = sunzi_cfg::DIGITS * sunzi_cfg::DIGIT_BITS,
    localparam int ADDRESS_BITS = $clog2(sunzi_cfg::DATA_WORDS)
) (
    input  logic                    clk,
    input  logic                    store,
    input  logic [        BITS-1:0] stored,
    input  logic [ADDRESS_BITS-1:0] first_address,
    input  logic [ADDRESS_BITS-1:0] second_address,
    output logic [        BITS-1:0] first,
    output logic [        BITS-1:0] second
);
  logic [BITS-1:0] words[sunzi_cfg::DATA_WORDS];

  // In pages, since Yosys's time is quadratic in the length of one block.
  for (genvar page = 0; page < sunzi_cfg::DATA_WORDS; page = page + 128) begin : zeros
    initial for (int i = 0; i < 128; i++) words[page+i] = 0;
  end

  always @(posedge clk) begin
    if (store) words[first_address] <= stored;
    else begin
      first  <= words[first_address];
      second <= words[second_address];
    end
  end
endmodule
