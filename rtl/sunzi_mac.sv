// result = (c + a*b) mod MODULUS, or (c - a*b) mod MODULUS, within one clock.
// b is a reduced digit, a is any value of WIDTH bits, and c is below C_LIMIT.
//
// The product's high bits are reduced five at a time by look-up tables. What is left is below a
// small multiple of the modulus, and all multiples are tried at once: each is taken from c while
// the multiplier works.
module sunzi_mac #(
    parameter int MODULUS = 509,
    parameter int WIDTH   = 9,
    parameter int C_LIMIT = 1 << WIDTH
) (
    input  logic [WIDTH-1:0] a,
    input  logic [WIDTH-1:0] b,
    /* verilator lint_off UNUSED */
    input  logic [WIDTH-1:0] c,
    /* verilator lint_on UNUSED */
    input  logic             negate,
    output logic [WIDTH-1:0] result
);
  // How many times `part` must be taken to reach `whole`. Evaluated when the core is built.
  function automatic int to_cover(input int whole, input int part);
    to_cover = 0;
    for (int covered = 0; covered < whole; covered = covered + part) to_cover = to_cover + 1;
  endfunction

  localparam int LOW = $clog2(MODULUS + 1) - 1;  // these bits are below the modulus
  localparam int BITS = $clog2(MODULUS);
  localparam int GROUPS = to_cover(WIDTH + BITS - LOW, 5);
  localparam int WIDE = LOW + 5 * GROUPS;

  // c needs the tables only if it can reach twice the modulus.
  localparam int C_GROUPS = C_LIMIT <= 2 * MODULUS ? 0 : to_cover($clog2(C_LIMIT) - LOW, 5);

  // In multiples of the modulus, the folded product is below GROUPS + 1, and the sum below TRIALS.
  localparam int TRIALS = GROUPS + 1 + (C_GROUPS == 0 ? to_cover(C_LIMIT, MODULUS) : C_GROUPS + 1);
  localparam int SUM = $clog2(TRIALS * MODULUS) + 1;

  logic [SUM-1:0] addend;
  if (C_GROUPS == 0) begin : small_c
    assign addend = SUM'(c) & SUM'((1 << $clog2(C_LIMIT)) - 1);
  end else begin : large_c
    logic [C_GROUPS*BITS-1:0] parts;
    sunzi_remainders #(.MODULUS(MODULUS), .LOW(LOW), .GROUPS(C_GROUPS))
        tables (.high((5 * C_GROUPS)'(c >> LOW)), .parts);
    always @* begin
      addend = SUM'(c[LOW-1:0]);
      for (int g = 0; g < C_GROUPS; g++) addend = addend + SUM'(parts[g*BITS+:BITS]);
    end
  end

  // -(u + v) is ~u + ~v + 2, and the multiple keeps the difference positive.
  localparam int NEGATION = (GROUPS + 1) * MODULUS + 2;
  logic [TRIALS*SUM-1:0] offsets;
  for (genvar k = 0; k < TRIALS; k++) begin : trial
    assign offsets[k*SUM+:SUM] = addend + (negate ? SUM'(NEGATION - k * MODULUS) : SUM'(-k * MODULUS));
  end

  logic [WIDE-1:0] product;
  logic [BITS-1:0] digit;
  assign product = WIDE'(a) * WIDE'(b);
  assign result  = WIDTH'(digit);
  sunzi_fold #(.MODULUS(MODULUS), .LOW(LOW), .GROUPS(GROUPS), .TRIALS(TRIALS), .SUM(SUM))
      fold (.product, .negate, .offsets, .result(digit));
endmodule
