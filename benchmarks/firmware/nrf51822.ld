/* All that the chip has: ram_bytes is at most 16 KiB. */
MEMORY
{
    FLASH (rx) : ORIGIN = 0x00000000, LENGTH = 256K
    RAM (rw) : ORIGIN = 0x20000000, LENGTH = ram_bytes
}

INCLUDE sections.ld
