/* The addresses of rtl/system/sunzi_system.sv. 16 KiB of memory start at 0. */
#ifndef SYSTEM_H
#define SYSTEM_H

#include "sunzi_driver.h"

/* NOLINTBEGIN(performance-no-int-to-ptr) */
static const sunzi_port uart = (sunzi_port)0x10000000; /* reads -1 until a character comes */
static const sunzi_port core = (sunzi_port)0x20000000;
static const sunzi_port engine = (sunzi_port)0x30000000;
static const sunzi_port streams = (sunzi_port)0x40000000;
/* NOLINTEND(performance-no-int-to-ptr) */

#endif
