/* What comes before the C library's start-up, and the trap vectors. Nothing here uses the stack. */
#include "mbusim_map.h"
#include "mbusim_registers.h"

    .section .text.mbusim_reset, "ax"
    .option norelax /* gp is not set yet */
    .globl mbusim_reset
mbusim_reset:
    la t0, vectors + 1 /* vectored */
    csrw mtvec, t0

    /* After power-up the cells hold no codewords, so write every word while the scrubber rests. A
       store to part of a wider word has to read it first, so then checking must be off. Otherwise
       it stays on, since this code may be in the SRAM. */
    li t0, MBUSIM_ECC_BASE
    lw t3, MBUSIM_REG_SCRUB_ENABLE(t0)
    sw zero, MBUSIM_REG_SCRUB_ENABLE(t0)
    lw t1, MBUSIM_REG_WORD_BYTES(t0)
    sltiu t1, t1, 5
    sw t1, MBUSIM_REG_CHECKING(t0)
    la t1, __ram
    la t2, __stack
1:  addi t2, t2, -4 /* downwards, so the variables have the least time to be struck before main() */
    sw zero, 0(t2)
    bltu t1, t2, 1b
    li t1, 1
    sw t1, MBUSIM_REG_CHECKING(t0)
    li t1, -1 /* forget what the scrubber met before */
    sw t1, MBUSIM_REG_STATUS(t0)
    sw t3, MBUSIM_REG_SCRUB_ENABLE(t0)
    tail _start

    /* That has cleared .bss, so the C library must not. With checking on, its stores would trap on
       an uncorrectable word that they are about to overwrite. */
    .globl __bss_size
    .set __bss_size, 0

/* The C library's own move bytes, and so trap in the same way. These move whole words if they can. */

    .section .text.memset, "ax"
    .weak memset
memset:
    mv t0, a0
    andi a1, a1, 0xff
    slli t1, a1, 8
    or a1, a1, t1
    slli t1, a1, 16
    or a1, a1, t1
    li t2, 4
    j 3f
1:  sb a1, 0(t0)
    addi t0, t0, 1
    addi a2, a2, -1
    j 3f
2:  sw a1, 0(t0)
    addi t0, t0, 4
    addi a2, a2, -4
    bgeu a2, t2, 2b
3:  beqz a2, 4f
    andi t1, t0, 3
    bnez t1, 1b
    bltu a2, t2, 1b
    j 2b
4:  ret

    .section .text.memcpy, "ax"
    .weak memcpy
memcpy:
    mv t0, a0
    li t2, 4
    j 3f
1:  lbu t1, 0(a1)
    sb t1, 0(t0)
    addi a1, a1, 1
    addi t0, t0, 1
    addi a2, a2, -1
    j 3f
2:  lw t1, 0(a1)
    sw t1, 0(t0)
    addi a1, a1, 4
    addi t0, t0, 4
    addi a2, a2, -4
    bgeu a2, t2, 2b
3:  beqz a2, 4f
    or t1, t0, a1
    andi t1, t1, 3
    bnez t1, 1b
    bltu a2, t2, 1b
    j 2b
4:  ret

    .section .text.mbusim_vectors, "ax"
    .option norvc
    .balign 4
vectors:
    j mbusim_on_exception
    .skip 4 * 2 /* interrupts that the platform does not have */
    j mbusim_on_software_interrupt
    .skip 4 * 3
    j mbusim_on_timer_interrupt
    .skip 4 * 3
    j mbusim_on_ecc_interrupt

    .weak mbusim_on_exception, mbusim_on_software_interrupt
    .weak mbusim_on_timer_interrupt, mbusim_on_ecc_interrupt
    .globl mbusim_give_up
mbusim_on_exception:
mbusim_on_software_interrupt:
mbusim_on_timer_interrupt:
mbusim_on_ecc_interrupt:
mbusim_give_up:
    li t0, MBUSIM_HOST_BASE
    sw zero, MBUSIM_HOST_GIVE_UP(t0)
