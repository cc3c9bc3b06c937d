#include "cmodel/dsp/order.h"

#include <math.h>

/* Hoare's selection: afterwards nothing before `rank` is above its value, and nothing after it is below. */
static void select_rank(double *values, ptrdiff_t count, ptrdiff_t rank) {
    for (ptrdiff_t low = 0, high = count - 1; low < high;) {
        const double pivot = values[rank];
        ptrdiff_t up = low, down = high;
        while (up <= down) {
            while (values[up] < pivot)
                up++;
            while (pivot < values[down])
                down--;
            if (up <= down) {
                const double held = values[up];
                values[up++] = values[down];
                values[down--] = held;
            }
        }
        low = down < rank ? up : low;
        high = rank < up ? down : high;
    }
}

double dsp_quantile(double *values, size_t count, double fraction) {
    const double place = fraction * (double)(count - 1);
    const size_t rank = (size_t)place;
    select_rank(values, (ptrdiff_t)count, (ptrdiff_t)rank);
    double next = values[count - 1];
    for (size_t i = rank + 1; i < count; i++)
        next = values[i] < next ? values[i] : next;
    return values[rank] + (place - floor(place)) * (next - values[rank]);
}
