/* The command line. */
#include "tb/harness/base/data.h"

int lks_main(int argc, char **argv) {
    if (argc == 2 && text_is(argv[1], "--version"))
        return puts("lockstep " LKS_VERSION) < 0;
    fputs("usage: lockstep --version\n", stderr);
    return LKS_BAD_INPUT;
}
