#include "tb/harness/plan/plan.h"
#include "tb/unit/fuzz/signal_files.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    lks_error error = {0};
    const plan *p = plan_load(save("plan.yaml", data, size), &error);
    require(p ? p->checks->len > 0 : error.status == LKS_BAD_INPUT && *error.message);
    pool_release(0);
    return 0;
}
