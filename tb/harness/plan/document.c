#include "tb/harness/plan/document.h"

#include "tb/harness/base/files.h"
#include "tb/harness/base/lines.h"

#include <yaml.h>

enum { LARGEST_FILE = 4 << 20, DEEPEST = 32, MOST_NODES = 200000 };

typedef struct {
    const char *file, *key;
    size_t line, size, height; /* the size and height count what aliases expand to */
    bool null;
} origin;

typedef struct {
    yaml_parser_t parser;
    const char *path;
    json_t *anchors;
    size_t nodes;
    lks_error *error;
} loader;

static GHashTable *origins;

static void forget(void *node) {
    g_hash_table_remove(origins, node);
    json_decref(node);
}

static origin *origin_of(const json_t *node) {
    static origin unknown = {.file = "the command line", .key = ""};
    origin *found = origins ? g_hash_table_lookup(origins, node) : NULL;
    return found ? found : &unknown;
}

static json_t *remember(json_t *node, origin from) {
    if (!origins)
        origins = g_hash_table_new_full(NULL, NULL, NULL, g_free);
    g_hash_table_insert(origins, node, g_memdup2(&from, sizeof from));
    return pool_keep(node, forget);
}

json_t *node_map(const json_t *like) {
    return remember(json_object(), *origin_of(like));
}

json_t *node_scalar(const json_t *like, const char *text) {
    return remember(json_string(pool_text(g_utf8_make_valid(text, -1))), *origin_of(like));
}

const char *node_file(const json_t *node) {
    return origin_of(node)->file;
}

char *node_path(const json_t *node) {
    const char *folder = origin_of(node)->line ? path_folder(node_file(node)) : NULL;
    char *name = pool_format("%s", json_string_value(node)), *path = path_in(folder, name);
    return g_file_test(path, G_FILE_TEST_EXISTS) ? path : path_in(folder, g_strdelimit(name, "\\", '/'));
}

bool node_error(const json_t *node, lks_error *error, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    const char *message = pool_text(g_strdup_vprintf(format, arguments));
    va_end(arguments);
    const origin *at = origin_of(node);
    if (!at->line)
        return lks_raise(error, LKS_BAD_INPUT, "%s", message);
    return lks_raise(error, LKS_BAD_INPUT, "%s:%zu: %s%s%s", path_shown(at->file), at->line, at->key,
                     *at->key ? ": " : "", message);
}

static bool is_word_character(char c) {
    return g_ascii_isalnum(c) || c == '_';
}

bool has_word(const char *text, const char *word) {
    for (const char *at = text; *word && (at = strcasestr(at, word)) != NULL; at++)
        if ((at == text || !is_word_character(at[-1])) && !is_word_character(at[strlen(word)]))
            return true;
    return false;
}

const json_t *node_mentioning(const json_t *node, const char *word) {
    if (json_is_string(node))
        return has_word(json_string_value(node), word) ? node : NULL;
    EACH (it, node) {
        if (text_is(it.key, "description"))
            continue;
        const json_t *found = text_is(it.key, word) ? it.value : node_mentioning(it.value, word);
        if (found)
            return found;
    }
    return NULL;
}

static json_t *refuse(const loader *load, size_t line, const char *message) {
    lks_raise(load->error, LKS_BAD_INPUT, "%s:%zu: %s", path_shown(load->path), line, message);
    return NULL;
}

static void free_event(void *event) {
    yaml_event_delete(event);
}

static const yaml_event_t *next_event(loader *load) {
    yaml_event_t *event = pool_alloc(1, sizeof *event);
    if (yaml_parser_parse(&load->parser, event))
        return pool_keep(event, free_event);
    const char *problem = load->parser.problem ? load->parser.problem : "out of memory";
    refuse(
        load, load->parser.problem_mark.line + 1,
        pool_format("this is not valid YAML: %s; indent with spaces, close each bracket, and quote text that holds "
                    "a colon or starts with *",
                    problem));
    return NULL;
}

static json_t *read_node(loader *load, const yaml_event_t *event, origin at, size_t depth);

static void adopt(json_t *parent, const json_t *child) {
    origin_of(parent)->size += origin_of(child)->size;
    origin_of(parent)->height = MAX(origin_of(parent)->height, origin_of(child)->height + 1);
}

static bool read_list(loader *load, json_t *list, size_t depth) {
    for (const yaml_event_t *event; (event = next_event(load)) != NULL;) {
        if (event->type == YAML_SEQUENCE_END_EVENT)
            return true;
        const origin at = {.file = load->path, .key = origin_of(list)->key, .line = event->start_mark.line + 1};
        json_t *item = read_node(load, event, at, depth + 1);
        if (!item)
            return false;
        adopt(list, item);
        json_array_append(list, item);
    }
    return false;
}

/* YAML's `<<` key: the map takes whichever keys it lacks from another, or from a list of others. */
static bool inherit(json_t *map, json_t *from, lks_error *error) {
    if (json_is_object(from))
        return json_object_update_missing(map, from) == 0;
    if (!json_is_array(from))
        return node_error(from, error, "this must be an alias of a map");
    EACH (it, from)
        if (!inherit(map, it.value, error))
            return false;
    return true;
}

static bool read_map(loader *load, json_t *map, size_t depth) {
    const yaml_event_t *event = NULL;
    while ((event = next_event(load)) != NULL && event->type == YAML_SCALAR_EVENT) {
        const origin at = {load->path, (const char *)event->data.scalar.value, event->start_mark.line + 1, 0, 0,
                           false};
        if (get(map, at.key))
            return refuse(load, at.line,
                          pool_format("%s: this key is repeated from line %zu; keep one", at.key,
                                      origin_of(get(map, at.key))->line));
        event = next_event(load);
        json_t *value = event ? read_node(load, event, at, depth + 1) : NULL;
        if (!value)
            return false;
        adopt(map, value);
        put(map, at.key, value);
    }
    if (!event)
        return false;
    if (event->type != YAML_MAPPING_END_EVENT)
        return refuse(load, event->start_mark.line + 1, "a key must be plain text");
    json_t *inherited = get(map, "<<");
    json_object_del(map, "<<");
    return !inherited || inherit(map, inherited, load->error);
}

static json_t *read_scalar(const loader *load, const yaml_event_t *event, origin at) {
    const char *text = (const char *)event->data.scalar.value;
    const bool plain = event->data.scalar.style == YAML_PLAIN_SCALAR_STYLE;
    /* An empty `max:` must not quietly become no limit. */
    if (plain && !*text)
        return refuse(load, at.line,
                      pool_format("%s: this has no value%s", at.key,
                                  strchr(at.key, ')') || g_ascii_isdigit(*at.key)
                                      ? "; a comma ends a value, so quote text that holds one, and "
                                        "write decimals with a point"
                                      : ""));
    at.null = plain && (text_is(text, "null") || text_is(text, "~"));
    return remember(json_string(pool_text(g_utf8_make_valid(text, -1))), at);
}

static json_t *read_node(loader *load, const yaml_event_t *event, origin at, size_t depth) {
    at.size = 1;
    json_t *node = NULL;
    const yaml_char_t *anchor = NULL;
    if (event->type == YAML_ALIAS_EVENT) {
        node = get(load->anchors, (const char *)event->data.alias.anchor);
        if (!node)
            return refuse(load, at.line,
                          pool_format("no anchor &%s comes before this alias", event->data.alias.anchor));
    }
    load->nodes += node ? origin_of(node)->size : 1;
    if (load->nodes > MOST_NODES)
        return refuse(load, at.line,
                      pool_format("with aliases expanded, the file is over the limit of %d values", MOST_NODES));
    if (depth + (node ? origin_of(node)->height : 0) > DEEPEST)
        return refuse(load, at.line, pool_format("this is nested beyond the limit of %d levels", DEEPEST));
    if (event->type == YAML_SCALAR_EVENT) {
        anchor = event->data.scalar.anchor;
        node = read_scalar(load, event, at);
    } else if (event->type == YAML_SEQUENCE_START_EVENT) {
        anchor = event->data.sequence_start.anchor;
        node = remember(json_array(), at);
        node = read_list(load, node, depth) ? node : NULL;
    } else if (event->type == YAML_MAPPING_START_EVENT) {
        anchor = event->data.mapping_start.anchor;
        node = remember(json_object(), at);
        node = read_map(load, node, depth) ? node : NULL;
    }
    if (node && anchor)
        put(load->anchors, (const char *)anchor, node);
    return node;
}

static json_t *read_stream(loader *load) {
    json_t *root = NULL;
    for (const yaml_event_t *event; (event = next_event(load)) != NULL;) {
        const size_t line = event->start_mark.line + 1;
        if (event->type == YAML_STREAM_END_EVENT)
            return root ? root : refuse(load, 1, "the file is empty");
        if (event->type == YAML_DOCUMENT_START_EVENT && root)
            return refuse(load, line, "a second document starts here; keep one in a file");
        if (event->type == YAML_STREAM_START_EVENT || event->type == YAML_DOCUMENT_START_EVENT ||
            event->type == YAML_DOCUMENT_END_EVENT)
            continue;
        if (event->type != YAML_MAPPING_START_EVENT)
            return refuse(load, line, "the file must be a map of keys, starting with `format: 1`");
        root = read_node(load, event, (origin){.file = load->path, .key = "", .line = line}, 0);
        if (!root)
            return NULL;
    }
    return NULL;
}

json_t *document_parse(const char *path, const char *text, lks_error *error) {
    loader load = {.path = pool_format("%s", path), .anchors = new_object(), .error = error};
    if (!yaml_parser_initialize(&load.parser))
        return refuse(&load, 1, "out of memory");
    yaml_parser_set_input_string(&load.parser, (const unsigned char *)text, strlen(text));
    json_t *root = read_stream(&load);
    yaml_parser_delete(&load.parser);
    return root;
}

json_t *document_read(const char *path, lks_error *error) {
    const char *text = lines_read_all(path, LARGEST_FILE, error);
    if (!text)
        return NULL;
    /* Text pasted from a page has no-break spaces, which YAML would take as part of a key. */
    return document_parse(path, pool_text(g_strjoinv(" ", pool_words(g_strsplit(text, "\u00A0", -1)))), error);
}

json_t *document_merge(const json_t *base, const json_t *over, lks_error *error) {
    if (!json_is_object(over))
        return (json_t *)over;
    json_t *merged = node_map(over);
    if (json_is_object(base))
        json_object_update(merged, (json_t *)base);
    EACH (it, over) {
        if (origin_of(it.value)->null) {
            if (json_object_del(merged, it.key) == 0)
                continue;
            node_error(it.value, error, "null removes a key of the extended plan, but it has no such key");
            return NULL;
        }
        const json_t *value = document_merge(get(merged, it.key), it.value, error);
        if (!value)
            return NULL;
        put(merged, it.key, value);
    }
    return merged;
}
