// One multiply-add lane against the remainder operator: at the ends of each operand's range, where
// the lane's bounds are tight, and at random.
module core_lane_bench #(
    parameter int MODULUS = 509,
    parameter int WIDTH   = 9,
    parameter int C_LIMIT = 512
);
  logic [WIDTH-1:0] a, b, c;
  logic negate;
  wire [WIDTH-1:0] result;
  sunzi_mac #(.MODULUS(MODULUS), .WIDTH(WIDTH), .C_LIMIT(C_LIMIT)) lane (.*);

  function automatic int below(input int limit);
    case ($urandom % 6)
      0: below = 0;
      1, 2: below = limit - 1;
      default: below = $urandom % limit;
    endcase
  endfunction

  longint expected;
  initial begin
    repeat (2000) begin
      a = below(1 << WIDTH);
      b = below(MODULUS);
      c = below(C_LIMIT);
      negate = $urandom;
      expected = (64'(c) + 64'(a) * (negate ? MODULUS - 64'(b) : 64'(b))) % MODULUS;
      #1 if (result !== expected) $fatal(1, "%0d from a=%0d b=%0d c=%0d negate=%b", result, a, b, c, negate);
    end
    $display("agreed");
  end
endmodule
