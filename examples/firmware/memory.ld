/* The last KiB is the stack. */
MEMORY { memory (rwx) : ORIGIN = 0, LENGTH = 15K }
SECTIONS {
  .text : { *(.text.start) *(.text* .rodata* .srodata* .data* .sdata*) . = ALIGN(4); } > memory
  .bss : { bss_start = .; *(.bss* .sbss* COMMON) . = ALIGN(4); bss_end = .; } > memory
}
