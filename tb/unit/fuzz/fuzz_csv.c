#include "tb/unit/fuzz/signal_files.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    const char *path = save("input.csv", data, size);
    read_signal(path, size % 2 ? NULL : &(lks_read_options){.channels = "1", .file_rate_hz = 250});
    read_capture(path, &(lks_capture_options){.channel = "1", .threshold_v = 0.5});
    pool_release(0);
    return 0;
}
