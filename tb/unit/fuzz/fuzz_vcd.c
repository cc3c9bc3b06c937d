#include "tb/unit/fuzz/signal_files.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    const char *path = save("input.vcd", data, size);
    read_capture(path, NULL);
    read_capture(path, &(lks_capture_options){.channel = "line"});
    pool_release(0);
    return 0;
}
