#include "tb/harness/signal/wfdb_header.h"

#include "tb/harness/base/lines.h"

#include <math.h>

enum { LARGEST_HEADER = 1 << 20 };

static const double DEFAULT_RATE_HZ = 250, DEFAULT_GAIN = 200, LARGEST_WHOLE = 1e15;

/* Cuts the next word off the line; "" at its end. */
static char *next_word(char **line) {
    char *word = *line + strspn(*line, " \t"), *end = word + strcspn(word, " \t");
    *line = end + (*end != '\0');
    *end = '\0';
    return word;
}

/* Ends the word at `mark`, and returns what followed it. */
static char *cut_at(char *word, char mark) {
    char *end = strchrnul(word, mark), *rest = end + (*end != '\0');
    *end = '\0';
    return rest;
}

/* An absent field leaves `*value` at its default. */
static bool read_real(const char *word, const char *what, double *value, lks_error *error) {
    char *end = NULL;
    if (*word)
        *value = g_ascii_strtod(word, &end);
    return !end || (!*end && isfinite(*value)) ||
           lks_raise(error, LKS_BAD_INPUT, "%s, '%s', is not a number", what, word);
}

static bool read_whole(const char *word, const char *what, double least, double *value, lks_error *error) {
    return read_real(word, what, value, error) &&
           (!*word || (*value == rint(*value) && *value >= least && *value <= LARGEST_WHOLE) ||
            lks_raise(error, LKS_BAD_INPUT, "%s, '%s', is not a whole number in range", what, word));
}

static bool read_record_line(char *line, wfdb_header *header, lks_error *error) {
    if (strchr(next_word(&line), '/'))
        return lks_raise(error, LKS_BAD_INPUT, "the record has several segments; give the header of one of them");
    double count = 0, frames = 0;
    if (!read_whole(next_word(&line), "the number of signals", 0, &count, error))
        return false;
    if (count < 1 || count > MOST_CHANNELS)
        return lks_raise(error, LKS_BAD_INPUT, "the record has %g signals, where from 1 to %d can be read", count,
                         MOST_CHANNELS);
    char *rate = next_word(&line);
    cut_at(rate, '/');
    if (!read_real(rate, "the sampling rate", &header->rate_hz, error) ||
        !read_whole(next_word(&line), "the number of samples", 0, &frames, error))
        return false;
    header->count = (size_t)count;
    header->frames = (uint64_t)frames;
    header->signals = pool_alloc(header->count, sizeof *header->signals);
    return true;
}

/* file format[+offset] gain[(baseline)][/unit] bits zero first checksum block name */
static bool read_signal_line(char *line, wfdb_signal *signal, lks_error *error) {
    *signal = (wfdb_signal){.file = next_word(&line), .checksum = NAN};
    char *format = next_word(&line), *gain = next_word(&line);
    const char *offset = cut_at(format, '+'), *unit = cut_at(gain, '/');
    char *baseline = cut_at(gain, '(');
    cut_at(baseline, ')');
    double unused = 0;
    if (!read_whole(offset, "the byte offset", 0, &signal->offset_bytes, error) ||
        !read_real(gain, "the gain", &signal->gain, error) ||
        !read_whole(next_word(&line), "the resolution", 0, &unused, error) ||
        !read_whole(next_word(&line), "the converter's zero", -LARGEST_WHOLE, &signal->baseline, error) ||
        !read_real(baseline, "the baseline", &signal->baseline, error) ||
        !read_whole(next_word(&line), "the first sample", -LARGEST_WHOLE, &unused, error) ||
        !read_whole(next_word(&line), "the checksum", -LARGEST_WHOLE, &signal->checksum, error) ||
        !read_whole(next_word(&line), "the block size", 0, &unused, error))
        return false;
    signal->format = format;
    signal->unit = *unit ? unit : "mV";
    signal->gain = signal->gain != 0 ? signal->gain : DEFAULT_GAIN;
    signal->name = g_strstrip(line);
    return !strchr(signal->file, '/') ||
           lks_raise(error, LKS_BAD_INPUT, "the signal file '%s' must lie beside the header", signal->file);
}

bool wfdb_read_header(const char *path, wfdb_header *header, lks_error *error) {
    *header = (wfdb_header){.rate_hz = DEFAULT_RATE_HZ};
    char *rest = lines_read_all(path, LARGEST_HEADER, error);
    if (!rest)
        return false;
    size_t found = 0;
    for (size_t number = 1; *rest; number++) {
        char *line = rest;
        rest = cut_at(line, '\n');
        if (!*g_strstrip(line) || *line == '#')
            continue;
        if (!(header->signals ? read_signal_line(line, &header->signals[found++], error)
                              : read_record_line(line, header, error)))
            return lks_raise(error, LKS_BAD_INPUT, "%s:%zu: %s", path, number, error->message);
        if (found == header->count)
            return true;
    }
    return lks_raise(error, LKS_BAD_INPUT, "%s: the header is truncated: it describes %zu of %zu signals", path,
                     found, MAX(header->count, 1));
}
