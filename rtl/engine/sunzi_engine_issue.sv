// Starts each group of product sums, and then a frame for each of its sums. Nothing after this
// module can stall, so a group starts only if the output queue has room for it.
module sunzi_engine_issue #(
    localparam int SLOT_BITS = sunzi_engine_cfg::SLOT_BITS
) (
    input logic        clk,
    input logic        clear,
    input logic        start,
    input logic [15:0] rows,
    input logic [15:0] inner,
    input logic [15:0] columns,
    input logic        row_stored,
    input logic        word_sent,

    output logic                 reading,
    output logic                 first,
    output logic                 last,
    output logic                 new_row,
    output logic                 row_done,
    output logic [SLOT_BITS-1:0] slot,
    output logic                 closing
);
  localparam int LANES = sunzi_engine_cfg::LANES;
  localparam int FRAME = sunzi_engine_cfg::FRAME_CLOCKS;
  localparam int LANE_BITS = $clog2(LANES + 1);
  localparam int REST_BITS = $clog2(LANES * FRAME) + 1;
  localparam int OWED_BITS = $clog2(sunzi_engine_cfg::QUEUE_WORDS) + 1;

  logic [15:0] terms, rows_left, columns_left;
  logic [REST_BITS-1:0] rest;  // negative once the last group's frames leave time for another's
  logic [OWED_BITS-1:0] owed;  // words whose frames have started, and that are not sent
  logic [LANE_BITS-1:0] sums;
  logic [1:0] stored;
  logic go, room, fresh, single, ends_row, last_row, ends_job;
  assign go = !reading && rest[REST_BITS-1] && stored != 0 && room;

  always_ff @(posedge clk) begin
    {single, ends_row, last_row} <= {inner == 1, 32'(columns_left) <= LANES, rows_left == 1};
    {first, new_row} <= {go, go && fresh};
    reading <= go || (reading && !last);
    last <= (go && single) || (reading && terms == 2);
    terms <= reading ? terms - 1'b1 : inner;
    if (go) rest <= REST_BITS'(LANES * FRAME - 2);
    else if (!rest[REST_BITS-1]) rest <= rest - 1'b1;

    row_done <= last && ends_row;
    stored <= stored + 2'(row_stored) - 2'(last && ends_row);
    if (last) begin
      sums <= ends_row ? LANE_BITS'(columns_left) : LANE_BITS'(LANES);
      {fresh, ends_job} <= {ends_row, ends_row && last_row};
      columns_left <= ends_row ? columns : columns_left - 16'(LANES);
    end
    if (row_done) rows_left <= rows_left - 1'b1;
    if (start) {rows_left, columns_left, fresh} <= {rows, columns, 1'b1};
    if (clear) {reading, last, first, new_row, stored, rest} <= {6'd0, {REST_BITS{1'b1}}};
  end

  logic [$clog2(FRAME + 1)-1:0] tick;
  logic [LANE_BITS-1:0] frames;
  logic held, final_group;
  sunzi_engine_delay #(.CLOCKS(4)) to_frames (.clk, .in(last), .out(held));

  always_ff @(posedge clk) begin
    tick <= held || 32'(tick) == FRAME - 1 ? '0 : tick + 1'b1;
    if (held) {frames, final_group} <= {sums, ends_job};
    else if (32'(tick) == FRAME - 1 && frames != 0) frames <= frames - 1'b1;
    slot <= frames != 0 && 32'(tick) < sunzi_engine_cfg::DIGITS ? SLOT_BITS'(tick) : '1;
    closing <= final_group && frames == 1;

    owed <= owed + (slot == 0 ? OWED_BITS'(sunzi_engine_cfg::RESULT_WORDS) : '0) - OWED_BITS'(word_sent);
    room <= 32'(owed) <= sunzi_engine_cfg::OWED_WORDS;
    if (clear) {frames, owed, tick, final_group} <= 0;
  end
endmodule
