#include "tb/unit/fuzz/signal_files.h"

/* The input is the header, and serves as the samples in a.dat as well. */
int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    save("a.dat", data, size);
    read_signal(save("input.hea", data, size), size % 2 ? NULL : &(lks_read_options){.channels = "1"});
    pool_release(0);
    return 0;
}
