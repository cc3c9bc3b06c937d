/* A netlist of library cells in which every name is plain, so that each tool reads it alike:
 *
 *     {top, ports: {name: {direction, range, nets}}, cells: {name: {type, pins: {pin: net}}}, names: {signal: net}}
 *
 * A port's nets bear its name, as in "data_i[3]". `names` says which net carries each signal of the RTL. */
#ifndef HARNESS_FLOW_NETLIST_H
#define HARNESS_FLOW_NETLIST_H

#include "tb/harness/base/data.h"

#define NET_LOW "1'b0"
#define NET_HIGH "1'b1"

/* From a module that Yosys mapped. With `buffered`, nets with many loads get trees of buffers, of
 * which the library must have one. */
json_t *netlist_from(const json_t *module, const char *top, const json_t *library, bool buffered, lks_error *error);

/* net: [[cell, pin]...] for the pins that each net drives, or with `outputs` that drive it. */
json_t *netlist_pins_by_net(const json_t *netlist, const json_t *library, bool outputs);

/* The netlist as Verilog, as BLIF for qflow, and as SPICE with empty cells for Netgen to compare with the SPICE
 * that was `extracted` from a layout. */
char *netlist_verilog(const json_t *netlist);
char *netlist_blif(const json_t *netlist);
char *netlist_spice(const json_t *netlist, const char *extracted);

#endif
