/* The netlist that all the implementation checks share. */
#ifndef HARNESS_FLOW_SYNTHESIZE_H
#define HARNESS_FLOW_SYNTHESIZE_H

#include "tb/harness/flow/circuit.h"
#include "tb/harness/jobs/task.h"

/* The keys that say which netlist a check is about, for its table of fields. */
#define NETLIST_FIELDS                                                                                       \
    {"liberty", FIELD_FILE, 0, NULL, "The cell library; OSU 0.35 um by default", NULL}, {                    \
        "netlist", FIELD_FILE, 0, NULL, "A netlist of its cells, to check in place of a new synthesis", NULL \
    }

typedef struct {
    /* Holds netlist.v, the library as cells.lib, and flat.v: the netlist with its cells' functions written out. */
    const char *folder;
    const json_t *netlist; /* see netlist.h */
    const json_t *library; /* see liberty.h */
    const char *kit;       /* the folder of qflow's files for these cells, or NULL */
} synthesis;

/* A check_kind's `complete`: supplies the default library. */
bool synthesis_complete(json_t *settings, const json_t *digital, lks_error *error);

bool synthesize(const task *t, synthesis *result, lks_error *error);

/* The RTL as it went in, and netlist.v as it reads back. */
circuit *synthesis_rtl(const synthesis *made, lks_error *error);
circuit *synthesis_gates(const synthesis *made, lks_error *error);

/* Fails if a register of the RTL has an initial value, which a netlist cannot keep. */
bool synthesis_refuse_initial_values(const circuit *rtl, lks_error *error);

#endif
