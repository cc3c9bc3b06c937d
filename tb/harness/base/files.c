#include "tb/harness/base/files.h"

#include <dlfcn.h>
#include <errno.h>
#include <ftw.h>
#include <glob.h>
#include <sys/stat.h>
#include <unistd.h>

char *path_in(const char *folder, const char *name) {
    const char *whole = folder && name[0] != '/' ? pool_format("%s/%s", folder, name) : name;
    char *real = pool_keep(realpath(whole, NULL), free);
    return real ? real : pool_text(g_canonicalize_filename(whole, NULL));
}

char *path_folder(const char *path) {
    return pool_text(g_path_get_dirname(path));
}

char *path_name(const char *path) {
    return pool_text(g_path_get_basename(path));
}

char *path_stem(const char *path) {
    char *name = path_name(path), *dot = strrchr(name, '.');
    if (dot && dot != name)
        *dot = '\0';
    return name;
}

char *path_shown(const char *path) {
    static char *start; /* jobs change folder, so the first answer is kept */
    if (!start)
        start = g_strconcat(path_in(NULL, "."), "/", NULL);
    return pool_format("%s", g_str_has_prefix(path, start) ? path + strlen(start) : path);
}

const char *path_of_library(void) {
    static char *library;
    if (!library) {
        Dl_info info;
        const bool shared = dladdr(&library, &info) && strstr(info.dli_fname, ".so");
        library = g_strdup(path_in(NULL, shared ? info.dli_fname : "/proc/self/exe"));
    }
    return library;
}

char *path_shipped(const char *name) {
    char *folder = path_folder(path_of_library());
    while (strlen(folder) > 1 && !is_folder(pool_format("%s/share/lockstep", folder)))
        folder = path_folder(folder);
    return path_in(folder, pool_format("share/lockstep/%s", name));
}

bool is_file(const char *path) {
    return g_file_test(path, G_FILE_TEST_IS_REGULAR);
}

bool is_folder(const char *path) {
    return g_file_test(path, G_FILE_TEST_IS_DIR);
}

bool file_readable(const char *path, lks_error *error) {
    if (access(path, R_OK) != 0)
        return lks_raise(error, LKS_BAD_INPUT, "%s: %s", path_shown(path), strerror(errno));
    return is_file(path) || lks_raise(error, LKS_BAD_INPUT, "%s: this is %s", path_shown(path),
                                      is_folder(path) ? "a folder, not a file" : "not a regular file");
}

json_t *files_matching(const char *folder, const char *pattern) {
    GString *whole = pool_string();
    for (const char *at = pattern[0] == '/' ? "" : pool_format("%s/", folder); *at; at++)
        g_string_append_printf(whole, "%s%c", strchr("*?[\\", *at) ? "\\" : "", *at);
    g_string_append(whole, pattern);
    json_t *paths = new_array();
    glob_t found;
    if (glob(whole->str, 0, NULL, &found) == 0)
        for (size_t i = 0; i < found.gl_pathc; i++)
            add_text(paths, path_in(NULL, found.gl_pathv[i]));
    globfree(&found);
    return paths;
}

char *file_read(const char *path, lks_error *error) {
    char *text = NULL;
    if (!g_file_get_contents(path, &text, NULL, NULL))
        lks_raise(error, LKS_ERROR, "cannot read %s: %s", path, strerror(errno));
    return pool_text(text);
}

json_t *file_read_json(const char *path, lks_error *error) {
    const char *text = file_read(path, error);
    json_error_t cause;
    json_t *value = text ? pool_json(json_loads(text, 0, &cause)) : NULL;
    if (text && !value)
        lks_raise(error, LKS_ERROR, "%s:%d: %s", path, cause.line, cause.text);
    return value;
}

static const char *partial_name(const char *path) {
    return pool_format("%s.%ld.partial", path, (long)getpid());
}

static bool cannot_write(const char *path, lks_error *error) {
    return lks_raise(error, LKS_ERROR, "cannot write %s: %s", path, strerror(errno));
}

FILE *file_begin(const char *path, lks_error *error) {
    FILE *file = fopen(partial_name(path), "wbe");
    if (!file)
        cannot_write(path, error);
    return file;
}

bool file_finish(FILE *file, const char *path, lks_error *error) {
    const bool written = !ferror(file);
    if (fclose(file) == 0 && written && rename(partial_name(path), path) == 0)
        return true;
    cannot_write(path, error);
    unlink(partial_name(path));
    return false;
}

void file_abandon(FILE *file, const char *path) {
    fclose(file);
    unlink(partial_name(path));
}

bool file_write(const char *path, const char *text, lks_error *error) {
    FILE *file = file_begin(path, error);
    if (!file)
        return false;
    fputs(text, file);
    return file_finish(file, path, error);
}

bool file_write_json(const char *path, const json_t *value, lks_error *error) {
    return file_write(path, pool_text(json_dumps(value, JSON_COMPACT)), error);
}

/* Feeds a file to a checksum, to another file, or to both. */
static bool stream(const char *path, GChecksum *checksum, FILE *copy, lks_error *error) {
    FILE *file = fopen(path, "rbe");
    if (!file)
        return lks_raise(error, LKS_BAD_INPUT, "%s: %s", path_shown(path), strerror(errno));
    unsigned char block[1 << 16];
    for (size_t count; (count = fread(block, 1, sizeof block, file)) > 0;) {
        if (checksum)
            g_checksum_update(checksum, block, (gssize)count);
        if (copy)
            fwrite(block, 1, count, copy);
    }
    const bool ok = !ferror(file) || lks_raise(error, LKS_ERROR, "cannot read %s: %s", path, strerror(errno));
    fclose(file);
    return ok;
}

bool file_copy(const char *from, const char *to, lks_error *error) {
    FILE *copy = file_begin(to, error);
    if (!copy)
        return false;
    if (stream(from, NULL, copy, error))
        return file_finish(copy, to, error);
    file_abandon(copy, to);
    return false;
}

char *file_hash(const char *path, lks_error *error) {
    GChecksum *checksum = g_checksum_new(G_CHECKSUM_SHA256);
    char *hash = stream(path, checksum, NULL, error) ? pool_format("%s", g_checksum_get_string(checksum)) : NULL;
    g_checksum_free(checksum);
    return hash;
}

bool link_as(const char *folder, const char *name, const char *path, lks_error *error) {
    const char *link = pool_format("%s/%s", folder, name);
    return symlink(path, link) == 0 || lks_raise(error, LKS_ERROR, "cannot make %s: %s", link, strerror(errno));
}

bool folder_make(const char *path, lks_error *error) {
    return g_mkdir_with_parents(path, 0777) == 0 ||
           lks_raise(error, LKS_ERROR, "cannot make the folder %s: %s", path, strerror(errno));
}

static int remove_entry(const char *path, const struct stat *status, int type, struct FTW *place) {
    (void)status, (void)type, (void)place;
    remove(path);
    return 0;
}

void folder_remove(const char *path) {
    nftw(path, remove_entry, 16, FTW_DEPTH | FTW_PHYS);
}
