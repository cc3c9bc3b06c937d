/* Draws a routed design. */
#ifndef HARNESS_FLOW_PICTURE_H
#define HARNESS_FLOW_PICTURE_H

#include "tb/harness/base/data.h"

/* Returns SVG, from the text of a DEF file and of its cells' LEF file, and sets the area of the die. */
char *picture_of_layout(const char *def, const char *lef, double *die_area_m2);

#endif
