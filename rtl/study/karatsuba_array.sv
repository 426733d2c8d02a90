// A binary multiply-add by nested Karatsuba steps on unsigned limbs, without the recombination.
// A step of k = 2 or 3 ways has k(k+1)/2 points: its parts 0 to k-1, then part i + part (i+1)%k.
// A product's number has one point of each step, the 2-way steps lowest, and a limb's one part.
// Each sum runs one clock later for every addition before it, so no operand waits in registers.
// `first` comes with a sum's first operands.
module karatsuba_array #(
    parameter int TWOS = 3,
    parameter int THREES = 0,
    parameter int BITS = 16,
    parameter int TERMS = 4096,
    parameter int LIMBS = 2 ** TWOS * 3 ** THREES,
    parameter int PRODUCTS = 3 ** TWOS * 6 ** THREES,
    parameter int SUM_BITS = 2 * (BITS + TWOS + THREES) + $clog2(TERMS)
) (
    input  logic                         clk,
    input  logic                         first,
    input  logic [       LIMBS*BITS-1:0] a,
    input  logic [       LIMBS*BITS-1:0] b,
    output logic [PRODUCTS*SUM_BITS-1:0] sums
);
  localparam int STEPS = TWOS + THREES;

  function automatic int ways(input int step);
    ways = step < TWOS ? 2 : 3;
  endfunction

  // A step's place value in a product's number.
  function automatic int place(input int step);
    place = step < TWOS ? 3 ** step : 3 ** TWOS * 6 ** (step - TWOS);
  endfunction

  function automatic int point(input int p, input int step);
    point = p % place(step + 1) / place(step);
  endfunction

  // How many steps add on the way to product p. Each widens its operands by a bit.
  function automatic int depth(input int p);
    int step;
    depth = 0;
    for (step = 0; step < STEPS; step++) if (point(p, step) >= ways(step)) depth = depth + 1;
  endfunction

  // The limb of a product of depth 0.
  function automatic int limb(input int p);
    int step;
    limb = 0;
    for (step = STEPS - 1; step >= 0; step--) limb = limb * ways(step) + point(p, step);
  endfunction

  // Any deeper product's operands are the sums of those of two others, on sides 0 and 1.
  function automatic int addend(input int p, input int side);
    int step;
    addend = p;
    for (step = 0; step < STEPS; step++)
      if (point(p, step) >= ways(step))
        addend = p + ((point(p, step) + side) % ways(step) - point(p, step)) * place(step);
  endfunction

  logic [STEPS:0] starting;

  always_ff @(posedge clk) starting <= {starting[STEPS-1:0], first};

  for (genvar p = 0; p < PRODUCTS; p++) begin : product
    localparam int DEPTH = depth(p);
    localparam int OWN_SUM_BITS = SUM_BITS - 2 * (STEPS - DEPTH);
    logic [BITS+DEPTH-1:0] x, y;
    logic [OWN_SUM_BITS-1:0] sum;

    if (DEPTH == 0) begin : plain
      localparam int LIMB = limb(p);
      always_ff @(posedge clk) {x, y} <= {a[LIMB*BITS+:BITS], b[LIMB*BITS+:BITS]};
    end else begin : added
      localparam int LEFT = addend(p, 0);
      localparam int RIGHT = addend(p, 1);
      always_ff @(posedge clk) begin
        x <= {1'b0, product[LEFT].x} + {1'b0, product[RIGHT].x};
        y <= {1'b0, product[LEFT].y} + {1'b0, product[RIGHT].y};
      end
    end

    limb_mac #(
        .BITS(BITS + DEPTH),
        .SUM_BITS(OWN_SUM_BITS)
    ) mac (
        .clk,
        .first(starting[DEPTH]),
        .a(x),
        .b(y),
        .sum
    );
    assign sums[p*SUM_BITS+:SUM_BITS] = SUM_BITS'(sum);
  end
endmodule
