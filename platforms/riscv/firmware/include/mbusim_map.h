/* The addresses of mbusim-riscv, for C, assembly and the simulator itself. */
#ifndef MBUSIM_MAP_H
#define MBUSIM_MAP_H

#define MBUSIM_CLINT_BASE 0x02000000
#define MBUSIM_CLINT_MSIP 0x0000     /* bit 0 is the software interrupt */
#define MBUSIM_CLINT_MTIMECMP 0x4000 /* 64 bits; the timer interrupts once mtime is there */
#define MBUSIM_CLINT_MTIME 0xbff8    /* 64 bits; it counts clock cycles */
#define MBUSIM_CLINT_BYTES 0x10000

#define MBUSIM_ROM_BASE 0x10000000 /* unless --rom-base moves it */
#define MBUSIM_ROM_BYTES 0x100000
#define MBUSIM_SRAM_BASE 0x20000000 /* unless memory.base_address moves it */
#define MBUSIM_ECC_BASE 0x40000000  /* mbusim_registers.h has the offsets */

#define MBUSIM_HOST_BASE 0x40001000
#define MBUSIM_HOST_OUTPUT 0x00  /* a byte of the answer, which a campaign compares */
#define MBUSIM_HOST_LOG 0x04     /* a byte of text that may differ from run to run */
#define MBUSIM_HOST_EXIT 0x08    /* ends the run; a status of 0 says that all went well */
#define MBUSIM_HOST_GIVE_UP 0x0c /* ends the run as trapped */
#define MBUSIM_HOST_TALLY 0x10   /* a count that no strike can reach, shown with the results */
#define MBUSIM_HOST_BYTES 0x14

#endif
