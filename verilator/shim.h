/* What a built top module exports. All its ports live in one array of 64-bit words, which the caller owns. */
#ifndef VERILATOR_SHIM_H
#define VERILATOR_SHIM_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef struct {
    const char *name;
    unsigned width;
    bool output;
    size_t first_word; /* outputs come first */
} rtl_port;

typedef enum { RTL_RUNNING, RTL_FINISHED, RTL_ASSERTED, RTL_DIFFERS } rtl_state;

typedef struct {
    void (*step)(void *state);
    void *state;
    uint64_t *predicted; /* laid out like the outputs */
} rtl_golden;

typedef double rtl_now(const void *context); /* in seconds */

typedef struct {
    const rtl_port *ports;
    size_t port_count, output_words, words;
    /* Registers start at 0, or at random values for a seed other than 0. `now` is called only for $time. */
    void *(*create)(uint64_t seed, rtl_now *now, const void *context);
    /* Takes the inputs from `words`, settles the logic and puts the outputs there. */
    rtl_state (*evaluate)(void *top, uint64_t *words);
    /* Two of those: with the clock at `words[clock]` low, and then high. A golden model, if given, then steps and
     * is compared, which is quickest here, where the number of outputs is a constant. */
    rtl_state (*cycle)(void *top, uint64_t *words, size_t clock, const rtl_golden *golden);
    /* Each of these does nothing unless the build has its feature. */
    void (*open_waves)(void *top, const char *path);
    void (*dump_waves)(void *top, uint64_t time_ps);
    void (*write_coverage)(void *top, const char *path);
    /* Runs the `final` blocks, which may assert, and closes the waves. */
    rtl_state (*destroy)(void *top);
    const char *(*file_read)(size_t index); /* each file that the RTL has tried to read, and then NULL */
} rtl_library;

#endif
