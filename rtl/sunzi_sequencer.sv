// Takes each instruction through its clocks. In every clock it also picks `mode`, the digit units'
// work for the clock after, which in an instruction's last clock is that of the next instruction.
module sunzi_sequencer #(
    localparam int STEP_BITS = sunzi_cfg::STEP_BITS
) (
    input logic clk,
    input logic reset,

    // The host.
    input  logic        start,
    input  logic        stop,
    input  logic [31:0] limit,
    input  logic        input_valid,
    output logic        input_wanted,
    input  logic        output_ready,
    output logic        output_offered,
    output logic [ 1:0] kind,
    output logic        running,
    output logic        finished,
    output logic [ 2:0] ending,
    output logic [ 7:0] code,
    output logic [31:0] clocks,

    // sunzi_fetch
    input  logic [31:0] next,
    input  logic        next_is_outside,
    input  logic        issuing,
    input  logic        stack_full,
    input  logic        stack_empty,
    output logic [31:0] instruction,
    output logic        advance,
    output logic        jump,
    output logic        push,
    output logic        pop,

    // sunzi_counters
    input  logic taken,
    input  logic bad_address,
    input  logic terms_left,
    output logic execute,
    output logic in_dot,

    // The digit units and the converters.
    output logic [          4:0] mode,
    output logic [          4:0] own_mode,  // the same, but HOLD in place of the next instruction's
    output logic [STEP_BITS-1:0] step,
    output logic                 write,
    output logic                 store,
    output logic                 set_flags,
    output logic                 take_whole,
    output logic                 take_fraction,
    output logic                 peeling
);
  typedef enum logic [3:0] {
    IDLE,           // waits for the host to start it
    FILL,           // the first instruction arrives
    REFILL,         // the target of a jump arrives
    EXECUTE,        // every instruction's first clock
    WEIGH,          // fmul weighs its product
    PEEL,           // mixed-radix digit `step` - 1
    READ,           // memory answers ld
    DOT,            // one term's addresses
    WHOLE_WORD,     // forward conversion takes a word,
    CHUNK,          // and converts it a chunk at a time;
    FRACTION_WORD,  // takes the words after the point,
    RADIX,          // and finds fractional digit `step`
    SEND,           // one word to the host
    WRITE           // lane x has the result
  } state_t;

  state_t state, next_state;
  logic [5:0] op;
  logic [15:0] words;  // taken or sent so far
  logic [4:0] chunk_bit;
  logic reading;  // memory has a term for dot
  logic compares, sends, fractional;

  assign op = instruction[sunzi_cfg::FIELD_OP+:6];
  assign compares = op == sunzi_cfg::OP_CMP || op == sunzi_cfg::OP_CMPU;
  assign sends = op == sunzi_cfg::OP_OUTI || op == sunzi_cfg::OP_OUTF;
  assign fractional = op == sunzi_cfg::OP_INF || op == sunzi_cfg::OP_OUTF;
  assign kind = state == EXECUTE ? sunzi_cfg::KIND_COUNTER
              : fractional ? sunzi_cfg::KIND_FRACTION : sunzi_cfg::KIND_INTEGER;

  logic [15:0] whole_words, all_words;
  assign whole_words = 16'(fractional ? sunzi_cfg::WHOLE_WORDS : sunzi_cfg::INTEGER_WORDS);
  assign all_words   = whole_words + 16'(fractional ? sunzi_cfg::FRACTION_WORDS : 0);

  logic waiting;
  assign input_wanted = state == WHOLE_WORD || state == FRACTION_WORD ||
                        (state == EXECUTE && op == sunzi_cfg::OP_INX);
  assign output_offered = state == SEND || (state == EXECUTE && op == sunzi_cfg::OP_OUTX);
  assign waiting = (input_wanted && !input_valid) || (output_offered && !output_ready);

  assign running = state != IDLE;
  assign execute = state == EXECUTE && !waiting && !reset;
  assign in_dot = state == DOT;
  assign peeling = state == PEEL;
  assign take_whole = state == WHOLE_WORD && !waiting;
  assign take_fraction = state == FRACTION_WORD && !waiting;

  // The mode of an instruction's first clock.
  logic [4:0] first_mode;
  always @* begin
    case (next[sunzi_cfg::FIELD_OP+:6])
      sunzi_cfg::OP_MOV: first_mode = sunzi_cfg::MODE_MOVE;
      sunzi_cfg::OP_NEG: first_mode = sunzi_cfg::MODE_NEGATE;
      sunzi_cfg::OP_ADD: first_mode = sunzi_cfg::MODE_ADD;
      sunzi_cfg::OP_SUB: first_mode = sunzi_cfg::MODE_SUBTRACT;
      sunzi_cfg::OP_MUL, sunzi_cfg::OP_FMUL: first_mode = sunzi_cfg::MODE_MULTIPLY;
      sunzi_cfg::OP_MAC: first_mode = sunzi_cfg::MODE_MAC;
      sunzi_cfg::OP_MSUB: first_mode = sunzi_cfg::MODE_MSUB;
      sunzi_cfg::OP_ST: first_mode = sunzi_cfg::MODE_STORE;
      sunzi_cfg::OP_NORM, sunzi_cfg::OP_CMP, sunzi_cfg::OP_OUTI, sunzi_cfg::OP_OUTF:
      first_mode = sunzi_cfg::MODE_WEIGH;
      sunzi_cfg::OP_CMPU: first_mode = sunzi_cfg::MODE_WEIGH_UNSIGNED;
      default: first_mode = sunzi_cfg::MODE_CLEAR;
    endcase
  end

  // What this clock does. An instruction that sets neither `work` nor `outcome` is in its last.
  state_t work;
  logic [4:0] first_peel;
  logic [2:0] outcome;
  logic ends, last_chunk;
  assign first_peel = compares ? sunzi_cfg::MODE_PEEL_BOTH : sunzi_cfg::MODE_PEEL_FIRST;
  assign last_chunk = chunk_bit == 5'(32 - sunzi_cfg::CHUNK_BITS);

  always @* begin
    work = IDLE;
    own_mode = sunzi_cfg::MODE_HOLD;
    {ends, outcome} = {1'b0, sunzi_cfg::END_HALTED};
    {write, store, set_flags, jump, push, pop} = 0;
    case (state)
      EXECUTE:
      case (op)
        sunzi_cfg::OP_HALT: ends = 1'b1;
        sunzi_cfg::OP_FAIL: {ends, outcome} = {1'b1, sunzi_cfg::END_FAILED};
        sunzi_cfg::OP_CLR, sunzi_cfg::OP_MOV, sunzi_cfg::OP_NEG, sunzi_cfg::OP_ADD,
        sunzi_cfg::OP_SUB, sunzi_cfg::OP_MUL, sunzi_cfg::OP_MAC, sunzi_cfg::OP_MSUB:
        write = 1'b1;
        sunzi_cfg::OP_FMUL: begin
          work = WEIGH;
          own_mode = sunzi_cfg::MODE_WEIGH_PRODUCT;
        end
        sunzi_cfg::OP_NORM, sunzi_cfg::OP_CMP, sunzi_cfg::OP_CMPU, sunzi_cfg::OP_OUTI,
        sunzi_cfg::OP_OUTF: begin
          work = PEEL;
          own_mode = first_peel;
        end
        sunzi_cfg::OP_LD, sunzi_cfg::OP_ST: begin
          {ends, outcome} = {bad_address, sunzi_cfg::END_ILLEGAL_ADDRESS};
          if (op == sunzi_cfg::OP_LD) work = READ;
          else store = !bad_address;
        end
        sunzi_cfg::OP_DOT: work = DOT;
        sunzi_cfg::OP_INI, sunzi_cfg::OP_INF: work = WHOLE_WORD;
        sunzi_cfg::OP_NOP, sunzi_cfg::OP_SET, sunzi_cfg::OP_ADDI, sunzi_cfg::OP_ADDX,
        sunzi_cfg::OP_SUBX, sunzi_cfg::OP_INX, sunzi_cfg::OP_OUTX:
        ;
        sunzi_cfg::OP_LOOP, sunzi_cfg::OP_BZ, sunzi_cfg::OP_JMP, sunzi_cfg::OP_BEQ,
        sunzi_cfg::OP_BNE, sunzi_cfg::OP_BLT, sunzi_cfg::OP_BLE, sunzi_cfg::OP_BGT,
        sunzi_cfg::OP_BGE: begin
          jump = taken;
          if (taken) work = REFILL;
        end
        sunzi_cfg::OP_CALL: begin
          {ends, outcome} = {stack_full, sunzi_cfg::END_STACK_ERROR};
          {jump, push} = {1'b1, !stack_full};
          work = REFILL;
        end
        sunzi_cfg::OP_RET: begin
          {ends, outcome} = {stack_empty, sunzi_cfg::END_STACK_ERROR};
          pop  = !stack_empty;
          work = REFILL;
        end
        default: {ends, outcome} = {1'b1, sunzi_cfg::END_ILLEGAL_INSTRUCTION};
      endcase
      WEIGH: begin
        work = PEEL;
        own_mode = first_peel;
      end
      PEEL: begin
        if (step != STEP_BITS'(sunzi_cfg::DIGITS)) begin
          work = PEEL;
          own_mode = compares ? sunzi_cfg::MODE_PEEL_BOTH : sunzi_cfg::MODE_PEEL_GATHER;
        end else if (compares) set_flags = 1'b1;
        else if (sends) work = SEND;
        else begin
          work = WRITE;
          own_mode = sunzi_cfg::MODE_ROUND;
        end
      end
      READ: begin
        work = WRITE;
        own_mode = sunzi_cfg::MODE_LOAD;
      end
      DOT: begin
        {ends, outcome} = {terms_left && bad_address, sunzi_cfg::END_ILLEGAL_ADDRESS};
        if (terms_left) work = DOT;
        else work = WRITE;
        if (reading) own_mode = sunzi_cfg::MODE_DOT;
      end
      WHOLE_WORD: begin
        work = CHUNK;
        if (words == 0) own_mode = sunzi_cfg::MODE_SIGN;
      end
      CHUNK: begin
        own_mode = sunzi_cfg::MODE_CHUNK;
        if (!last_chunk) work = CHUNK;
        else if (words != whole_words) work = WHOLE_WORD;
        else if (fractional) work = FRACTION_WORD;
        else work = WRITE;
      end
      FRACTION_WORD: begin
        if (words + 1'b1 == all_words) work = RADIX;
        else work = FRACTION_WORD;
      end
      RADIX: begin
        if (step != STEP_BITS'(sunzi_cfg::FRACTION_DIGITS)) begin
          work = RADIX;
          own_mode = sunzi_cfg::MODE_RADIX;
        end else begin
          work = WRITE;
          own_mode = sunzi_cfg::MODE_INCREMENT;
        end
      end
      SEND: if (words + 1'b1 != all_words) work = SEND;
      WRITE: write = 1'b1;
      default: ;
    endcase
    // Before the first clock of reset the state is arbitrary, and must not reach the memories.
    if (reset) {write, store} = 0;
  end

  // The lanes are free in an instruction's last clock, and in a few others whose results nothing
  // reads. Unlike `last`, this does not wait for a branch condition.
  logic lanes_free;
  assign lanes_free = state == FILL || state == REFILL || state == SEND || state == WRITE || set_flags ||
                      (state == EXECUTE && own_mode == sunzi_cfg::MODE_HOLD && op != sunzi_cfg::OP_DOT);
  assign mode = lanes_free ? first_mode : own_mode;

  // Whether and how the core goes on.
  logic last, out_of_time;
  logic [2:0] next_ending;
  assign last = running && work == IDLE && !waiting;
  assign out_of_time = limit != 0 && clocks >= limit - 1'b1;

  always @* begin
    finished = 1'b1;
    next_ending = sunzi_cfg::END_HALTED;
    if (running && stop) next_ending = sunzi_cfg::END_STOPPED;
    else if (ends) next_ending = outcome;
    else if (last && issuing && state != FILL) next_ending = sunzi_cfg::END_HALTED;
    else if (last && next_is_outside) next_ending = sunzi_cfg::END_ILLEGAL_ADDRESS;
    else if (last && out_of_time && state != FILL) next_ending = sunzi_cfg::END_CLOCK_LIMIT;
    else finished = 1'b0;

    advance = last && !finished;
    if (start) next_state = FILL;
    else if (finished) next_state = IDLE;
    else if (waiting) next_state = state;
    else if (last) next_state = EXECUTE;
    else next_state = work;
  end

  always_ff @(posedge clk) begin
    if (last) begin
      instruction <= next;
      step <= 0;
      words <= 0;
      chunk_bit <= 0;
    end else if (!waiting) begin
      if (work == PEEL || state == RADIX) step <= step + 1'b1;
      if (input_wanted || output_offered) words <= words + 1'b1;
      if (state == CHUNK) chunk_bit <= chunk_bit + 5'(sunzi_cfg::CHUNK_BITS);
    end
    reading <= in_dot;

    if (reset || start) clocks <= 0;
    else if (running && state != FILL && !waiting) clocks <= clocks + 1'b1;

    if (reset) begin
      state <= IDLE;
      {ending, code} <= {sunzi_cfg::END_HALTED, 8'd0};
    end else begin
      state <= next_state;
      if (finished) ending <= next_ending;
      if (finished) code <= next_ending == sunzi_cfg::END_FAILED ? instruction[sunzi_cfg::FIELD_N+:8] : 0;
    end
  end

`ifndef SYNTHESIS
  always @(posedge clk) begin
    if (!reset) begin
      assert (state <= WRITE);
      assert (!finished || running);
      assert (!last || lanes_free);
      assert (!(input_wanted && output_offered));
      assert (!(waiting && (write || store || advance)));
      assert (!(store && bad_address));
      if (state == EXECUTE) assert (step == 0 && words == 0 && chunk_bit == 0);
      if (state == WEIGH) assert (step == 0);
      if (state == PEEL) assert (step - 1'b1 < STEP_BITS'(sunzi_cfg::DIGITS));
    end
  end
`endif
endmodule
