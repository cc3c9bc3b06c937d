/* The resistance and capacitance of routed wires:
 *
 *     net: {farads, pins: [node...], pieces: [{from, to, ohms, farads}...]}
 *
 * A node is a port, "cell:pin" or "net:number". The driver is the first of the pins. */
#ifndef HARNESS_FLOW_WIRES_H
#define HARNESS_FLOW_WIRES_H

#include "tb/harness/base/data.h"

/* Reads qrouter's trees. It is an error if they leave out any pin that a net of the netlist drives. */
json_t *wires_read(const char *path, const json_t *netlist, const json_t *library, lks_error *error);

/* In the Standard Parasitic Exchange Format. */
char *wires_spef(const json_t *wires, const json_t *netlist);

#endif
