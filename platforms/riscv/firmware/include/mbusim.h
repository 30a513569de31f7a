/* What firmware needs to run on mbusim-riscv. */
#ifndef MBUSIM_H
#define MBUSIM_H

#include <stdint.h>

#include "mbusim_map.h"
#include "mbusim_registers.h"

/* Registers by name: MBUSIM_ECC(STATUS), MBUSIM_HOST(TALLY). */
#define MBUSIM_ECC(name) (*(volatile uint32_t*)(MBUSIM_ECC_BASE + MBUSIM_REG_##name))
#define MBUSIM_HOST(name) (*(volatile uint32_t*)(MBUSIM_HOST_BASE + MBUSIM_HOST_##name))
/* The two halves of MTIME and MTIMECMP are [0] and [1]: MBUSIM_CLINT(MTIME)[0]. */
#define MBUSIM_CLINT(name) ((volatile uint32_t*)(MBUSIM_CLINT_BASE + MBUSIM_CLINT_##name))

#define MBUSIM_CSR_READ(csr)                                         \
    __extension__({                                                  \
        uint32_t value_;                                             \
        __asm__ volatile("csrr %0, " #csr : "=r"(value_)::"memory"); \
        value_;                                                      \
    })
#define MBUSIM_CSR_WRITE(csr, value) __asm__ volatile("csrw " #csr ", %0" ::"r"(value) : "memory")
#define MBUSIM_CSR_SET(csr, bits) __asm__ volatile("csrs " #csr ", %0" ::"r"(bits) : "memory")
#define MBUSIM_CSR_CLEAR(csr, bits) __asm__ volatile("csrc " #csr ", %0" ::"r"(bits) : "memory")

#define MBUSIM_MSTATUS_MIE 0x8u
#define MBUSIM_ECC_INTERRUPT 0x800u /* in mie and mip: the machine's external interrupt */
#define MBUSIM_TIMER_INTERRUPT 0x80u
#define MBUSIM_SOFTWARE_INTERRUPT 0x8u

#ifdef __cplusplus
extern "C" {
#endif

/* Define these to handle traps. Without them, a trap ends the run. */
__attribute__((interrupt)) void mbusim_on_exception(void);
__attribute__((interrupt)) void mbusim_on_ecc_interrupt(void);
__attribute__((interrupt)) void mbusim_on_timer_interrupt(void);
__attribute__((interrupt)) void mbusim_on_software_interrupt(void);

/* Ends the run as trapped. */
__attribute__((noreturn)) void mbusim_give_up(void);

#ifdef __cplusplus
}
#endif

#endif
