#include "tb/unit/unit.h"

#include "cmodel/dsp/order.h"
#include "cmodel/dsp/random.h"

#include <stdlib.h>

static int compare(const void *a, const void *b) {
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

TEST(quantiles_agree_with_sorting) {
    dsp_random random = dsp_random_create(1, "order");
    for (size_t trial = 0; trial < 400; trial++) {
        const size_t count = 1 + trial % 40;
        double values[40], sorted[41];
        for (size_t i = 0; i < count; i++)
            sorted[i] = values[i] = round(dsp_random_gaussian(&random) * (double)(trial % 7));
        qsort(sorted, count, sizeof *sorted, compare);
        sorted[count] = sorted[count - 1];
        const double fraction = (double)(trial % 11) / 10, place = fraction * (double)(count - 1);
        const size_t rank = (size_t)place;
        assert_near(dsp_quantile(values, count, fraction),
                    sorted[rank] + fmod(place, 1) * (sorted[rank + 1] - sorted[rank]), 1e-12);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(quantiles_agree_with_sorting),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
