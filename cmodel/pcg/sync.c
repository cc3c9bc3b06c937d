#include "cmodel/pcg/sync.h"

#include "cmodel/pcg/word.h"

static void begin_frame(pcg_sync *sync, unsigned microphone) {
    sync->cycle = sync->first_cycle;
    sync->microphone = microphone;
    sync->word = pcg_word_pack(microphone, 0);
}

static void restart(pcg_sync *sync) {
    begin_frame(sync, 0);
    sync->pins = (pcg_pins){.adc_cs_n = true, .adc_din = true, .line = true};
}

pcg_sync pcg_sync_create(unsigned idle_counts) {
    pcg_sync sync = {.first_cycle = (PCG_COUNT_SYNC - idle_counts) * PCG_CYCLES_A_COUNT};
    restart(&sync);
    return sync;
}

static bool word_bit(const pcg_sync *sync, unsigned count) {
    return sync->word >> (PCG_COUNT_PARITY - 1 - count) & 1U;
}

/* The header is also the ADC's command: SGL, ODD, MSBF, and ODD again. */
static void begin_count(pcg_sync *sync) {
    if (sync->cycle == PCG_COUNTS * PCG_CYCLES_A_COUNT)
        begin_frame(sync, 1 - sync->microphone);
    const unsigned count = sync->cycle / PCG_CYCLES_A_COUNT;
    sync->pins.adc_clk = false;
    sync->pins.adc_cs_n = count < PCG_COUNT_START;
    sync->pins.adc_din = count < PCG_COUNT_HEADER || count >= PCG_COUNT_CODE || word_bit(sync, count);
    sync->pins.line = sync->second_half;
}

static void send_count(pcg_sync *sync, bool adc_dout) {
    static const bool OPENING[PCG_COUNT_HEADER][2] = {{1, 1}, {0, 0}, {0, 1}, {1, 1}}; /* idle, then a data sync */
    const unsigned count = sync->cycle / PCG_CYCLES_A_COUNT;
    sync->pins.adc_clk = true;
    if (count < PCG_COUNT_HEADER) {
        sync->pins.line = OPENING[count][0];
        sync->second_half = OPENING[count][1];
        return;
    }
    if (count >= PCG_COUNT_CODE && count < PCG_COUNT_PARITY)
        sync->word |= (uint16_t)(adc_dout << (PCG_COUNT_PARITY - 1 - count));
    sync->pins.line = count == PCG_COUNT_PARITY ? pcg_word_parity(sync->word) : word_bit(sync, count);
    sync->second_half = !sync->pins.line;
}

void pcg_sync_step(pcg_sync *sync, bool reset, bool adc_dout) {
    if (reset) {
        restart(sync);
        return;
    }
    const unsigned phase = ++sync->cycle % PCG_CYCLES_A_COUNT;
    if (phase == 0)
        begin_count(sync);
    else if (phase == PCG_CYCLES_A_COUNT / 2)
        send_count(sync, adc_dout);
}
