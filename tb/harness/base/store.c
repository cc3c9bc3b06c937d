#include "tb/harness/base/store.h"

#include <errno.h>
#include <fcntl.h>
#include <sys/file.h>
#include <unistd.h>

char *store_path(const char *shelf, const char *name) {
    static char *root;
    if (!root) {
        const char *chosen = getenv("LOCKSTEP_CACHE");
        root = g_strdup(chosen && *chosen ? path_in(NULL, chosen) : path_in(g_get_user_cache_dir(), "lockstep"));
    }
    return pool_format("%s/%s/%s", root, shelf, name);
}

const char *store_harness_hash(void) {
    static char *hash;
    if (!hash) {
        lks_error ignored;
        const char *found = file_hash(path_of_library(), &ignored);
        hash = found ? g_strdup(found) : g_uuid_string_random();
    }
    return hash;
}

bool store_inputs_unchanged(const json_t *value, lks_error *error) {
    EACH (file, json_is_object(get(value, "files")) ? get(value, "files") : NULL)
        if (json_is_string(file.value) && !text_is(file_hash(file.key, error), json_string_value(file.value)))
            return lks_raise(error, LKS_ERROR, "%s changed during the run; run it again", path_shown(file.key));
    EACH (it, value)
        if (!store_inputs_unchanged(it.value, error))
            return false;
    return true;
}

static char *build_once(const char *folder, const json_t *key, store_builder *build, lks_error *error) {
    const char *stamp = pool_format("%s/.complete", folder);
    if (is_file(stamp))
        return (char *)folder;
    if (!folder_make(path_folder(folder), error))
        return NULL;
    const int lock = open(pool_format("%s.lock", folder), O_CREAT | O_RDWR | O_CLOEXEC, 0666);
    bool ok = (lock >= 0 && flock(lock, LOCK_EX) == 0) ||
              lks_raise(error, LKS_ERROR, "cannot lock %s: %s", folder, strerror(errno));
    if (ok && !is_file(stamp)) {
        folder_remove(folder);
        ok = folder_make(folder, error) && build(folder, key, error) && store_inputs_unchanged(key, error) &&
             file_write(stamp, "complete\n", error);
    }
    if (lock >= 0)
        close(lock);
    return ok ? (char *)folder : NULL;
}

char *store_build_lasting(const char *shelf, const json_t *key, store_builder *build, lks_error *error) {
    return build_once(store_path(shelf, pool_format("%.32s", data_hash(key))), key, build, error);
}

char *store_build(const char *shelf, const json_t *key, store_builder *build, lks_error *error) {
    const char *name = pool_format("%.32s-%.12s", data_hash(key), store_harness_hash());
    return build_once(store_path(shelf, name), key, build, error);
}
