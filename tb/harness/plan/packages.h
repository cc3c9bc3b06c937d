/* Every Verilog tool must read a package before its users, and a wildcard sorts files by name. */
#ifndef HARNESS_PLAN_PACKAGES_H
#define HARNESS_PLAN_PACKAGES_H

#include "tb/harness/base/data.h"

/* The same paths, with a package's file moved up only if an earlier file uses it. */
json_t *packages_first(const json_t *sources);

#endif
