/* The layout on any Cortex-M. A board's script gives FLASH and RAM, and the link command gives stack_bytes. */
ENTRY(reset)

SECTIONS
{
    .text : { KEEP(*(.vectors)) *(.text*) *(.rodata*) } > FLASH
    .ARM.exidx : { *(.ARM.exidx*) } > FLASH

    /* The stack comes first, so that an overflow runs out of RAM and into the guard, not into the data. */
    .stack (NOLOAD) : { stack_begin = .; . += stack_bytes; stack_end = .; } > RAM
    .data : ALIGN(8) { data_begin = .; *(.data*) data_end = .; } > RAM AT > FLASH
    data_image = LOADADDR(.data);
    .bss (NOLOAD) : ALIGN(8) { bss_begin = .; *(.bss*) *(COMMON) . = ALIGN(16); bss_end = .; } > RAM

    /* The rest holds the model and the workspace. */
    pool_begin = bss_end;
    pool_end = ORIGIN(RAM) + LENGTH(RAM);

    .constructors : { KEEP(*(.init_array*)) } > FLASH
}

ASSERT(SIZEOF(.constructors) == 0, "nothing runs static constructors")
ASSERT(stack_begin % 0x10000 == 0, "the stack guard needs RAM to start on a multiple of 64 KiB")
ASSERT(!DEFINED(malloc) && !DEFINED(_malloc_r) && !DEFINED(_sbrk), "an allocator was linked")
