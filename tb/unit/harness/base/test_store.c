#include "tb/harness/base/process.h"
#include "tb/harness/base/store.h"
#include "tb/unit/harness/signal/scratch.h"

static int builds;

static bool build(const char *folder, const json_t *key, lks_error *error) {
    builds++;
    return file_write(path_in(folder, "made"), "yes", error) &&
           (!get(key, "edits") || file_write("source", "later", error)) &&
           (!get(key, "fails") || lks_raise(error, LKS_ERROR, "it broke"));
}

TEST(a_build_is_kept_only_if_it_finished_on_the_inputs_that_name_it) {
    lks_error error;
    setenv("LOCKSTEP_CACHE", "cache", 1);
    json_t *key = new_object();
    const char *source = save_bytes("source", "abc", 3);
    put_text(object_at(key, "files"), source, file_hash(source, &error));
    const char *folder = store_build("test", key, build, &error);
    assert_string_equal(store_build("test", key, build, &error), folder);
    assert_int_equal(builds, 1);
    put(key, "fails", json_true());
    assert_null(store_build("test", key, build, &error));
    assert_null(store_build("test", key, build, &error));
    assert_int_equal(builds, 3);
    put(key, "fails", NULL);
    put(key, "edits", json_true());
    assert_null(store_build("test", key, build, &error));
    assert_contains(error.message, "source changed during the run");
}

TEST(hashes_match_the_published_sha256_example) {
    assert_string_equal(file_hash(save_bytes("abc", "abc", 3), &(lks_error){0}),
                        "ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad");
}

TEST(a_program_gets_its_arguments_as_they_are) {
    lks_error error;
    assert_string_equal(process_run(NULL, WORDS("printf", "%s|", "a b", "$HOME;*"), NULL, &error), "a b|$HOME;*|");
    assert_null(process_run(NULL, WORDS("false"), NULL, &error));
    assert_contains(error.message, "exited with status 1");
    assert_null(process_run(NULL, WORDS("no-such-program"), NULL, &error));
    assert_contains(error.message, "not installed");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_build_is_kept_only_if_it_finished_on_the_inputs_that_name_it),
        cmocka_unit_test(hashes_match_the_published_sha256_example),
        cmocka_unit_test(a_program_gets_its_arguments_as_they_are)};
    return cmocka_run_group_tests(tests, scratch_start, scratch_end);
}
