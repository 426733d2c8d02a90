// Takes a word of the input stream in every other clock, and hands it on in two chunks. The columns
// of B go to the lanes in turn. Then come the rows of A, each as soon as one of two places is free.
module sunzi_engine_load #(
    localparam int LANES = sunzi_engine_cfg::LANES,
    localparam int CHUNK_BITS = sunzi_engine_cfg::CHUNK_BITS
) (
    input logic        clk,
    input logic        clear,
    input logic        start,
    input logic [15:0] rows,
    input logic [15:0] inner,
    input logic [15:0] columns,
    input logic        row_done,

    input  logic [31:0] s_axis_tdata,
    input  logic        s_axis_tvalid,
    output logic        s_axis_tready,

    output logic [          15:0] chunk,
    output logic [CHUNK_BITS-1:0] place,
    output logic                  lowest,
    output logic                  of_a,
    output logic [       LANES:0] store,     // with an operand's last chunk
    output logic                  line_end,
    output logic                  too_large  // B does not fit
);
  localparam int WORDS = sunzi_engine_cfg::OPERAND_WORDS;
  localparam int DEPTH_BITS = $clog2(sunzi_engine_cfg::DEPTH);

  logic [31:0] data;
  logic [CHUNK_BITS-1:0] count;  // of an operand's chunks
  logic [15:0] terms, lines;  // that are left
  logic [LANES-1:0] lane;
  logic [DEPTH_BITS:0] filled;  // of the first lane
  logic [1:0] claimed;
  logic low, high, last_word, last_term, last_line, in_a, between, resumes, stores, ends;
  assign resumes = between && !claimed[1];
  assign stores = high && last_word;
  assign ends = stores && last_term;

  always_ff @(posedge clk) begin
    if (s_axis_tready) data <= s_axis_tdata;
    {low, high} <= {s_axis_tready && s_axis_tvalid, low};
    s_axis_tready <= (s_axis_tready && !s_axis_tvalid) || (low && !(last_word && last_term)) || resumes;

    chunk <= low ? data[15:0] : high ? {data[31] != last_word, data[30:16]} : 16'd0;
    {place, lowest, of_a} <= {count, low && count == 0, in_a};
    store <= !stores ? '0 : in_a ? {1'b1, LANES'(0)} : {1'b0, lane};
    line_end <= ends;
    if (low || high) count <= stores ? '0 : count + 1'b1;
    if (high) last_word <= stores ? WORDS == 1 : 32'(count) == 2 * WORDS - 3;

    if (between) {terms, last_term} <= {inner, inner == 1};
    else if (stores) {terms, last_term} <= {terms - 1'b1, terms == 2};
    last_line <= lines == 1;
    if (resumes) between <= 1'b0;
    if (ends) begin
      lines <= last_line ? rows : lines - 1'b1;
      lane <= lane << 1 | lane >> (LANES - 1);
      in_a <= in_a || last_line;
      between <= !(in_a && last_line);
    end
    claimed <= claimed + 2'(resumes && in_a) - 2'(row_done);

    if (store[0]) filled <= filled + 1'b1;
    too_large <= store[0] && filled[DEPTH_BITS];

    if (start) {lines, between} <= {columns, 1'b1};
    if (start || clear) begin
      {count, filled, claimed, in_a} <= 0;
      {lane, last_word} <= {LANES'(1), WORDS == 1};
    end
    if (clear) {s_axis_tready, low, high, between, last_term} <= 0;
  end
endmodule
