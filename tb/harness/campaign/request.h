/* What the user asked for on the command line. */
#ifndef HARNESS_CAMPAIGN_REQUEST_H
#define HARNESS_CAMPAIGN_REQUEST_H

#include "tb/harness/base/data.h"

typedef struct {
    const char *command, *plan;
    json_t *checks;
    json_t *options; /* name, without its dashes: a text, a number, true, or for --set, --vary and --target a map */
    json_t *pinned;  /* parameter: number, from --set */
    json_t *words;   /* the whole command line */
} request;

#endif
