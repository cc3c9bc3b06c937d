/* Keeps the order of a register's asynchronous sets and resets. When several are active, the source says which
 * wins, but Yosys 0.23 chooses by their values. */
#ifndef HARNESS_FLOW_RESETS_H
#define HARNESS_FLOW_RESETS_H

/* Takes RTLIL from after proc_arst, and returns it with each control active only while those before it are not.
 * NULL if no register has more than one. */
char *resets_ranked(const char *rtlil);

#endif
