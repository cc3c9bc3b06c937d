#include "tb/harness/base/tools.h"

#include "tb/harness/base/process.h"
#include "tb/harness/base/store.h"

#include <sys/stat.h>

const tool TOOLS[] = {
    {"cc", "gcc", "--version", "compiles benches", false},
    {"c++", "g++", "--version", "compiles Verilator's output", false},
    {"pkg-config", "pkgconf", "--version", "finds benches' libraries", false},
    {"verilator", "verilator", "--version", "RTL simulation and lint", false},
    {"gnuplot", "gnuplot-nox", "--version", "plots", false},
    {"yosys", "yosys", "-V", "proof, mutation, synthesis", false},
    {"yosys-smtbmc", "yosys", NULL, "proof", false},
    {"yosys-abc", "yosys", NULL, "proof, synthesis", false},
    {"z3", "z3", "--version", "proof", false},
    {"iverilog", "iverilog", "-V", "four-state simulation", false},
    {"vvp", "iverilog", "-V", "four-state simulation", false},
    {"sta", "opensta", "-version", "timing and power", false},
    {"qflow", "qflow", "--version", "place and route", false},
    {"graywolf", "graywolf", NULL, "placement", false},
    {"qrouter", "qrouter", NULL, "routing", false},
    {"magic", "magic", "--version", "DRC", false},
    {"netgen-lvs", "netgen-lvs", NULL, "LVS", false},
    {"sbatch", "slurm-client", NULL, "--slurm", true},
    {"squeue", "slurm-client", NULL, "--slurm", true},
    {"scancel", "slurm-client", NULL, "--slurm", true},
    {0},
};

static const tool *tool_named(const char *program) {
    const tool *known = TOOLS;
    while (known->program && !text_is(known->program, program))
        known++;
    return known;
}

char *tool_find(const char *program, lks_error *error) {
    char *path = pool_text(g_find_program_in_path(program));
    const char *package = tool_named(program)->package;
    if (!path)
        lks_raise(error, LKS_ERROR, "%s is not installed%s%s", program,
                  package ? "; install the Debian package " : "", package ? package : "");
    return path;
}

char *file_identity(const char *path) {
    struct stat status = {0};
    stat(path, &status);
    return pool_format("%s %lld %lld.%ld", path_in(NULL, path), (long long)status.st_size,
                       (long long)status.st_mtim.tv_sec, status.st_mtim.tv_nsec);
}

static bool ask_version(const char *folder, const json_t *key, lks_error *error) {
    const char *program = get_text(key, "program"), *flag = tool_named(program)->version_flag;
    int status = 0;
    char *output = flag ? process_run(NULL, WORDS(program, flag), &status, error) : pool_format("installed");
    if (!output)
        return false;
    g_strstrip(output);
    output[strcspn(output, "\n")] = '\0';
    return file_write(pool_format("%s/version", folder), output, error);
}

/* Asking every tool on every run would take longer than a cached run itself. */
const char *tool_version(const char *program, lks_error *error) {
    const char *path = tool_find(program, error), *root = getenv("VERILATOR_ROOT");
    if (!path)
        return NULL;
    json_t *key = new_object();
    put_text(key, "program", program);
    put_text(key, "file", file_identity(path));
    put_text(key, "root", root);
    const char *folder = store_build_lasting("tools", key, ask_version, error);
    return folder ? file_read(pool_format("%s/version", folder), error) : NULL;
}

const char *tool_identity(const char *program, lks_error *error) {
    const char *version = tool_version(program, error);
    return version ? pool_format("%s, %s", version, file_identity(tool_find(program, error))) : NULL;
}
