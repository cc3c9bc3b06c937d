#include "tb/acoustic/annotations.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>

/* A 16-bit word, low byte first, is a 6-bit code above a 10-bit number: for codes below SKIP, the samples since the
 * last annotation. A word of 0 ends the file. */
enum { SKIP = 59, TEXT = 63 };

/* The codes that mark a beat, and not a rhythm, noise or a comment: N L R a V F J A S E j / Q, B, ?, e n, f and r.
 */
static bool is_beat(long code) {
    return (code >= 1 && code <= 13) || code == 25 || code == 30 || code == 34 || code == 35 || code == 38 ||
           code == 41;
}

static long read_word(lks_bench *bench, FILE *file, const char *path) {
    unsigned char bytes[2];
    if (fread(bytes, 1, 2, file) != 2)
        lks_stop(bench, LKS_BAD_INPUT, "%s is cut short: it has no end mark", path);
    return bytes[0] + 256L * bytes[1];
}

static char *annotation_path(lks_bench *bench, const char *record_path) {
    const char *dot = strrchr(record_path, '.');
    const size_t stem = dot && !strchr(dot, '/') ? (size_t)(dot - record_path) : strlen(record_path);
    char *path = lks_alloc(bench, stem + sizeof ".atr", 1);
    snprintf(path, stem + sizeof ".atr", "%.*s.atr", (int)stem, record_path);
    return path;
}

beat_list read_annotations(lks_bench *bench, const char *record_path, double rate_hz) {
    const char *path = annotation_path(bench, record_path);
    FILE *file = fopen(path, "rb");
    const long bytes = file && !fseek(file, 0, SEEK_END) ? ftell(file) : -1;
    if (bytes < 0 || fseek(file, 0, SEEK_SET))
        lks_stop(bench, LKS_BAD_INPUT, "cannot read the true beats from %s: %s", path, strerror(errno));
    beat_list beats = {.time_s = lks_alloc(bench, (size_t)bytes / 2 + 1, sizeof *beats.time_s)};
    int64_t sample = 0;
    for (long word; (word = read_word(bench, file, path)) != 0;) {
        const long code = word / 1024, number = word % 1024;
        if (code == SKIP) { /* a signed 32-bit interval follows, high word first */
            sample += 65536 * lks_from_bits((uint64_t)read_word(bench, file, path), 16);
            sample += read_word(bench, file, path);
        } else if (code == TEXT) {
            for (long skipped = 0; skipped < number; skipped += 2)
                read_word(bench, file, path);
        } else if (code < SKIP) {
            sample += number;
            if (is_beat(code))
                beats.time_s[beats.count++] = (double)sample / rate_hz;
        }
    }
    fclose(file);
    return beats;
}
