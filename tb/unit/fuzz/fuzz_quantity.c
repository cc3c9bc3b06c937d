#include "tb/harness/base/quantity.h"
#include "tb/harness/plan/formula.h"
#include "tb/unit/fuzz/signal_files.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    const char *text = pool_text(g_utf8_make_valid((const char *)data, (gssize)size));
    lks_error error = {0};
    double value = 0, again = 0;
    if (lks_parse_quantity(text, NULL, &value, &error))
        require(isfinite(value) && lks_parse_quantity(number_text(value), "", &again, &error) && again == value);
    require(formula_evaluate(text, pool_json(json_pack("{sfsf}", "a", 1.0, "b", 2.0)), NULL, &value, &error) ||
            error.status == LKS_BAD_INPUT);
    pool_release(0);
    return 0;
}
