// value mod MODULUS, LEVELS + 2 clocks later, with no multiplier. Each four high bits are reduced by
// a table, and a tree adds the results. One more table brings that below twice the modulus.
module sunzi_engine_reduce #(
    parameter int MODULUS = 32749,
    parameter int WIDE = 40,
    localparam int BITS = $clog2(MODULUS)
) (
    input  logic            clk,
    input  logic [WIDE-1:0] value,
    output logic [BITS-1:0] digit
);
  localparam int LEVELS = sunzi_engine_cfg::LEVELS;
  localparam int LEAVES = 1 << LEVELS;
  localparam int LOW = $clog2(MODULUS + 1) - 1;  // these bits are below the modulus
  localparam int SUM = LOW + 1 + LEVELS;

  // (n << shift) mod MODULUS for n = 0 to 31, sixteen bits each.
  function automatic logic [511:0] multiples(input int shift);
    int power, entry;
    power = 1;
    for (int i = 0; i < shift; i++) power = 2 * power % MODULUS;
    multiples = 0;
    for (int n = 31; n >= 0; n--) begin
      entry = n * power % MODULUS;
      multiples = multiples << 16 | 512'(entry);
    end
  endfunction

  logic [LOW+4*(LEAVES-1)-1:0] padded;
  assign padded = (LOW + 4 * (LEAVES - 1))'(value);

  // Node n is the sum of the nodes 2n and 2n + 1.
  for (genvar n = 1; n < 2 * LEAVES; n++) begin : node
    localparam int HEIGHT = LEVELS + 1 - $clog2(n + 1);
    localparam int SHIFT = LOW + 4 * (n - LEAVES - 1);
    logic [LOW+HEIGHT:0] sum;
    if (n < LEAVES) begin : inner
      always_ff @(posedge clk) sum <= {1'b0, node[2*n].sum} + {1'b0, node[2*n+1].sum};
    end else if (n == LEAVES) begin : lowest
      assign sum = {1'b0, padded[LOW-1:0]};
    end else begin : leaf
      localparam logic [511:0] TABLE = multiples(SHIFT);
      sunzi_engine_table #(.BITS(LOW + 1), .WORDS(TABLE[255:0])) share (.address(padded[SHIFT+:4]), .value(sum));
    end
  end

  localparam logic [511:0] LAST = multiples(LOW);
  logic [SUM-1:0] total;
  logic [LOW:0] high;
  sunzi_engine_table #(.ADDRESS_BITS(LEVELS + 1), .BITS(LOW + 1), .WORDS(LAST[32*LEAVES-1:0])) last (
      .address(total[SUM-1:LOW]), .value(high));
  logic [LOW+1:0] folded;
  logic [LOW+2:0] less;
  assign total = node[1].sum;
  assign less  = {1'b0, folded} - (LOW + 3)'(MODULUS);
  always_ff @(posedge clk) begin
    folded <= {2'b0, total[LOW-1:0]} + {1'b0, high};
    digit  <= less[LOW+2] ? BITS'(folded) : BITS'(less);
  end
endmodule
