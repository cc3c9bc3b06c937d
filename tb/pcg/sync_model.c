/* Joins the golden model of the sensor's logic to the ports of pcg_sync. */
#include "cmodel/pcg/sync.h"
#include "tb/pcg/ports.h"

typedef struct {
    chip_ports ports;
    pcg_sync sync;
} model;

static void start(lks_bench *bench, void *state) {
    *(model *)state = (model){chip_ports_find(bench), pcg_sync_create(chip_idle_counts(bench))};
}

static void step(void *state) {
    model *m = state;
    pcg_sync_step(&m->sync, !(*m->ports.rst_n & 1U), *m->ports.dout & 1U);
    chip_ports_predict(&m->ports, &m->sync.pins);
}

LKS_LOGIC_MODEL(pcg_sync) = {.state_size = sizeof(model), .start = start, .step = step};
