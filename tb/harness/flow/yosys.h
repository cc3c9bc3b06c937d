/* Runs Yosys on users' Verilog, and reads the JSON that it writes.
 *
 * Yosys's commands have no general way to quote. So it sees users' files only through links with plain names in its
 * working folder, their defines only through a file, and no other word of theirs that is not an identifier. */
#ifndef HARNESS_FLOW_YOSYS_H
#define HARNESS_FLOW_YOSYS_H

#include "tb/harness/base/process.h"

/* A check_kind's `complete`: makes the scripts in scripts/flow inputs of the check. */
bool scripts_complete(json_t *settings, const json_t *digital, lks_error *error);

/* A key for store_build(): the parts of a `digital` section that decide its logic, and Yosys's identity. */
json_t *yosys_key(const json_t *digital, lks_error *error);

/* Commands that read and flatten the design under `top`. With `properties`, a list of further files that are
 * linked as p0.sv, p1.sv..., it is read for proof.
 *
 * It first reads the design as written, with nothing optimised, and leaves in `folder`: written.log, which holds
 * the preprocessed text and the warnings; written.il, the modules; and written.json, the flattened design with
 * cells for its 0s and 1s. A net with several drivers is LKS_FAIL. */
char *yosys_read(const char *folder, const json_t *digital, const json_t *properties, const char *top,
                 lks_error *error);

/* Commands, to follow those, that stop at a loop or at a net without exactly one driver. */
extern const char YOSYS_CHECK[];

/* Commands that break every cell but the registers into the gates that circuit.h reads. */
extern const char YOSYS_GATES[];

/* Runs a script. What YOSYS_CHECK finds is LKS_FAIL, and Verilog that Yosys refuses is bad input. */
bool yosys_run(const char *folder, const char *script, lks_error *error);

/* The top module in a file from write_json. */
json_t *yosys_module(const char *folder, const char *name, lks_error *error);

/* A cell's connection to a pin: an array of bits, each a number or one of "0", "1", "x" and "z". */
json_t *yosys_pin(const json_t *cell, const char *pin);

/* The name of a bit of a port or a wire, as the source indexes it. */
char *yosys_bit_name(const char *name, const json_t *wire, size_t bit);

/* Where a cell or a wire stands in the users' files. False if Yosys made it up. */
bool yosys_place(const char *folder, const json_t *item, const char **path, size_t *line);

#endif
