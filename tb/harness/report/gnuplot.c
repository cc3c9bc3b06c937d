/* Turns a plot's data into a gnuplot script, and that into SVG. */
#include "tb/harness/base/process.h"
#include "tb/harness/base/quantity.h"
#include "tb/harness/report/plot.h"

#include <errno.h>
#include <math.h>
#include <unistd.h>

static const char *const COLOURS[] = {"#1f63b5", "#d9631e", "#2a8a55", "#9448b0",
                                      "#b8860b", "#1b9aaa", "#c2376b", "#666666"};
static const char *const STYLES[] = {"lines lw 1.4", "points pt 7 ps 0.5", "linespoints lw 1.4 pt 7 ps 0.5",
                                     "steps lw 1.4", "boxes fill solid 0.7"};

typedef struct {
    double low, high;
} extent;

/* gnuplot substitutes nothing between single quotes. */
static const char *quoted(const char *text) {
    GString *safe = pool_string();
    g_string_append_c(safe, '\'');
    for (; *text; text++)
        if (*text == '\'')
            g_string_append(safe, "\u2019");
        else
            g_string_append_c(safe, g_ascii_iscntrl(*text) ? ' ' : *text);
    return g_string_append_c(safe, '\'')->str;
}

static void set_axis(GString *script, char axis, const char *label, extent range, bool logarithmic) {
    g_string_append_printf(script, "set %clabel %s\n", axis, quoted(label));
    const double largest = fmax(fabs(range.low), fabs(range.high)), span = range.high - range.low;
    logarithmic &= range.high > 3 * range.low; /* a narrower range might have no tick at all */
    if (logarithmic)
        g_string_append_printf(script, "set logscale %c\n", axis);
    /* Enough decimals to tell apart ticks that are a tenth of the span from each other. */
    const double decimals = logarithmic ? 0 : fmax(ceil(3 * floor(log10(largest) / 3) - log10(span / 10) - 0.3), 0);
    if ((logarithmic || largest >= 1e4 || largest < 1e-2) && decimals <= 4 && span > 0)
        g_string_append_printf(script, "set format %c '%%.%.0fs%%c'\n", axis, decimals);
    if (range.high - range.low <= 1e-9 * largest) {
        const double margin = largest > 0 ? 0.1 * largest : 1;
        g_string_append_printf(script, "set %crange [%s:%s]\n", axis, number_text(range.low - margin),
                               number_text(range.high + margin));
    } else if (logarithmic && range.high < 100 * range.low) {
        g_string_append_printf(script, "set %ctics (", axis);
        for (int decade = (int)floor(log10(range.low)); decade <= (int)ceil(log10(range.high)); decade++)
            g_string_append_printf(script, "1e%d, 2e%d, 3e%d, 5e%d, ", decade, decade, decade, decade);
        g_string_append_printf(script, "1e300)\nset autoscale %cfix\n", axis);
    }
}

/* Writes a series as a data block, and returns how many points can be drawn. */
static size_t write_block(GString *script, size_t number, const json_t *points, uint64_t flags, extent range[2]) {
    size_t drawn = 0;
    g_string_append_printf(script, "$s%zu << END\n", number);
    for (size_t i = 0; i + 1 < json_array_size(points); i += 2) {
        const double at[2] = {json_number_value(json_array_get(points, i)),
                              json_number_value(json_array_get(points, i + 1))};
        if ((flags & LKS_LOG_X && at[0] <= 0) || (flags & LKS_LOG_Y && at[1] <= 0))
            continue;
        for (size_t axis = 0; axis < 2; axis++) {
            char text[G_ASCII_DTOSTR_BUF_SIZE];
            g_string_append(script, g_ascii_formatd(text, sizeof text, "%.10g", at[axis]));
            g_string_append_c(script, axis ? '\n' : ' ');
            range[axis] = (extent){fmin(range[axis].low, at[axis]), fmax(range[axis].high, at[axis])};
        }
        drawn++;
    }
    g_string_append(script, "END\n");
    return drawn;
}

static void write_script(GString *script, const json_t *data, size_t number) {
    const uint64_t flags = get_count(data, "flags", 0);
    g_string_append_printf(
        script,
        "reset\nset encoding utf8\nset terminal svg size 640,380 dynamic noenhanced font 'sans-serif,13' "
        "background 'white'\nset output '%zu.svg'\nset micro\nset zero 1e-300\nset title %s\n"
        "set grid lc rgb '#cccccc' lt 1 lw 0.5\nset border 3 lc rgb '#555555'\nset tics nomirror\n"
        "set key below Left reverse samplen 1.5 width 1 height 0.7\n",
        number, quoted(get_text(data, "title")));
    extent range[2] = {{INFINITY, -INFINITY}, {INFINITY, -INFINITY}};
    json_t *commands = new_array();
    bool bars = false;
    EACH (it, get(data, "series")) {
        const size_t drawn = write_block(script, it.index, get(it.value, "points"), flags, range);
        if (!drawn)
            continue;
        uint64_t style = get_count(it.value, "style", 0) % G_N_ELEMENTS(STYLES);
        bars |= style == LKS_BARS;
        if (drawn == 1 && style == LKS_BARS)
            g_string_append(script, "set boxwidth 0.8 absolute\nset offsets 0.5, 0.5, 0, 0\n");
        else if (style == LKS_BARS)
            g_string_append_printf(script, "set offsets graph %.3f, graph %.3f, 0, 0\n", 0.6 / (double)drawn,
                                   0.6 / (double)drawn);
        else if (drawn == 1)
            style = LKS_POINTS;
        add_text(commands,
                 pool_format("$s%zu with %s lc rgb '%s' title %s", it.index, STYLES[style],
                             COLOURS[it.index % G_N_ELEMENTS(COLOURS)], quoted(get_text(it.value, "name"))));
    }
    if (!json_array_size(commands)) {
        g_string_append(script, "plot [0:1] [0:1] 2 title 'no points'\n");
        return;
    }
    if (bars && !(flags & LKS_LOG_Y) && range[1].low > 0) {
        range[1].low = 0;
        g_string_append(script, "set yrange [0:*]\n");
    }
    set_axis(script, 'x', get_text(data, "x"), range[0], flags & LKS_LOG_X);
    set_axis(script, 'y', get_text(data, "y"), range[1], flags & LKS_LOG_Y);
    g_string_append_printf(script, "plot %s\n", joined(commands, ", "));
}

/* One gnuplot draws them all, since starting it takes longer than a plot. */
bool plots_draw(const json_t *plots, lks_error *error) {
    if (!json_array_size(plots))
        return true;
    const char *folder = pool_text(g_dir_make_tmp("lockstep-plot-XXXXXX", NULL));
    if (!folder)
        return lks_raise(error, LKS_ERROR, "cannot make a folder in %s: %s", g_get_tmp_dir(), strerror(errno));
    GString *script = pool_string();
    EACH (it, plots)
        write_script(script, it.value, it.index);
    bool ok = file_write(path_in(folder, "plots.gp"), script->str, error) &&
              process_run(folder, WORDS("gnuplot", "--default-settings", "plots.gp"), NULL, error);
    EACH (it, plots) {
        const char *file = ok ? file_read(pool_format("%s/%zu.svg", folder, it.index), error) : NULL;
        ok = file != NULL;
        GString *svg = g_string_assign(pool_string(), file && strstr(file, "<svg") ? strstr(file, "<svg") : "");
        g_string_replace(svg, "<title>Gnuplot</title>", "", 1);
        put_text(it.value, "svg", svg->str);
    }
    folder_remove(folder);
    return ok;
}
