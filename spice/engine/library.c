/* Starts libngspice, loads a circuit and runs commands, watching what it says. */
#include "spice/engine/library.h"

#include "tb/harness/base/process.h"
#include "tb/harness/base/quantity.h"
#include "tb/harness/base/tools.h"
#include "tb/harness/plan/document.h"

#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <math.h>
#include <unistd.h>

enum { MOST_COMPLAINTS = 4000, STEPS_A_CYCLE = 64 };

static struct {
    GString *output, *complaints;
    json_t *ignored;
    bool started, failed;
} heard;

/* Notes and warnings arrive on the error stream too, and a circuit often converges after them. */
static bool is_failure(const char *line) {
    if (g_ascii_strncasecmp(line, "note", 4) == 0 || g_ascii_strncasecmp(line, "warning", 7) == 0)
        return strstr(line, "can't find model") || strstr(line, "is not available");
    return has_word(line, "error") || has_word(line, "fatal") || strstr(line, "aborted") ||
           strstr(line, "doAnalyses") || strstr(line, "no such command") || strstr(line, "Undefined") ||
           strstr(line, "failed!");
}

static int on_text(char *text, int id, void *context) {
    (void)id, (void)context;
    const char *line = text + MIN(strlen(text), strlen("stdout "));
    if (g_str_has_prefix(text, "stdout") && !g_str_has_prefix(line, "Error")) {
        g_string_append_c(g_string_append(heard.output, line), '\n');
    } else if (!g_str_has_prefix(line, "Trying gmin") && !g_str_has_prefix(line, "Supplies reduced") &&
               !g_str_has_prefix(line, "Note: ")) {
        heard.failed |= is_failure(line);
        if (heard.complaints->len < MOST_COMPLAINTS && !strstr(heard.complaints->str, line))
            g_string_append_printf(heard.complaints, "\n%s", line);
    }
    return 0;
}

static int on_exit_request(int status, NG_BOOL unload, NG_BOOL quit, int id, void *context) {
    (void)status, (void)unload, (void)quit, (void)id, (void)context;
    heard.failed = true;
    return 0;
}

static void listen_anew(void) {
    g_string_truncate(heard.output, 0);
    g_string_truncate(heard.complaints, 0);
    heard.failed = false;
}

bool library_complain(lks_error *error, const char *what) {
    return lks_raise(error, LKS_ERROR, "%s%s%.1200s", what, heard.complaints->len ? "; ngspice said:" : "",
                     heard.complaints->str);
}

const char *spice_command(lks_error *error, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    char *command = pool_text(g_strdup_vprintf(format, arguments));
    va_end(arguments);
    listen_anew();
    if (ngSpice_Command(command) == 0 && !heard.failed)
        return heard.output->str;
    library_complain(error, pool_format("'%.200s' failed", command));
    return NULL;
}

/* Starting beside an empty .spiceinit keeps out the user's own, which would be an input that no hash records. */
static bool start(lks_error *error) {
    if (heard.started)
        return true;
    heard.output = g_string_new("");
    heard.complaints = g_string_new("");
    const char *folder = path_shipped("spice/engine");
    const int here = open(".", O_PATH | O_CLOEXEC);
    heard.started = chdir(folder) == 0 &&
                    ngSpice_Init(on_text, NULL, on_exit_request, stream_on_data, stream_on_start, NULL, NULL) == 0;
    heard.started &= fchdir(here) == 0;
    close(here);
    /* Threads slow small circuits and do not survive a fork. The last resort of an operating point, a short
     * transient, is turned off: it reports a circuit that has not settled as solved. */
    return heard.started ? spice_command(error, "set num_threads=1") && spice_command(error, "optran 1 1 1 0 0 0")
                         : lks_raise(error, LKS_ERROR, "libngspice did not start in %s", folder);
}

const char *spice_version(lks_error *error) {
    const char *output = start(error) ? spice_command(error, "version -s") : NULL;
    const char *name = output ? strstr(output, "ngspice-") : NULL;
    return name ? pool_format("%.*s", (int)strcspn(name, " \n"), name) : output ? "ngspice" : NULL;
}

const char *spice_identity(void) {
    Dl_info info;
    return dladdr(dlsym(RTLD_DEFAULT, "ngSpice_Init"), &info) ? file_identity(info.dli_fname) : "";
}

/* ngspice counts lines in what it was given, so the error is traced back to the user's file. */
static bool blame_line(const deck *d, const char *netlist, lks_error *error) {
    const char *at = strcasestr(heard.complaints->str, "line ");
    size_t number = at ? strtoul(at + strcspn(at, "0123456789\n"), NULL, 10) : 0;
    const deck_line *line = number >= 2 && number - 2 < d->lines->len ? d->lines->pdata[number - 2] : NULL;
    const char *unknown = strstr(heard.complaints->str, "unknown subckt: ");
    for (size_t i = 0; unknown && !line && i < d->lines->len; i++) {
        const deck_line *each = d->lines->pdata[i];
        if (text_is(deck_word(each->text, 0), deck_word(unknown, 2)))
            line = each;
    }
    library_complain(error, "the netlist did not load");
    if (line && line->file)
        return lks_raise(error, LKS_BAD_INPUT, "%s:%zu: %s", path_shown(line->file), line->line, error->message);
    return lks_raise(error, LKS_BAD_INPUT, "%s: %s", path_shown(netlist), error->message);
}

const json_t *spice_ignored(void) {
    return heard.ignored;
}

static void note_ignored(void) {
    json_decref(heard.ignored);
    heard.ignored = json_array();
    for (char **line = pool_words(g_strsplit(heard.complaints->str, "\n", -1)); *line; line++)
        if (has_word(*line, "ignored"))
            add_text(heard.ignored, g_strstrip(*line));
}

/* ngspice puts a data file's path in lower case, so it is given a descriptor, which stays open with the circuit. */
static char *text_for_ngspice(const deck_line *line, lks_error *error) {
    if (!line->data)
        return pool_format("%s", line->text);
    const int handle = open(line->data, O_RDONLY | O_CLOEXEC);
    if (handle < 0) {
        lks_raise(error, LKS_ERROR, "cannot read %s: %s", path_shown(line->data), strerror(errno));
        return NULL;
    }
    GString *text = g_string_assign(pool_string(), line->text);
    g_string_replace(text, DECK_DATA, pool_format("/proc/self/fd/%d", handle), 0);
    return text->str;
}

bool spice_load(const deck *d, const char *compatibility, uint64_t seed, lks_error *error) {
    if (!start(error) || (compatibility && !spice_command(error, "set ngbehavior=%s", compatibility)))
        return false;
    GPtrArray *lines = pool_list();
    const char *netlist = "";
    list_add(lines, pool_format("Lockstep"), NULL);
    for (size_t i = 0; i < d->lines->len; i++) {
        const deck_line *line = d->lines->pdata[i];
        char *text = text_for_ngspice(line, error);
        if (!text)
            return false;
        list_add(lines, text, NULL);
        netlist = line->file ? line->file : netlist;
    }
    /* The resistor is evidence that this very circuit was loaded, and reports its temperature. */
    list_add(lines, pool_format(".options keepopinfo seed=%" G_GUINT64_FORMAT, 1 + seed % (INT32_MAX - 1)),
             pool_format("rlks_witness 0 0 1"), pool_format(".end"), NULL);
    listen_anew();
    if (ngSpice_Circ((char **)lines->pdata) != 0 || heard.failed)
        return blame_line(d, netlist, error);
    note_ignored();
    return spice_device_value("rlks_witness", "resistance") == 1 || blame_line(d, netlist, error);
}

bool spice_forget(lks_error *error) {
    const bool ok = text_is(ngSpice_CurPlot(), "const") || spice_command(error, "destroy all");
    ngSpice_Command(NULL);
    return ok;
}

bool spice_is_plain(const char *text, lks_error *error) {
    const char *odd = text + strspn(text, G_CSET_a_2_z G_CSET_A_2_Z G_CSET_DIGITS " _.,:+-*/^%()[]@#=");
    return !*odd || lks_raise(error, LKS_BAD_INPUT,
                              "'%s' holds a character that ngspice's commands treat specially; "
                              "for comparisons write gt, lt, and, or",
                              text);
}

double spice_device_value(const char *device, const char *parameter) {
    const vector_info *found = ngGet_Vec_Info(pool_format("@%s[%s]", device, parameter));
    return found && found->v_realdata && found->v_length > 0 ? found->v_realdata[0] : NAN;
}

/* The highest frequency of a source. Later versions of ngspice give the carrier another place in SFFM and AM. */
static double source_hz(const char *name) {
    enum { SINE = 2, SFFM = 4, AM = 6, ARGUMENTS = 5 }; /* ngspice's numbers for the functions */
    const double function = spice_device_value(name, "function");
    const vector_info *found = function == SINE || function == SFFM || function == AM
                                   ? ngGet_Vec_Info(pool_format("@%s[sin]", name))
                                   : NULL;
    double given[ARGUMENTS] = {0};
    for (int i = 0; found && found->v_realdata && i < MIN(found->v_length, ARGUMENTS); i++)
        given[i] = fabs(found->v_realdata[i]);
    return function == SFFM ? fmax(given[2], given[4]) + given[3] * fmin(given[2], given[4])
           : function == AM ? given[2] + given[3] + given[4]
                            : given[2];
}

double spice_sine_step(const json_t *elements) {
    double fastest_hz = 0;
    EACH (it, elements)
        if (strchr("vi", *item_text(it.value, 0)))
            fastest_hz = fmax(fastest_hz, source_hz(item_text(it.value, 0)));
    return fastest_hz > 0 ? 1 / (STEPS_A_CYCLE * fastest_hz) : INFINITY;
}

bool spice_alter(const char *device, const char *parameter, double value, bool verify, lks_error *error) {
    char text[G_ASCII_DTOSTR_BUF_SIZE];
    if (!spice_is_plain(device, error) ||
        !spice_command(error, "alter %s %s = %s", device, parameter, g_ascii_dtostr(text, sizeof text, value)))
        return false;
    return !verify || fabs(spice_device_value(device, parameter) - value) <= 1e-12 * fabs(value) ||
           lks_raise(error, LKS_ERROR, "ngspice did not set the %s of %s to %s", parameter, device,
                     number_text(value));
}

bool spice_set_temperature(double celsius, lks_error *error) {
    return spice_command(error, "option temp=%s", number_text(celsius)) != NULL;
}

double spice_temperature(void) {
    return spice_device_value("rlks_witness", "temp");
}

json_t *spice_elements(lks_error *error) {
    const char *listing = spice_command(error, "listing expand");
    if (!listing)
        return NULL;
    json_t *elements = new_array();
    for (char **line = pool_words(g_strsplit(listing, "\n", -1)); *line; line++) {
        const char *card = strstr(*line, " : ");
        if (!card || !g_ascii_isalpha(card[3]) || strstr(card, "lks_witness") ||
            text_is(deck_word(card + 3, 0), "lockstep"))
            continue;
        json_t *words = new_array();
        for (size_t i = 0; i < 8 && *deck_word(card + 3, i); i++)
            add_text(words, deck_word(card + 3, i));
        json_array_append(elements, words);
    }
    return elements;
}
