/* The chip has 1 MiB of flash, and 128 KiB of RAM besides the core-coupled memory. These lengths are the budgets. */
MEMORY
{
    FLASH (rx) : ORIGIN = 0x08000000, LENGTH = 128K
    RAM (rw) : ORIGIN = 0x20000000, LENGTH = ram_bytes
}

INCLUDE sections.ld
