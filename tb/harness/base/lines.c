#include "tb/harness/base/lines.h"

#include "tb/harness/base/files.h"

#include <errno.h>
#include <sys/stat.h>

enum { LONGEST_LINE = 1 << 24 };

typedef enum { BYTES, UTF16_LITTLE, UTF16_BIG } encoding;

struct line_reader {
    FILE *file;
    char *path;
    encoding encoding;
    GString *line;
    size_t number;
    bool after_cr;
};

line_reader *lines_open(const char *path, lks_error *error) {
    if (!file_readable(path, error))
        return NULL;
    FILE *file = fopen(path, "rbe");
    if (!file) {
        lks_raise(error, LKS_BAD_INPUT, "%s: %s", path, strerror(errno));
        return NULL;
    }
    line_reader *reader = g_new(line_reader, 1);
    *reader = (line_reader){.file = file, .path = g_strdup(path), .line = g_string_new("")};
    unsigned char start[3] = {0};
    const size_t count = fread(start, 1, sizeof start, file);
    long skip = 0;
    if (memcmp(start, "\xEF\xBB\xBF", 3) == 0) {
        skip = 3;
    } else if (memcmp(start, "\xFF\xFE", 2) == 0 || memcmp(start, "\xFE\xFF", 2) == 0) {
        reader->encoding = start[0] == 0xFF ? UTF16_LITTLE : UTF16_BIG;
        skip = 2;
    } else if (count >= 2 && (start[0] == 0) != (start[1] == 0)) {
        reader->encoding = start[0] ? UTF16_LITTLE : UTF16_BIG;
    }
    fseek(file, skip, SEEK_SET);
    return reader;
}

void lines_close(line_reader *reader) {
    if (!reader)
        return;
    fclose(reader->file);
    g_free(reader->path);
    g_string_free(reader->line, TRUE);
    g_free(reader);
}

static int next_unit(const line_reader *reader) {
    const int first = getc_unlocked(reader->file);
    if (reader->encoding == BYTES || first == EOF)
        return first;
    const int second = getc_unlocked(reader->file);
    if (second == EOF)
        return EOF;
    return reader->encoding == UTF16_LITTLE ? second << 8 | first : first << 8 | second;
}

static void append_utf16(const line_reader *reader, int unit) {
    gunichar character = (gunichar)unit;
    if (unit >= 0xD800 && unit < 0xDC00)
        character = 0x10000 + ((character & 0x3FF) << 10) + ((gunichar)next_unit(reader) & 0x3FF);
    g_string_append_unichar(reader->line, g_unichar_validate(character) ? character : 0xFFFD);
}

static void repair_legacy_bytes(GString *line) {
    if (g_utf8_validate(line->str, (gssize)line->len, NULL))
        return;
    char *converted = g_convert(line->str, -1, "UTF-8", "WINDOWS-1252", NULL, NULL, NULL);
    if (!converted)
        converted = g_utf8_make_valid(line->str, -1);
    g_string_assign(line, converted);
    g_free(converted);
}

bool lines_next(line_reader *reader, char **line, lks_error *error) {
    g_string_truncate(reader->line, 0);
    int unit = next_unit(reader);
    if (unit == '\n' && reader->after_cr)
        unit = next_unit(reader);
    const bool ended = unit == EOF;
    reader->number += !ended;
    for (; unit != EOF && unit != '\n' && unit != '\r'; unit = next_unit(reader)) {
        if (unit == 0)
            return lks_raise(error, LKS_BAD_INPUT, "%s:%zu: this is not a text file", reader->path, reader->number);
        if (reader->line->len >= LONGEST_LINE)
            return lks_raise(error, LKS_BAD_INPUT, "%s:%zu: the line is over 16 MiB", reader->path, reader->number);
        if (reader->encoding == BYTES)
            g_string_append_c(reader->line, (char)unit);
        else
            append_utf16(reader, unit);
    }
    if (ferror(reader->file))
        return lks_raise(error, LKS_BAD_INPUT, "%s: %s", reader->path, strerror(errno));
    reader->after_cr = unit == '\r';
    repair_legacy_bytes(reader->line);
    *line = ended ? NULL : reader->line->str;
    return true;
}

size_t lines_number(const line_reader *reader) {
    return reader->number;
}

char *lines_read_all(const char *path, size_t limit_bytes, lks_error *error) {
    struct stat status;
    if (stat(path, &status) == 0 && (size_t)status.st_size > limit_bytes) {
        lks_raise(error, LKS_BAD_INPUT, "%s: the file is over the limit of %zu MiB", path, limit_bytes >> 20);
        return NULL;
    }
    line_reader *reader = lines_open(path, error);
    if (!reader)
        return NULL;
    GString *all = pool_string();
    char *line = NULL;
    bool ok = true;
    while ((ok = lines_next(reader, &line, error)) && line)
        g_string_append_c(g_string_append(all, line), '\n');
    lines_close(reader);
    return ok ? all->str : NULL;
}
