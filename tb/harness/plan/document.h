/* A YAML file as a JSON tree whose scalars are all strings, and whose nodes remember where they were written. */
#ifndef HARNESS_PLAN_DOCUMENT_H
#define HARNESS_PLAN_DOCUMENT_H

#include "tb/harness/base/data.h"

json_t *document_read(const char *path, lks_error *error);
json_t *document_parse(const char *path, const char *text, lks_error *error);

/* `over` laid on `base` (which may be NULL), changing neither. Maps merge by key, and null removes a key. */
json_t *document_merge(const json_t *base, const json_t *over, lks_error *error);

/* A new, empty map or a new scalar that counts as written where `like` was. */
json_t *node_map(const json_t *like);
json_t *node_scalar(const json_t *like, const char *text);

const char *node_file(const json_t *node);

/* The path that a scalar names, taken from the file that holds it. */
char *node_path(const json_t *node);

/* Raises LKS_BAD_INPUT as "file:line: key: message", and returns false. */
bool node_error(const json_t *node, lks_error *error, const char *format, ...) LKS_PRINTF(3, 4);

/* The first node under `node` that has `word` as its key or in its text, or NULL. */
const json_t *node_mentioning(const json_t *node, const char *word);

/* Whether `text` holds `word` with no letter, digit or underscore on either side, in any case. */
bool has_word(const char *text, const char *word);

#endif
