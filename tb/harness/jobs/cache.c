#include "tb/harness/jobs/cache.h"

#include "tb/harness/base/store.h"
#include "tb/harness/jobs/task.h"

#include <sys/stat.h>
#include <time.h>

enum { ABANDONED_AFTER_S = 30 * 24 * 3600 };

static char *scratch_root;

/* The job with only the parameters in `read`, and without its time limit. */
static json_t *essence(const json_t *value, const json_t *read) {
    if (!json_is_object(value) && !json_is_array(value))
        return (json_t *)value;
    json_t *copy = json_is_object(value) ? new_object() : new_array();
    const bool describes_task = get(value, "values") && get(value, "seed");
    EACH (it, value) {
        if (json_is_array(value))
            json_array_append(copy, essence(it.value, read));
        else if (describes_task && text_is(it.key, "values"))
            EACH (name, read)
                put(object_at(copy, "values"), name.key, get(it.value, name.key));
        else if (!describes_task || !text_is(it.key, "timeout"))
            put(copy, it.key, text_is(it.key, "files") ? it.value : essence(it.value, read));
    }
    return copy;
}

static const char *name_for(const json_t *job, const json_t *read) {
    return pool_format("%.32s", data_hash(essence(job, read)));
}

/* A shelf holds the jobs that differ only in parameters, and a list of each set of those that one has read. */
static const char *shelf_for(const json_t *job) {
    return store_path("jobs", pool_format("%s-%.12s", name_for(job, NULL), store_harness_hash()));
}

json_t *cache_find(const json_t *job) {
    lks_error ignored;
    const char *shelf = shelf_for(job);
    const json_t *lists = files_matching(shelf, "*.json");
    EACH (it, lists) {
        const json_t *read = file_read_json(json_string_value(it.value), &ignored);
        const char *folder = pool_format("%s/%s", shelf, name_for(job, read));
        if (!read || !is_folder(folder))
            continue;
        json_t *answer = file_read_json(path_in(folder, "result.json"), &ignored);
        if (answer) {
            put_text(answer, "folder", folder);
            return answer;
        }
        folder_remove(folder); /* cut short by a loss of power */
    }
    return NULL;
}

void cache_keep(const json_t *job, json_t *answer, const char *folder) {
    put_text(answer, "folder", folder);
    EACH (it, get(answer, "results"))
        if (result_status(it.value) > LKS_FAIL)
            return;
    lks_error ignored; /* the result is still good if the cache cannot take it */
    const json_t *read = get(answer, "read");
    const char *shelf = shelf_for(job), *entry = pool_format("%s/%s", shelf, name_for(job, read));
    if (folder_make(shelf, &ignored) &&
        file_write_json(pool_format("%s/%.16s.json", shelf, data_hash(read)), read, &ignored) &&
        rename(folder, entry) == 0)
        put_text(answer, "folder", entry);
}

static void drop_abandoned(const char *shelf) {
    const json_t *folders = files_matching(shelf, "*");
    EACH (it, folders) {
        struct stat status;
        if (stat(json_string_value(it.value), &status) == 0 && time(NULL) - status.st_mtime > ABANDONED_AFTER_S)
            folder_remove(json_string_value(it.value));
    }
}

char *cache_scratch(lks_error *error) {
    static unsigned serial;
    if (!scratch_root) {
        scratch_root = g_strdup(store_path("scratch", pool_text(g_uuid_string_random())));
        drop_abandoned(path_folder(scratch_root));
    }
    char *folder = pool_format("%s/%u", scratch_root, serial++);
    if (folder_make(folder, error))
        return folder;
    lks_raise(error, LKS_ERROR, "%s; LOCKSTEP_CACHE can name another place for the cache", error->message);
    return NULL;
}

void cache_drop_scratch(void) {
    if (scratch_root)
        folder_remove(scratch_root);
}
