/* Streams the one-bit signals of a value change dump (IEEE 1364). */
#ifndef HARNESS_SIGNAL_VCD_H
#define HARNESS_SIGNAL_VCD_H

#include "lockstep/signal.h"
#include "tb/harness/base/data.h"

typedef struct vcd vcd;

/* `choice` is a signal's path, any end of that, or its number. It may be NULL if there is only one. */
vcd *vcd_open(const char *path, const char *choice, lks_error *error);
void vcd_close(vcd *dump);

/* The chosen signal's next value, which may repeat. An unknown or floating one reads as low. */
bool vcd_next(vcd *dump, lks_edge *edge, lks_error *error);

#endif
