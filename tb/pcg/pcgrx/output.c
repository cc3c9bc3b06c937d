#include "tb/pcg/pcgrx/pcgrx.h"

#include <errno.h>
#include <glib.h>
#include <math.h>
#include <sys/stat.h>

bool out_of_memory(lks_error *error) {
    return lks_raise(error, LKS_ERROR, "out of memory");
}

bool check_output(const arguments *given, lks_error *error) {
    const char *path = given->text[OPTION_OUTPUT];
    struct stat input, output;
    if (!path)
        return lks_raise(error, LKS_BAD_INPUT, "name the WAV file to write, with -o");
    if (stat(path, &output) != 0)
        return true;
    if (!S_ISREG(output.st_mode))
        return lks_raise(error, LKS_BAD_INPUT, "%s: the output must be a regular file", path);
    return stat(given->files[0], &input) != 0 || input.st_dev != output.st_dev || input.st_ino != output.st_ino ||
           lks_raise(error, LKS_BAD_INPUT, "%s: the output would replace the input; give it another name", path);
}

json_t *json_measured(double value) {
    return isfinite(value) ? json_real(value) : json_null();
}

bool print_json(json_t *value, lks_error *error) {
    if (!value)
        return out_of_memory(error);
    json_dumpf(value, stdout, JSON_INDENT(2) | JSON_REAL_PRECISION(9));
    putchar('\n');
    json_decref(value);
    return true;
}

bool save_plot(lks_plot *plot, const char *name, const arguments *given, lks_error *error) {
    const char *folder = given->text[OPTION_OUT] ? given->text[OPTION_OUT] : "results/pcgrx";
    char *path = g_build_filename(folder, name, NULL);
    bool ok = true;
    if (!given->text[OPTION_NO_PLOT]) {
        ok = g_mkdir_with_parents(folder, 0777) == 0
                 ? lks_plot_save(plot, path, error)
                 : lks_raise(error, LKS_ERROR, "cannot make the folder %s: %s", folder, g_strerror(errno));
        if (!ok)
            lks_raise(error, error->status, "%s; see --out and --no-plot", error->message);
        else if (!given->text[OPTION_JSON])
            printf("plot: %s\n", path);
    }
    g_free(path);
    lks_plot_destroy(plot);
    return ok;
}
