// The output stream. A word can leave two clocks after its push. In: there is room for it.
module sunzi_engine_queue (
    input  logic        clk,
    input  logic        clear,
    input  logic        push,
    input  logic [33:0] pushed,
    output logic [33:0] data,
    output logic        valid,
    input  logic        ready
);
  localparam int BITS = $clog2(sunzi_engine_cfg::QUEUE_WORDS);

  (* ram_style = "distributed" *) logic [33:0] words[sunzi_engine_cfg::QUEUE_WORDS];
  logic [BITS-1:0] head, tail;
  logic [BITS:0] more;  // the words in memory, less one
  logic loads;
  assign loads = !more[BITS] && (!valid || ready);

  always_ff @(posedge clk) begin
    if (push) words[tail] <= pushed;
    if (!valid || ready) {valid, data} <= {!more[BITS], words[head]};
    if (push) tail <= tail + 1'b1;
    if (loads) head <= head + 1'b1;
    if (push != loads) more <= push ? more + 1'b1 : more - 1'b1;
    if (clear) {valid, head, tail, more} <= {1'b0, BITS'(0), BITS'(0), {BITS + 1{1'b1}}};
  end
endmodule
