/* The core of an RTOS: the timer's tick switches between two tasks, each with a stack of its own.
 */
#include <mbusim.h>
#include <stdio.h>

enum { tick_cycles = 2000, rounds = 20000, frame_words = 32, stack_words = 256 };

static uint32_t second_stack[stack_words] __attribute__((aligned(16)));
static uint32_t* waiting_frame = second_stack + stack_words - frame_words;
static volatile uint32_t sums[2], preemptions[2], running, second_is_done;

static void set_next_tick(void) {
    MBUSIM_CLINT(MTIMECMP)[0] = MBUSIM_CLINT(MTIME)[0] + tick_cycles;
    MBUSIM_CLINT(MTIMECMP)[1] = 0;
}

/* A frame has mepc in place of x0, and then the registers by their numbers. */
uint32_t* switch_task(uint32_t* frame) {
    uint32_t* const next = waiting_frame;
    waiting_frame = frame;
    ++preemptions[running];
    running ^= 1;
    set_next_tick();
    return next;
}

__asm__(
    ".macro each op\n"
    ".irp n, 1,5,6,7,8,9,10,11,12,13,14,15,16,17,18,19,20,21,22,23,24,25,26,27,28,29,30,31\n"
    "\\op x\\n, 4*\\n(sp)\n"
    ".endr; .endm\n"
    ".text; .globl mbusim_on_timer_interrupt; mbusim_on_timer_interrupt:\n"
    "addi sp, sp, -128; each sw; csrr t0, mepc; sw t0, 0(sp)\n"
    "mv a0, sp; call switch_task; mv sp, a0\n"
    "lw t0, 0(sp); csrw mepc, t0; each lw; addi sp, sp, 128; mret");

static void add_up(uint32_t task) {
    for (uint32_t round = 1; round <= rounds; ++round) sums[task] += (task + 1) * round;
}

static void second_task(void) {
    add_up(1);
    second_is_done = 1;
    for (;;) __asm__ volatile("wfi");
}

int main(void) {
    waiting_frame[0] = (uint32_t)second_task;
    set_next_tick();
    MBUSIM_CSR_SET(mie, MBUSIM_TIMER_INTERRUPT);
    MBUSIM_CSR_SET(mstatus, MBUSIM_MSTATUS_MIE);
    add_up(0);
    while (!second_is_done) __asm__ volatile("wfi");
    printf("sums %u %u, %s\n", (unsigned)sums[0], (unsigned)sums[1],
           preemptions[0] > 10 && preemptions[1] > 10 ? "both were preempted" : "too few ticks");
    return 0;
}
