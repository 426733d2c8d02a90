/* A freestanding driver for the residue processor and the matrix engine. It polls.
 * sunzi_registers.h, which is generated with the Verilog, has the addresses and the sizes. */
#ifndef SUNZI_DRIVER_H
#define SUNZI_DRIVER_H

#include <stddef.h>
#include <stdint.h>

#include "sunzi_registers.h"

/* Where the bus has a port's registers. */
typedef volatile uint32_t* sunzi_port;

/* The words that a program reads, and room for those that it writes. Each number comes with its
 * most significant word first. A run advances the pointers and lowers the counts. */
typedef struct sunzi_words {
  const uint32_t* input;
  size_t inputs;
  uint32_t* output;
  size_t room;
} sunzi_words;

/* Writes a program. Gives 0 if it is too long, or if the core is not that of sunzi_registers.h. */
int sunzi_rpu_load(sunzi_port core, const uint32_t* code, size_t count);

/* Runs from address 0, or one instruction, and gives a SUNZI_RPU_END_ value. The core is stopped if
 * the input or the room runs out. */
uint32_t sunzi_rpu_run(sunzi_port core, sunzi_words* words);
uint32_t sunzi_rpu_issue(sunzi_port core, uint32_t instruction, sunzi_words* words);

/* The engine's streams as two registers: the next word in either direction, and these bits. */
enum { SUNZI_STREAM_DATA = 0, SUNZI_STREAM_STATE = 4 };
enum { SUNZI_STREAM_CAN_SEND = 1, SUNZI_STREAM_HAS_WORD = 2 };

enum { SUNZI_PRODUCT_DONE, SUNZI_PRODUCT_OVERFLOW, SUNZI_PRODUCT_REFUSED };

/* C = A * B, all row by row. Each entry has SUNZI_ENGINE_OPERAND_WORDS, or in C
 * SUNZI_ENGINE_RESULT_WORDS, least significant first. It is refused for an inner length of 0 or
 * above SUNZI_ENGINE_TERMS, and by an engine that is not that of sunzi_registers.h. */
int sunzi_engine_multiply(sunzi_port control, sunzi_port streams, size_t rows, size_t inner,
                          size_t columns, const uint32_t* a, const uint32_t* b, uint32_t* c);

#endif
