/* Shows places in users' source files, and matches the patterns by which plans name them. */
#ifndef HARNESS_FLOW_SOURCE_H
#define HARNESS_FLOW_SOURCE_H

#include "tb/harness/base/data.h"

/* A line of a file, from 1, without the space around it; "" if there is none. */
const char *source_line(const char *path, size_t line);

/* "framer.sv:12" */
char *source_place(const char *path, size_t line);

/* Each line of the design's files in which `pattern`, a regular expression, is found: {file, line}. */
json_t *source_search(const json_t *digital, const char *pattern);

/* The places at which the design tells Yosys and a simulator to read it differently, or NULL. */
char *source_tool_directives(const json_t *digital);

/* Whether a pattern with * and ? matches a file's path or an end of it. A NULL pattern matches any. */
bool source_file_matches(const char *pattern, const char *path);

/* Whether it matches a signal's name, or that name less the scopes before it or the indices after it. */
bool source_signal_matches(const char *pattern, const char *name);

#endif
