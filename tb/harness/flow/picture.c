#include "tb/harness/flow/picture.h"

#include "tb/harness/base/quantity.h"

#include <math.h>

enum { LAYERS = 4, WIDTH_PIXELS = 720, LEGEND_PIXELS = 28 };

static const char *const COLOURS[LAYERS] = {"#2f6fd0", "#d0453a", "#2a9d5c", "#9a5fc9"};
static const double WIRE_MICRONS[LAYERS] = {0.6, 0.6, 0.6, 1.2};

typedef struct {
    double per_micron;
    long left, bottom, right, top;
    json_t *sizes; /* cell: [width, height] in microns */
    GString *cells, *wires[LAYERS], *stripes, *pins;
} drawing;

/* The words of a text, followed by enough empty ones that a reader may look ahead. */
static const char **words_of(const char *text, size_t *count) {
    GPtrArray *words = pool_list();
    for (char *rest = NULL, *word = strtok_r(pool_format("%s", text), " \t\r\n", &rest); word;
         word = strtok_r(NULL, " \t\r\n", &rest))
        list_add(words, word, NULL);
    *count = words->len;
    list_add(words, "", "", "", "", "", "", "", "", "", "", NULL);
    return (const char **)words->pdata;
}

static json_t *cell_sizes(const char *lef) {
    json_t *sizes = new_object();
    size_t count = 0;
    const char **word = words_of(lef, &count), *cell = "";
    for (size_t i = 0; i < count; i++)
        if (text_is(word[i], "MACRO"))
            cell = word[i + 1];
        else if (text_is(word[i], "SIZE"))
            put(sizes, cell,
                pool_json(json_pack("[ff]", g_ascii_strtod(word[i + 1], NULL), g_ascii_strtod(word[i + 3], NULL))));
    return sizes;
}

static long whole(const char *word) {
    return strtol(word, NULL, 10);
}

static void draw_cell(drawing *d, const char *type, const char **place) {
    const json_t *size = get(d->sizes, type);
    const long width = lround(json_number_value(json_array_get(size, 0)) * d->per_micron);
    if (size && !text_is(type, "FILL"))
        g_string_append_printf(d->cells, "M%ld %ldh%ldv%ldh%ldz", whole(place[0]), whole(place[1]), width,
                               lround(json_number_value(json_array_get(size, 1)) * d->per_micron), -width);
}

/* `word` is a layer, a width if it is a supply, and then points in which * repeats a coordinate. */
static void draw_wire(drawing *d, const char **word) {
    const long layer = g_str_has_prefix(*word, "metal") ? whole(*word + strlen("metal")) - 1 : -1;
    const long width = whole(*++word);
    word += width != 0;
    if (layer < 0 || layer >= LAYERS || !text_is(word[0], "(") || !text_is(word[4], "("))
        return;
    GString *path = (double)width > 2 * d->per_micron ? d->stripes : d->wires[layer];
    long x = 0, y = 0;
    for (char move = 'M'; text_is(word[0], "(") && text_is(word[3], ")"); word += 4, move = 'L') {
        x = text_is(word[1], "*") ? x : whole(word[1]);
        y = text_is(word[2], "*") ? y : whole(word[2]);
        g_string_append_printf(path, "%c%ld %ld", move, x, y);
    }
}

static void read_def(drawing *d, const char *def) {
    size_t count = 0;
    const char **word = words_of(def, &count), *section = "", *type = "";
    for (const char **end = word + count; word < end; word++) {
        const bool placed = text_is(*word, "PLACED") || text_is(*word, "FIXED");
        if (text_is(*word, "MICRONS")) {
            d->per_micron = g_ascii_strtod(word[1], NULL);
        } else if (text_is(*word, "DIEAREA")) {
            d->left = whole(word[2]), d->bottom = whole(word[3]), d->right = whole(word[6]),
            d->top = whole(word[7]);
        } else if (g_strv_contains((const char *const[]){"COMPONENTS", "PINS", "NETS", "SPECIALNETS", NULL},
                                   *word)) {
            section = *word;
        } else if (text_is(*word, "-")) {
            type = word[2];
        } else if (placed && text_is(section, "COMPONENTS")) {
            draw_cell(d, type, word + 2);
        } else if (placed && text_is(section, "PINS")) {
            g_string_append_printf(d->pins, "M%ld %ldh1", whole(word[2]), whole(word[3]));
        } else if (placed || text_is(*word, "ROUTED") || text_is(*word, "NEW")) {
            draw_wire(d, word + 1);
        }
    }
}

static void add_stroke(GString *svg, const drawing *d, const GString *path, const char *colour, double microns,
                       const char *opacity) {
    g_string_append_printf(svg, "<path stroke=\"%s\" stroke-width=\"%ld\" opacity=\"%s\" d=\"%s\"/>\n", colour,
                           lround(microns * d->per_micron), opacity, path->str);
}

char *picture_of_layout(const char *def, const char *lef, double *die_area_m2) {
    drawing d = {.per_micron = 100,
                 .sizes = cell_sizes(lef),
                 .cells = pool_string(),
                 .stripes = pool_string(),
                 .pins = pool_string(),
                 .wires = {pool_string(), pool_string(), pool_string(), pool_string()}};
    read_def(&d, def);
    const double width = (double)MAX(d.right - d.left, 1), height = (double)MAX(d.top - d.bottom, 1),
                 scale = WIDTH_PIXELS / MAX(width, height);
    *die_area_m2 = width * height * pow(1e-6 / d.per_micron, 2);
    const long pixels = lround(height * scale);
    GString *svg = pool_string();
    g_string_append_printf(svg,
                           "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"%d\" viewBox=\"0 0 %d %ld\" "
                           "font-family=\"sans-serif\" font-size=\"14\">\n"
                           "<rect width=\"100%%\" height=\"100%%\" fill=\"#fff\"/>\n"
                           "<g transform=\"translate(0 %ld) scale(%s -%s) translate(%ld %ld)\" fill=\"none\" "
                           "stroke-linecap=\"square\">\n"
                           "<path fill=\"#ecebe6\" stroke=\"#999\" stroke-width=\"%ld\" d=\"%s\"/>\n",
                           WIDTH_PIXELS, WIDTH_PIXELS, pixels + LEGEND_PIXELS, pixels, number_text(scale),
                           number_text(scale), -d.left, -d.bottom, lround(0.2 * d.per_micron), d.cells->str);
    for (size_t i = 0; i < LAYERS; i++)
        add_stroke(svg, &d, d.wires[i], COLOURS[i], WIRE_MICRONS[i], "0.75");
    add_stroke(svg, &d, d.stripes, COLOURS[LAYERS - 1], 4.8, "0.3");
    add_stroke(svg, &d, d.pins, "#222", 1.5, "1");
    g_string_append_printf(svg, "</g>\n<text x=\"4\" y=\"%ld\" fill=\"#222\">%.0f × %.0f µm",
                           pixels + LEGEND_PIXELS - 8, width / d.per_micron, height / d.per_micron);
    for (size_t i = 0; i < LAYERS; i++)
        g_string_append_printf(svg, "<tspan dx=\"20\" fill=\"%s\">metal %zu</tspan>", COLOURS[i], i + 1);
    return g_string_append(svg, "</text>\n</svg>\n")->str;
}
