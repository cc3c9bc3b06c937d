/* Turns any top module into a library with one C interface.
 *
 * `digital` is a plan's resolved section: {top, sources: [paths], include: [folders], defines: {name: text},
 * parameters: {name: number}, clock: {port: Hz}, reset: {port: "low"|"high"}, files: {path: hash}}. */
#ifndef VERILATOR_RTL_H
#define VERILATOR_RTL_H

#include "tb/harness/base/data.h"
#include "verilator/shim.h"

enum { RTL_WAVES = 1, RTL_COVERAGE = 2 };

/* Builds it, unless the cache has it, and loads it for the life of the process. */
const rtl_library *rtl_load(const json_t *digital, unsigned features, lks_error *error);

/* Runs `words`, a Verilator command, on the design in `folder`, and returns what it printed. */
char *rtl_verilate(const char *folder, const json_t *digital, GPtrArray *words, lks_error *error);

/* A parameter's value as Verilog writes it. */
const char *rtl_parameter_text(double value);

#endif
