/* Paths, and files that are either whole or absent. */
#ifndef HARNESS_BASE_FILES_H
#define HARNESS_BASE_FILES_H

#include "tb/harness/base/data.h"

/* `name` if it is absolute, or else `name` within `folder` (NULL for the working folder), with links resolved
 * where the file exists. */
char *path_in(const char *folder, const char *name);
char *path_folder(const char *path);
char *path_name(const char *path);
char *path_stem(const char *path);  /* the name less its extension */
char *path_shown(const char *path); /* relative to where the command was started, if it lies below that */

/* Shipped designs and scripts, as in path_shipped("spice/process"). */
char *path_shipped(const char *name);

/* The file that holds the harness's code. */
const char *path_of_library(void);

bool is_file(const char *path);
bool is_folder(const char *path);
bool file_readable(const char *path, lks_error *error);          /* says why not, as bad input */
json_t *files_matching(const char *folder, const char *pattern); /* sorted paths; `folder` is taken literally */

/* For files that tools and the harness wrote. Users' text goes through lines.h. */
char *file_read(const char *path, lks_error *error);
json_t *file_read_json(const char *path, lks_error *error);

/* Written under another name and then renamed. */
bool file_write(const char *path, const char *text, lks_error *error);
bool file_write_json(const char *path, const json_t *value, lks_error *error);
bool file_copy(const char *from, const char *to, lks_error *error);

/* The same, streamed. file_finish() and file_abandon() close the stream. */
FILE *file_begin(const char *path, lks_error *error);
bool file_finish(FILE *file, const char *path, lks_error *error);
void file_abandon(FILE *file, const char *path);

/* The SHA-256 of the contents, in hexadecimal. */
char *file_hash(const char *path, lks_error *error);

/* Gives a file or a folder a plain name in `folder`, for a tool that cannot take any path. */
bool link_as(const char *folder, const char *name, const char *path, lks_error *error);

bool folder_make(const char *path, lks_error *error);
void folder_remove(const char *path);

#endif
