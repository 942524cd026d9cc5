/* The board has megabytes. These lengths are the budgets, and an image that exceeds one does not link. */
MEMORY
{
    FLASH (rx) : ORIGIN = 0x00000000, LENGTH = 160K
    RAM (rw) : ORIGIN = 0x20000000, LENGTH = ram_bytes
}

INCLUDE sections.ld
