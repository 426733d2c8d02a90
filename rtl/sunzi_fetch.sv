// Program memory, the call stack, and the instruction that comes next.
// `next` is read one instruction ahead, so that its operands can be selected in time.
module sunzi_fetch #(
    localparam int ADDRESS_BITS = $clog2(sunzi_cfg::PROGRAM_WORDS),
    localparam int STACK_BITS   = $clog2(sunzi_cfg::STACK_DEPTH)
) (
    input logic clk,
    input logic reset,

    input logic                    write,
    input logic [ADDRESS_BITS-1:0] write_address,
    input logic [            31:0] host_word,
    input logic                    start,          // at the address in host_word
    input logic                    issue,          // host_word alone

    input  logic        advance,
    input  logic        jump,
    input  logic        push,
    input  logic        pop,
    input  logic [15:0] target,
    output logic [31:0] next,
    output logic        next_is_outside,
    output logic        issuing,
    output logic        stack_full,
    output logic        stack_empty,
    output logic [15:0] address           // of the current instruction
);
  logic [31:0] memory[sunzi_cfg::PROGRAM_WORDS];
  logic [15:0] stack [ sunzi_cfg::STACK_DEPTH];
  logic [31:0] fetched, issued;
  logic [15:0] next_address, fetch_address;
  logic [STACK_BITS:0] depth;

  assign next = issuing ? issued : fetched;
  assign next_is_outside = next_address >= 16'(sunzi_cfg::PROGRAM_WORDS);
  assign stack_full = depth[STACK_BITS];
  assign stack_empty = depth == 0;

  always @* begin
    if (start) fetch_address = host_word[15:0];
    else if (issue) fetch_address = 0;
    else if (pop) fetch_address = stack[depth[STACK_BITS-1:0]-1'b1];
    else if (jump) fetch_address = target;
    else if (advance) fetch_address = next_address + 1'b1;
    else fetch_address = next_address;
  end

  // At power-up every word is 0, an illegal instruction. The pages are as in sunzi_memory.
  for (genvar page = 0; page < sunzi_cfg::PROGRAM_WORDS; page = page + 128) begin : zeros
    initial for (int i = 0; i < 128; i++) memory[page+i] = 0;
  end

  always @(posedge clk) begin
    if (write) memory[write_address] <= host_word;
    else fetched <= memory[fetch_address[ADDRESS_BITS-1:0]];
  end

  always_ff @(posedge clk) begin
    next_address <= fetch_address;
    if (issue) issued <= host_word;
    if (start || issue) issuing <= issue;
    if (push) stack[depth[STACK_BITS-1:0]] <= next_address;

    if (reset) address <= 0;
    else if (advance) address <= next_address;

    if (reset || start) depth <= 0;
    else if (push) depth <= depth + 1'b1;
    else if (pop) depth <= depth - 1'b1;
  end

`ifndef SYNTHESIS
  always @(posedge clk) begin
    if (!reset) begin
      assert (depth <= (STACK_BITS + 1)'(sunzi_cfg::STACK_DEPTH));
      assert (!(push && stack_full) && !(pop && stack_empty));
      assert (!(write && advance));  // a write takes the place of a fetch
    end
  end
`endif
endmodule
