// One digit of the array. Each lane keeps its own columns of B, and all meet one of two rows of A.
// A group is one column in each lane. Its sums are held, and leave one at a time.
module sunzi_engine_lanes #(
    parameter int BITS = 15,
    parameter int SUM_BITS = 40,
    parameter logic [SUM_BITS-1:0] START = 0,
    localparam int LANES = sunzi_engine_cfg::LANES
) (
    input logic clk,
    input logic restart,

    input logic [BITS-1:0] digit,
    input logic [ LANES:0] store,    // to a lane, or with the top bit to the row
    input logic            line_end,

    input logic reading,  // a term
    input logic first,
    input logic last,
    input logic new_row,

    input  logic                take,  // from seven clocks after `last`
    output logic [SUM_BITS-1:0] held
);
  localparam int TERM_BITS = $clog2(sunzi_engine_cfg::TERMS);
  localparam int DEPTH_BITS = $clog2(sunzi_engine_cfg::DEPTH);

  (* no_rw_check *) logic [BITS-1:0] rows[2*sunzi_engine_cfg::TERMS];
  logic [TERM_BITS-1:0] write_term, read_term;
  logic write_half, read_half;
  logic [DEPTH_BITS-1:0] address;
  logic [BITS-1:0] fetched_a, a;

  always_ff @(posedge clk) begin
    if (store[LANES]) rows[{write_half, write_term}] <= digit;
    fetched_a <= rows[{read_half, read_term}];
    a <= fetched_a;

    if (restart || line_end) write_term <= 0;
    else if (store[LANES]) write_term <= write_term + 1'b1;
    write_half <= !restart && write_half != (store[LANES] && line_end);
    read_term <= first ? '0 : read_term + 1'b1;
    read_half <= restart || read_half != new_row;
    if (new_row) address <= 0;
    else if (reading) address <= address + 1'b1;
  end

  logic starting, whole;
  sunzi_engine_delay #(.CLOCKS(3)) to_operands (.clk, .in(first), .out(starting));
  sunzi_engine_delay #(.CLOCKS(6)) to_sums (.clk, .in(last), .out(whole));

  logic [LANES*SUM_BITS-1:0] sums, waiting;
  for (genvar l = 0; l < LANES; l++) begin : lane
    (* no_rw_check *) logic [BITS-1:0] columns[sunzi_engine_cfg::DEPTH];
    logic [DEPTH_BITS-1:0] filled;
    logic [BITS-1:0] fetched, b;
    always_ff @(posedge clk) begin
      if (store[l]) columns[filled] <= digit;
      fetched <= columns[address];
      b <= fetched;
      if (restart) filled <= 0;
      else if (store[l]) filled <= filled + 1'b1;
    end
    sunzi_engine_mac #(.BITS(BITS), .SUM_BITS(SUM_BITS), .START(START)) mac (
        .clk, .first(starting), .a, .b, .sum(sums[l*SUM_BITS+:SUM_BITS]));
  end

  always_ff @(posedge clk) begin
    if (whole) waiting <= sums;
    else if (take) waiting <= waiting >> SUM_BITS;
  end
  assign held = waiting[SUM_BITS-1:0];
endmodule
