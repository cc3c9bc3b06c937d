/* Reads a top module's ports from the header that Verilator wrote, and writes the shim's ports.inc. */
#ifndef VERILATOR_PORTS_H
#define VERILATOR_PORTS_H

#include "lockstep/base.h"

char *ports_table(const char *header, lks_error *error);

#endif
