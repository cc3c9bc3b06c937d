// Puts a Verilated top module behind shim.h. It is compiled for each design, with a generated ports.inc that has a
// line of PORT(direction, member, "name", width, first word) for each port, and a design.inc of Verilator's output.
#include "shim.h"

#include "verilated.h"

// Each evaluation ends with a call that collects the messages of other threads, and there are none.
#define endOfEval(queue) debug()
// Verilator's own divides by 0 in a module whose time unit is below the picosecond that is kept.
#undef VL_TIME_UNITED_Q
#define VL_TIME_UNITED_Q(scale) static_cast<QData>(VL_TIME_D() / (scale))
#include "design.inc"
#undef endOfEval

#include <algorithm>
#include <cmath>
#include <cstdio>
#include <memory>
#include <string>
#include <type_traits>
#include <vector>

#if VM_TRACE
#include "verilated_vcd_c.h"
#endif
#if VM_COVERAGE
#include "verilated_cov.h"
#endif

namespace {

struct Instance {
    VerilatedContext context;
    std::unique_ptr<Vtop> top;
#if VM_TRACE
    VerilatedVcdC waves;
#endif
};

constexpr uint64_t top_mask(unsigned width) {
    return UINT64_MAX >> (63U - (width - 1U) % 64U);
}

// Verilator expects the bits above an input's width to be 0. The model sees the same cleaned words.
template <unsigned Width, typename Port> inline void transfer_input(Port &port, uint64_t *words) {
    if (words[(Width - 1) / 64] > top_mask(Width))
        words[(Width - 1) / 64] &= top_mask(Width);
    if constexpr (Width <= 64) {
        port = static_cast<Port>(*words);
    } else {
        for (unsigned i = 0; i < (Width + 31) / 32; i++)
            port[i] = static_cast<uint32_t>(words[i / 2] >> (32 * (i % 2)));
    }
}

template <unsigned Width, typename Port> inline void transfer_output(const Port &port, uint64_t *words) {
    if constexpr (Width <= 64) {
        *words = port & top_mask(Width);
    } else {
        for (unsigned i = 0; i < (Width + 31) / 32; i++)
            words[i / 2] = i % 2 ? words[i / 2] | static_cast<uint64_t>(port[i]) << 32 : port[i];
        words[(Width - 1) / 64] &= top_mask(Width);
    }
}

constexpr bool input = false, output = true;

inline void settle([[maybe_unused]] Vtop &top, [[maybe_unused]] uint64_t *words) {
#define PORT(direction, member, name, width, first) \
    if constexpr ((direction) == input)             \
        transfer_input<width>(top.member, words + (first));
#include "ports.inc"
#undef PORT
    top.eval();
}

inline rtl_state report(const Instance &instance, [[maybe_unused]] uint64_t *words) {
#define PORT(direction, member, name, width, first) \
    if constexpr ((direction) == output)            \
        transfer_output<width>(instance.top->member, words + (first));
#include "ports.inc"
#undef PORT
    return instance.context.gotError() ? RTL_ASSERTED : instance.context.gotFinish() ? RTL_FINISHED : RTL_RUNNING;
}

rtl_now *now_s;
const void *now_context;

void *create(uint64_t seed, rtl_now *now, const void *context) {
    now_s = now;
    now_context = context;
    auto *instance = new Instance;
    instance->context.threads(1);
    instance->context.fatalOnError(false);
    instance->context.traceEverOn(VM_TRACE);
    instance->context.randReset(seed ? 2 : 0);
    instance->context.randSeed(static_cast<int>(1 + seed % (INT32_MAX - 1)));
    instance->context.commandArgs(0, static_cast<const char **>(nullptr));
    instance->top = std::make_unique<Vtop>(&instance->context);
    return instance;
}

rtl_state evaluate(void *handle, uint64_t *words) {
    const auto &instance = *static_cast<Instance *>(handle);
    settle(*instance.top, words);
    return report(instance, words);
}

// Between its two halves only the clock changes.
__attribute__((flatten)) rtl_state cycle(void *handle, uint64_t *words, size_t clock, const rtl_golden *golden) {
    const auto &instance = *static_cast<Instance *>(handle);
    Vtop &top = *instance.top;
    words[clock] = 0;
    settle(top, words);
    words[clock] = 1;
#define PORT(direction, member, name, width, first) \
    if constexpr ((direction) == input)             \
        if ((first) == clock)                       \
            transfer_input<width>(top.member, words + (first));
#include "ports.inc"
#undef PORT
    top.eval();
    const rtl_state state = report(instance, words);
    if (state != RTL_RUNNING || !golden)
        return state;
    golden->step(golden->state);
    uint64_t differences = 0;
#pragma GCC unroll 16
    for (size_t i = 0; i != OUTPUT_WORDS; i++)
        differences |= words[i] ^ golden->predicted[i];
    return differences ? RTL_DIFFERS : RTL_RUNNING;
}

void open_waves([[maybe_unused]] void *handle, [[maybe_unused]] const char *path) {
#if VM_TRACE
    auto &instance = *static_cast<Instance *>(handle);
    instance.top->trace(&instance.waves, 99);
    instance.waves.open(path);
#endif
}

void dump_waves([[maybe_unused]] void *handle, [[maybe_unused]] uint64_t time_ps) {
#if VM_TRACE
    static_cast<Instance *>(handle)->waves.dump(time_ps);
#endif
}

void write_coverage([[maybe_unused]] void *handle, [[maybe_unused]] const char *path) {
#if VM_COVERAGE
    VerilatedCovContext &coverage = *static_cast<Instance *>(handle)->context.coveragep();
    coverage.forcePerInstance(true);
    coverage.write(path);
#endif
}

rtl_state destroy(void *handle) {
    const std::unique_ptr<Instance> instance{static_cast<Instance *>(handle)};
    instance->top->final();
#if VM_TRACE
    instance->waves.close();
#endif
    return instance->context.gotError() ? RTL_ASSERTED : RTL_FINISHED;
}

std::vector<std::string> files_read;

const char *file_read(size_t index) {
    return index < files_read.size() ? files_read[index].c_str() : nullptr;
}

const rtl_port ports[] = {
#define PORT(direction, member, name, width, first) {name, width, direction, first},
#include "ports.inc"
#undef PORT
    {nullptr, 0, false, 0}};

} // namespace

// Verilator asks for the time, in picoseconds, while its context holds none. So a tick need not set it.
double sc_time_stamp() {
    return now_s ? std::round(now_s(now_context) * 1e12) : 0;
}

// The linker sends Verilator's calls of fopen() here, since $readmemh only warns of a missing file.
FILE *real_open(const char *path, const char *mode) asm("__real_fopen");
FILE *noted_open(const char *path, const char *mode) asm("__wrap_fopen");

FILE *noted_open(const char *path, const char *mode) {
    if (*mode == 'r' && std::find(files_read.begin(), files_read.end(), path) == files_read.end())
        files_read.emplace_back(path);
    return real_open(path, mode);
}

extern "C" __attribute__((visibility("default")))
const rtl_library lks_rtl_library = {ports,        sizeof ports / sizeof *ports - 1,
                                     OUTPUT_WORDS, ALL_WORDS,
                                     create,       evaluate,
                                     cycle,        open_waves,
                                     dump_waves,   write_coverage,
                                     destroy,      file_read};
