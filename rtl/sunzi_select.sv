// The digit of the one chosen unit, or 0 if none is chosen. It lies on the core's longest path, so
// Yosys is told to minimise its depth by itself.
(* keep_hierarchy *)
module sunzi_select #(
    localparam int P = sunzi_cfg::DIGITS,
    localparam int Q = sunzi_cfg::DIGIT_BITS
) (
    input  logic [P*Q-1:0] digits,
    input  logic [  P-1:0] chosen,
    output logic [  Q-1:0] digit
);
  for (genvar b = 0; b < Q; b++) begin : column
    logic [P-1:0] bits;
    for (genvar i = 0; i < P; i++) begin : unit
      assign bits[i] = digits[i*Q+b];
    end
    assign digit[b] = |(bits & chosen);
  end
endmodule
