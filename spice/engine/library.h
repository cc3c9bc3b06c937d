/* What the engine's files share. */
#ifndef SPICE_ENGINE_LIBRARY_H
#define SPICE_ENGINE_LIBRARY_H

#include "spice/engine/spice.h"

#include <stdbool.h>

#include <ngspice/sharedspice.h>

/* The callbacks of a streamed transient, which do nothing at other times. */
int stream_on_start(pvecinfoall vectors, int id, void *context);
int stream_on_data(pvecvaluesall values, int count, int id, void *context);

/* Raises LKS_ERROR with what ngspice has said since the latest command began. */
bool library_complain(lks_error *error, const char *what);

/* Raises LKS_BAD_INPUT for a vector that is not among `names`. */
bool library_unknown(const char *name, const json_t *names, lks_error *error);

/* A vector's name without the V() that ngspice puts around numbered nodes. */
char *library_bare_name(const char *name);

#endif
