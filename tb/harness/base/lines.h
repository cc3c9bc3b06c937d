/* The one reader of users' text files. It streams lines as UTF-8, whatever they were saved as: UTF-8 or UTF-16
 * with or without a byte-order mark, or Windows-1252 (and so Latin-1), with LF, CRLF or CR line ends. */
#ifndef HARNESS_BASE_LINES_H
#define HARNESS_BASE_LINES_H

#include "lockstep/base.h"

typedef struct line_reader line_reader;

/* The caller closes the reader. */
line_reader *lines_open(const char *path, lks_error *error);
void lines_close(line_reader *reader);

/* Sets `*line` to the next line, without its end and valid until the next call, or to NULL after the last. */
bool lines_next(line_reader *reader, char **line, lks_error *error);

/* The number of the latest line, from 1. */
size_t lines_number(const line_reader *reader);

/* A whole file with LF line ends. One above `limit_bytes` is refused. */
char *lines_read_all(const char *path, size_t limit_bytes, lks_error *error);

#endif
