#include "cmodel/pcg/gmc_bank.h"

#include <stdint.h>
#include <string.h>

/* The kernel's exponential takes a sixteenth of its argument. */
#define EXP_DIVISOR 16

/* A picovolt on the input keeps a silent channel out of the denormal numbers, which are slow. */
#define KEEP_NORMAL_V 1e-12F

#define REAL float
#define WIDTH 1
#define PATH(name) name##_scalar
#define TARGET
#define CLAMP(x) ((x) > 1.0F ? 1.0F : (x) < -1.0F ? -1.0F : (x))
#include "cmodel/pcg/gmc_kernel.h"

typedef float float4 __attribute__((vector_size(16)));
typedef int32_t bits4 __attribute__((vector_size(16)));

static inline float4 clamp4(float4 x) {
    const float4 one = {1, 1, 1, 1};
    const bits4 above = x > one, below = x < -one;
    return (float4)(((bits4)x & ~(above | below)) | ((bits4)one & above) | ((bits4)-one & below));
}

#define REAL float4
#define WIDTH 4
#define PATH(name) name##_portable
#define TARGET
#define CLAMP(x) clamp4(x)
#include "cmodel/pcg/gmc_kernel.h"

#ifdef __x86_64__
#include <immintrin.h>

#define REAL __m256
#define WIDTH 8
#define PATH(name) name##_avx2
#define TARGET __attribute__((target("avx2")))
#define CLAMP(x) _mm256_max_ps(_mm256_set1_ps(-1.0F), _mm256_min_ps(_mm256_set1_ps(1.0F), x))
#include "cmodel/pcg/gmc_kernel.h"
#endif

typedef void step_function(pcg_gmc_bank *bank, float step_s, const float *const input_v[3]);

static step_function *choose_step(pcg_path path) {
#ifdef __x86_64__
    if (path == PCG_VECTOR && __builtin_cpu_supports("avx2"))
        return step_avx2;
#endif
    return path == PCG_SCALAR ? step_scalar : step_portable;
}

static void fill_lane(pcg_gmc_bank *bank, size_t lane, const pcg_gmc *filter) {
    bank->source_s[lane] = (float)filter->source_s;
    for (int node = 0; node < PCG_NODES; node++) {
        bank->v[node][lane] = (float)filter->rest_v[node];
        bank->shunt_s[node][lane] = (float)filter->shunt_s[node];
        for (int k = 0; k < PCG_NODES; k++)
            bank->elastance[node][k][lane] = (float)filter->elastance[node][k];
    }
    for (int k = 0; k < PCG_GMS; k++) {
        const pcg_ota *ota = &filter->ota[k];
        bank->ota[k].scale_per_v[lane] = (float)(ota->scale_per_v / EXP_DIVISOR);
        bank->ota[k].top_a[lane] = (float)ota->top_a;
        for (int pair = 0; pair < PCG_PAIRS; pair++) {
            bank->ota[k].weight_a[pair][lane] = (float)ota->weight_a[pair];
            bank->ota[k].ratio[pair][lane] = (float)ota->ratio[pair];
        }
    }
}

void pcg_gmc_bank_create(pcg_gmc_bank *bank, const pcg_gmc *filters, size_t count, pcg_path path) {
    *bank = (pcg_gmc_bank){.lanes = count, .max_step_s = filters[0].max_step_s, .path = path};
    for (size_t lane = 0; lane < count; lane++) {
        fill_lane(bank, lane, &filters[lane]);
        if (filters[lane].max_step_s < bank->max_step_s)
            bank->max_step_s = filters[lane].max_step_s;
    }
}

void pcg_gmc_bank_hold(pcg_gmc_bank *bank, size_t lane, double input_v) {
    bank->v[PCG_NODE_A][lane] = (float)input_v;
}

void pcg_gmc_bank_advance(pcg_gmc_bank *bank, double from_s, double to_s, pcg_gmc_input *input, void *context) {
    if (!(to_s > from_s))
        return;
    step_function *const step = choose_step(bank->path);
    const int64_t steps = (int64_t)((to_s - from_s) / bank->max_step_s) + 1;
    const double step_s = (to_s - from_s) / (double)steps;
    pcg_lanes edge_v[2] = {{0}}, middle_v = {0};
    input(context, from_s, edge_v[0]);
    for (int64_t done = 1; done <= steps; done++) {
        const double end_s = done == steps ? to_s : from_s + (double)done * step_s;
        input(context, end_s - step_s / 2, middle_v);
        input(context, end_s, edge_v[done & 1]);
        step(bank, (float)step_s, (const float *const[]){edge_v[~done & 1], middle_v, edge_v[done & 1]});
    }
}
