// result = (c + a*b) mod MODULUS, or (c - a*b) mod MODULUS, within one clock.
// b is a reduced digit; a and c are any values of WIDTH bits.
//
// The high bits of the sum are reduced four at a time, each group by one level of look-up tables.
// What is left is below a small multiple of the modulus, and all multiples are tried at once.
module sunzi_mac #(
    parameter int MODULUS = 509,
    parameter int WIDTH   = 9
) (
    input  logic [WIDTH-1:0] a,
    input  logic [WIDTH-1:0] b,
    input  logic [WIDTH-1:0] c,
    input  logic             negate,
    output logic [WIDTH-1:0] result
);
  localparam int LOW = $clog2(MODULUS + 1) - 1;  // these bits are below the modulus
  localparam int BITS = $clog2(MODULUS);
  localparam int GROUPS = (WIDTH + BITS + 1 - LOW + 3) >> 2;
  localparam int WIDE = LOW + 4 * GROUPS;
  localparam int FOLDED = $clog2((GROUPS + 1) * MODULUS) + 1;

  // (n << shift) mod MODULUS for n = 0 to 15, sixteen bits each. Evaluated when the core is built.
  function automatic logic [255:0] remainders(input int shift);
    int power, entry;
    power = 1;
    for (int i = 0; i < shift; i++) power = 2 * power >= MODULUS ? 2 * power - MODULUS : 2 * power;
    entry = 0;
    remainders = 0;
    for (int n = 0; n < 16; n++) begin
      remainders = remainders | (256'(entry) << (16 * n));
      entry = entry + power >= MODULUS ? entry + power - MODULUS : entry + power;
    end
  endfunction

  // -product is ~product + 1, and MODULUS << WIDTH keeps the difference positive.
  logic [WIDE-1:0] product, addend, wide;
  assign product = WIDE'(a) * WIDE'(b);
  assign addend  = WIDE'(c) + (negate ? (WIDE'(MODULUS) << WIDTH) + 1'b1 : '0);
  assign wide    = addend + (product ^ {WIDE{negate}});

  logic [GROUPS*BITS-1:0] parts;
  for (genvar g = 0; g < GROUPS; g++) begin : group
    localparam logic [255:0] TABLE = remainders(LOW + 4 * g);
    assign parts[g*BITS+:BITS] = TABLE[{wide[LOW+4*g+:4], 4'd0}+:BITS];
  end

  logic [FOLDED-1:0] folded, trial;
  always_comb begin
    folded = FOLDED'(wide[LOW-1:0]);
    for (int g = 0; g < GROUPS; g++) folded = folded + FOLDED'(parts[g*BITS+:BITS]);
    result = WIDTH'(folded[BITS-1:0]);
    for (int k = 1; k <= GROUPS; k++) begin
      trial = folded - FOLDED'(k * MODULUS);
      if (!trial[FOLDED-1]) result = WIDTH'(trial[BITS-1:0]);
    end
  end
endmodule
