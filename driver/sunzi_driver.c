#include "sunzi_driver.h"

#define RPU(name) core[SUNZI_RPU_PORT_##name / 4]
#define ENGINE(name) control[SUNZI_ENGINE_PORT_##name / 4]

int sunzi_rpu_load(sunzi_port core, const uint32_t* code, size_t count) {
  if (RPU(VERSION) != SUNZI_RPU_VERSION || RPU(FORMAT) != SUNZI_RPU_FORMAT ||
      count > SUNZI_RPU_PROGRAM_WORDS)
    return 0;
  /* A zero word after the code stops a program that runs off its end. */
  for (size_t i = 0; i <= count && i < SUNZI_RPU_PROGRAM_WORDS; ++i)
    core[SUNZI_RPU_PORT_PROGRAM / 4 + i] = i < count ? code[i] : 0;
  return 1;
}

static uint32_t serve(sunzi_port core, sunzi_words* words) {
  for (;;) {
    const uint32_t status = RPU(STATUS);
    const int offers = (status & SUNZI_RPU_STATUS_HAS_OUTPUT) != 0;
    const int wants = (status & SUNZI_RPU_STATUS_WANTS_INPUT) != 0;
    if (offers ? words->room == 0 : wants && words->inputs == 0) {
      RPU(STOP) = 0;
      RPU(STATUS) = 0;
      return SUNZI_RPU_END_STOPPED;
    }
    if (offers) {
      *words->output++ = RPU(OUTPUT);
      --words->room;
    } else if (wants) {
      RPU(INPUT) = *words->input++;
      --words->inputs;
    } else if ((status & SUNZI_RPU_STATUS_RUNNING) == 0) {
      RPU(STATUS) = 0; /* ends the interrupt */
      return (status & SUNZI_RPU_STATUS_ENDING) >> SUNZI_RPU_STATUS_ENDING_SHIFT;
    }
  }
}

uint32_t sunzi_rpu_run(sunzi_port core, sunzi_words* words) {
  RPU(START) = 0;
  return serve(core, words);
}

uint32_t sunzi_rpu_issue(sunzi_port core, uint32_t instruction, sunzi_words* words) {
  RPU(ISSUE) = instruction;
  return serve(core, words);
}

/* Walks over the words of a block of a matrix, line by line. */
typedef struct walk {
  size_t line; /* its first word */
  size_t lines, length, words;
  size_t line_step, entry_step; /* in words */
  size_t entry, word;
} walk;

static size_t next_word(walk* w) {
  const size_t at = w->line + w->entry * w->entry_step + w->word;
  if (++w->word < w->words) return at;
  w->word = 0;
  if (++w->entry < w->length) return at;
  w->entry = 0;
  w->line += w->line_step;
  --w->lines;
  return at;
}

static size_t smaller(size_t x, size_t y) { return x < y ? x : y; }

int sunzi_engine_multiply(sunzi_port control, sunzi_port streams, size_t rows, size_t inner,
                          size_t columns, const uint32_t* a, const uint32_t* b, uint32_t* c) {
  if (ENGINE(VERSION) != SUNZI_ENGINE_VERSION || ENGINE(DESIGN) != SUNZI_ENGINE_DESIGN ||
      inner == 0 || inner > SUNZI_ENGINE_TERMS)
    return SUNZI_PRODUCT_REFUSED;
  const size_t in = SUNZI_ENGINE_OPERAND_WORDS;
  const size_t out = SUNZI_ENGINE_RESULT_WORDS;
  const size_t most =
      smaller(SUNZI_ENGINE_DEPTH / inner * SUNZI_ENGINE_LANES, SUNZI_ENGINE_MOST_SIDE);
  int result = SUNZI_PRODUCT_DONE;
  for (size_t j = 0; j < columns; j += most) {
    for (size_t i = 0; i < rows; i += SUNZI_ENGINE_MOST_SIDE) {
      const size_t height = smaller(rows - i, SUNZI_ENGINE_MOST_SIDE);
      const size_t width = smaller(columns - j, most);
      walk right = {j * in, width, inner, in, in, columns * in, 0, 0};
      walk left = {i * inner * in, height, inner, in, inner * in, in, 0, 0};
      walk sums = {(i * columns + j) * out, height, width, out, columns * out, out, 0, 0};
      while (ENGINE(STATUS) & SUNZI_ENGINE_STATUS_BUSY) continue;
      ENGINE(ROWS) = (uint32_t)height;
      ENGINE(INNER) = (uint32_t)inner;
      ENGINE(COLUMNS) = (uint32_t)width;
      ENGINE(START) = 0;
      while (sums.lines > 0) {
        const uint32_t state = streams[SUNZI_STREAM_STATE / 4];
        if (state & SUNZI_STREAM_HAS_WORD) c[next_word(&sums)] = streams[SUNZI_STREAM_DATA / 4];
        if ((state & SUNZI_STREAM_CAN_SEND) && left.lines > 0)
          streams[SUNZI_STREAM_DATA / 4] =
              right.lines > 0 ? b[next_word(&right)] : a[next_word(&left)];
      }
      while (ENGINE(STATUS) & SUNZI_ENGINE_STATUS_BUSY) continue;
      if (ENGINE(STATUS) & SUNZI_ENGINE_STATUS_OVERFLOW) result = SUNZI_PRODUCT_OVERFLOW;
      ENGINE(STATUS) = 0; /* ends the interrupt */
    }
  }
  return result;
}
