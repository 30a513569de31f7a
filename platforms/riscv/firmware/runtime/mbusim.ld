/* Code and constants in the ROM; data, heap and stack in the protected SRAM.
   For another SRAM, link with -Wl,--defsym=__ram_size=256K, or __ram for its address. __flash and
   __flash_size place the code, in the SRAM too if __ram leaves it room. */
__flash = DEFINED(__flash) ? __flash : 0x10000000;
__flash_size = DEFINED(__flash_size) ? __flash_size : 1M;
__ram = DEFINED(__ram) ? __ram : 0x20000000;
__ram_size = DEFINED(__ram_size) ? __ram_size : 64K;
/* What the heap leaves for the stack. picolibc has a default, but its versions differ. */
__stack_size = DEFINED(__stack_size) ? __stack_size : 2K;

INCLUDE picolibc.ld
ENTRY(mbusim_reset)

/* A segment at the top of the stack lets the loader see how much SRAM the program expects. */
PHDRS { stack_top PT_LOAD; }
SECTIONS { .stack_top (__stack - 4) (NOLOAD) : { . += 4; } :stack_top }
