/* The command line. */
#include "tb/harness/cli/cli.h"

#include "tb/harness/base/error.h"
#include "tb/harness/base/store.h"
#include "tb/harness/jobs/runner.h"
#include "tb/harness/plan/format.h"

#include <locale.h>
#include <signal.h>

static bool print_schema(request *r, lks_status *status, lks_error *error) {
    (void)r, (void)error;
    *status = puts(pool_text(json_dumps(format_schema(), JSON_INDENT(1)))) < 0 ? LKS_ERROR : LKS_PASS;
    return true;
}

static bool work_for_slurm(request *r, lks_status *status, lks_error *error) {
    *status = LKS_PASS;
    return slurm_work(r->plan ? r->plan : ".", error);
}

static const struct {
    const char *name, *arguments, *help; /* one with no help is for Lockstep's own use */
    command_function *run;
} COMMANDS[] = {
    {"signoff", "PLAN [CHECK...]", "run every check, and give one verdict", command_run},
    {"regress", "PLAN [CHECK...]", "run the digital checks", command_run},
    {"sweep", "PLAN [CHECK] --vary NAME=VALUES", "tabulate and plot a check against parameters", command_run},
    {"cosim", "PLAN [CHECK] [--input FILE]", "run the circuit and the logic together", command_run},
    {"tune", "PLAN [CHECK] --vary ... --target ...", "find parameter values that meet targets", command_run},
    {"list", "[PLAN]", "show the shipped plans, or one plan's checks", command_list},
    {"new", "DIR [--rtl FILE...] [--netlist FILE]", "start a plan, from an example or from your files",
     command_new},
    {"doctor", "", "show each tool, its version and its package", command_doctor},
    {"schema", "", "print a JSON Schema of plans, for editors", print_schema},
    {"slurm-task", "", NULL, work_for_slurm},
};

static void print_help(FILE *out) {
    fputs("Lockstep checks a mixed-signal chip: its RTL, netlists and C golden models together.\n\nUsage:\n", out);
    for (size_t i = 0; i < G_N_ELEMENTS(COMMANDS); i++)
        if (COMMANDS[i].help)
            fprintf(out, "  lockstep %-7s %-37s %s\n", COMMANDS[i].name, COMMANDS[i].arguments, COMMANDS[i].help);
    fputs("  lockstep --help | --version\n\nPLAN is a file, a folder with a plan.yaml, or the name of a shipped "
          "plan.\n\nOptions:\n",
          out);
    options_print(out);
    fputs("\nExit status: 0 pass, 1 a limit or comparison failed, 2 bad input, 3 a tool or simulation failed.\n",
          out);
}

static bool run_command(int argc, char **argv, lks_status *status, lks_error *error) {
    json_t *names = new_array();
    for (size_t i = 0; i < G_N_ELEMENTS(COMMANDS); i++) {
        if (COMMANDS[i].help)
            add_text(names, COMMANDS[i].name);
        if (!text_is(COMMANDS[i].name, argv[1]))
            continue;
        request r;
        if (options_read(argc, argv, &r, error))
            return COMMANDS[i].run(&r, status, error);
        if (COMMANDS[i].run == command_run)
            run_refuse(&r, error);
        return false;
    }
    return lks_raise(error, LKS_BAD_INPUT, "unknown command '%s'%s", argv[1], suggestion(argv[1], names));
}

int lks_main(int argc, char **argv) {
    setlocale(LC_ALL, "C");
    signal(SIGXFSZ, SIG_IGN); /* so that a file-size limit is an error to report, like a full disk */
    /* These depend on the working folder, which jobs change. */
    path_shown(store_path("", ""));
    for (int i = 1; i < argc; i++)
        if (text_is(argv[i], "--help") || text_is(argv[i], "-h") || text_is(argv[1], "help")) {
            print_help(stdout);
            return LKS_PASS;
        }
    if (argc < 2) {
        print_help(stderr);
        return LKS_BAD_INPUT;
    }
    if (text_is(argv[1], "--version"))
        return puts("lockstep " LKS_VERSION) < 0 ? LKS_ERROR : LKS_PASS;
    lks_status status = LKS_ERROR;
    lks_error error = {0};
    if (run_command(argc, argv, &status, &error))
        return (int)status;
    fprintf(stderr, "lockstep: %s\n", error.message);
    return (int)(error.status == LKS_PASS ? LKS_ERROR : error.status);
}
