/* Multiplies two matrices on the engine, prints the product's integers X in hexadecimal, and has
 * the processor find each entry again. */
#include "system.h"

enum { ROWS = 3, INNER = 9, COLUMNS = 11 };
enum {
  IN = SUNZI_ENGINE_OPERAND_WORDS,
  OUT = SUNZI_ENGINE_RESULT_WORDS,
  WIDE = SUNZI_RPU_INTEGER_WORDS
};

static const uint32_t program[] = {
#include "sum.inc"
};

static uint32_t a[ROWS][INNER][IN], b[INNER][COLUMNS][IN], c[ROWS][COLUMNS][OUT];

static void print(const char* text) {
  while (*text) *uart = (uint8_t)*text++;
}

static void print_word(uint32_t word) {
  for (int shift = 28; shift >= 0; shift -= 4)
    *uart = (uint8_t) "0123456789abcdef"[word >> shift & 15];
}

/* Word w of a number of `count` words, or what extends it. */
static uint32_t word_of(const uint32_t* number, int count, int w) {
  return w < count ? number[w] : 0 - (number[count - 1] >> 31);
}

/* With signed numbers of 24 bits, from a linear congruential generator. */
static void fill(uint32_t* words, int entries) {
  static uint32_t state;
  for (; entries > 0; --entries, words += IN) {
    state = state * 1664525U + 1013904223U;
    const uint32_t number = (state >> 8) - (1U << 23);
    for (int w = 0; w < IN; ++w) words[w] = word_of(&number, 1, w);
  }
}

static int processor_agrees(int i, int j) {
  static uint32_t input[1 + 2 * INNER * WIDE];
  static uint32_t output[WIDE];
  uint32_t* next = input;
  *next++ = INNER;
  for (int k = 0; k < 2 * INNER; ++k) {
    for (int w = WIDE - 1; w >= 0; --w) *next++ = word_of(k % 2 ? a[i][k / 2] : b[k / 2][j], IN, w);
  }
  sunzi_words words = {input, (size_t)(next - input), output, WIDE};
  int same = sunzi_rpu_run(core, &words) == SUNZI_RPU_END_HALTED;
  for (int w = 0; w < WIDE; ++w) same = same && output[WIDE - 1 - w] == word_of(c[i][j], OUT, w);
  return same;
}

static const char* run(void) {
  fill(a[0][0], ROWS * INNER);
  fill(b[0][0], INNER * COLUMNS);
  if (sunzi_engine_multiply(engine, streams, ROWS, INNER, COLUMNS, a[0][0], b[0][0], c[0][0]) !=
      SUNZI_PRODUCT_DONE)
    return "FAIL: the engine gave no product";
  if (!sunzi_rpu_load(core, program, sizeof program / sizeof *program))
    return "FAIL: the core has another format";
  for (int i = 0; i < ROWS; ++i) {
    for (int j = 0; j < COLUMNS; ++j) {
      for (int w = OUT - 1; w >= 0; --w) print_word(c[i][j][w]);
      print(j + 1 < COLUMNS ? " " : "\r\n");
      if (!processor_agrees(i, j)) return "FAIL: the processor has another value";
    }
  }

  sunzi_words none = {0, 0, 0, 0};
  if (sunzi_rpu_issue(core, SUNZI_RPU_OP_INI << SUNZI_RPU_FIELD_OP_SHIFT, &none) !=
      SUNZI_RPU_END_STOPPED)
    return "FAIL: the processor read an input that was not there";
  for (int w = 0; w < IN; ++w) a[0][0][w] = w + 1 < IN ? 0 : 0x80000000U;
  if (sunzi_engine_multiply(engine, streams, 1, 1, 1, a[0][0], a[0][0], c[0][0]) !=
      SUNZI_PRODUCT_OVERFLOW)
    return "FAIL: the largest square did not overflow";
  return "PASS";
}

int main(void) {
  print(run());
  print("\r\n");
  return 0;
}
