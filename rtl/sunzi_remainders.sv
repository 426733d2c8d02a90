// Splits a number into groups of five bits from bit LOW up, and looks up the remainder of each.
module sunzi_remainders #(
    parameter int MODULUS = 509,
    parameter int LOW = 8,
    parameter int GROUPS = 2,
    localparam int BITS = $clog2(MODULUS)
) (
    input  logic [   5*GROUPS-1:0] high,
    output logic [GROUPS*BITS-1:0] parts
);
  // (n << shift) mod MODULUS for n = 0 to 31, sixteen bits each. Evaluated when the core is built.
  function automatic logic [511:0] remainders(input int shift);
    int power, entry;
    power = 1;
    for (int i = 0; i < shift; i++) power = 2 * power >= MODULUS ? 2 * power - MODULUS : 2 * power;
    entry = 0;
    remainders = 0;
    for (int n = 0; n < 32; n++) begin
      remainders = remainders | (512'(entry) << (16 * n));
      entry = entry + power >= MODULUS ? entry + power - MODULUS : entry + power;
    end
  endfunction

  for (genvar g = 0; g < GROUPS; g++) begin : group
    localparam logic [511:0] TABLE = remainders(LOW + 5 * g);
    assign parts[g*BITS+:BITS] = TABLE[{high[5*g+:5], 4'd0}+:BITS];
  end
endmodule
