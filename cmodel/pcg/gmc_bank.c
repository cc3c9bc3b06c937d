#include "cmodel/pcg/gmc_bank.h"

#include <stdint.h>
#include <string.h>

/* The kernel's exponential takes a sixteenth of its argument. */
#define EXP_DIVISOR 16

/* A picovolt on the input keeps a silent channel out of the denormal numbers, which are slow. */
#define KEEP_NORMAL_V 1e-12F

/* The end of a classical Runge-Kutta step. The last slope comes in last, since it is the one being waited for. */
#define RK4_END(v, k1, k2, k3, k4, h) (((v) + ((k1) + 2.0F * ((k2) + (k3))) * ((h) / 6)) + (k4) * ((h) / 6))

/* In a spread filter, the lane of the second transconductor that feeds the output, and one that stays at 0 V */
enum { SECOND_OUT = PCG_NODES, BIAS };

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

#define AVX2 __attribute__((target("avx2")))

/* slopes_avx2() for a spread filter, in the same order of operations */
AVX2 static inline __m256 spread_slopes(const pcg_gmc_spread *filter, __m256 v, float input_v, float source_s) {
    const __m256i plus = _mm256_setr_epi32(BIAS, BIAS, PCG_NODE_B, PCG_NODE_G1, PCG_NODE_OUT, BIAS, BIAS, BIAS);
    const __m256i minus = _mm256_setr_epi32(BIAS, PCG_NODE_G1, PCG_NODE_OUT, BIAS, BIAS, PCG_NODE_G2, BIAS, BIAS);
    const __m256 across_v = _mm256_permutevar8x32_ps(v, plus) - _mm256_permutevar8x32_ps(v, minus);
    const __m256 fed = current_avx2(&filter->ota, 0, across_v) - load_avx2(filter->shunt_s) * v;
#define FED(lane) _mm256_permutevar8x32_ps(fed, _mm256_set1_epi32(lane))
    const __m256 into[PCG_NODES] = {_mm256_set1_ps((input_v + KEEP_NORMAL_V - v[PCG_NODE_A]) * source_s),
                                    FED(PCG_NODE_B), FED(PCG_NODE_G1), FED(PCG_NODE_OUT) + FED(SECOND_OUT),
                                    FED(PCG_NODE_G2)};
#undef FED
    return charge_avx2(filter->elastance, 0, into);
}

/* Both filters go through each stage together, so that their latencies overlap. An unused one is all zeros. */
AVX2 static void step_spread(pcg_gmc_bank *bank, float step_s, const float *const input_v[3]) {
#define BOTH _Pragma("GCC unroll 2") for (int k = 0; k < PCG_SPREAD_FILTERS; k++)
#define SLOPES(v, when) spread_slopes(&bank->spread[k], v, input_v[when][k], bank->source_s[k])
    __m256 v[PCG_SPREAD_FILTERS], slope[4][PCG_SPREAD_FILTERS];
    BOTH v[k] = load_avx2(bank->spread[k].v);
    BOTH slope[0][k] = SLOPES(v[k], 0);
    BOTH slope[1][k] = SLOPES(v[k] + slope[0][k] * (step_s / 2), 1);
    BOTH slope[2][k] = SLOPES(v[k] + slope[1][k] * (step_s / 2), 1);
    BOTH slope[3][k] = SLOPES(v[k] + slope[2][k] * step_s, 2);
    BOTH {
        _mm256_storeu_ps(bank->spread[k].v,
                         RK4_END(v[k], slope[0][k], slope[1][k], slope[2][k], slope[3][k], step_s));
        for (int node = 0; node < PCG_NODES; node++)
            bank->v[node][k] = bank->spread[k].v[node];
    }
#undef BOTH
#undef SLOPES
}
#endif

static void choose_step(pcg_gmc_bank *bank, pcg_path path) {
    bank->step = path == PCG_SCALAR ? step_scalar : step_portable;
#ifdef __x86_64__
    if (path == PCG_VECTOR && __builtin_cpu_supports("avx2"))
        bank->step = bank->lanes <= PCG_SPREAD_FILTERS ? step_spread : step_avx2;
#endif
}

static void fill_ota(pcg_ota_lanes *lanes, size_t lane, const pcg_ota *ota) {
    lanes->scale_per_v[lane] = (float)(ota->scale_per_v / EXP_DIVISOR);
    lanes->top_a[lane] = (float)ota->top_a;
    for (int pair = 0; pair < PCG_PAIRS; pair++) {
        lanes->weight_a[pair][lane] = (float)ota->weight_a[pair];
        lanes->ratio[pair][lane] = (float)ota->ratio[pair];
    }
}

static void fill_lane(pcg_gmc_bank *bank, size_t lane, const pcg_gmc *filter) {
    bank->source_s[lane] = (float)filter->source_s;
    for (int node = 0; node < PCG_NODES; node++) {
        bank->v[node][lane] = (float)filter->rest_v[node];
        bank->shunt_s[node][lane] = (float)filter->shunt_s[node];
        for (int k = 0; k < PCG_NODES; k++)
            bank->elastance[node][k][lane] = (float)filter->elastance[node][k];
    }
    for (int k = 0; k < PCG_GMS; k++)
        fill_ota(&bank->ota[k], lane, &filter->ota[k]);
}

static void fill_spread(pcg_gmc_spread *spread, const pcg_gmc *filter) {
    static const size_t feeds[PCG_GMS] = {PCG_NODE_G1, PCG_NODE_B, PCG_NODE_OUT, PCG_NODE_G2, SECOND_OUT};
    for (int node = 0; node < PCG_NODES; node++) {
        spread->v[node] = (float)filter->rest_v[node];
        spread->shunt_s[node] = (float)filter->shunt_s[node];
        for (int k = 0; k < PCG_NODES; k++)
            spread->elastance[k][node] = (float)filter->elastance[node][k];
    }
    for (int k = 0; k < PCG_GMS; k++)
        fill_ota(&spread->ota, feeds[k], &filter->ota[k]);
}

void pcg_gmc_bank_create(pcg_gmc_bank *bank, const pcg_gmc *filters, size_t count, pcg_path path) {
    *bank = (pcg_gmc_bank){.lanes = count, .max_step_s = filters[0].max_step_s};
    choose_step(bank, path);
    for (size_t lane = 0; lane < count; lane++) {
        fill_lane(bank, lane, &filters[lane]);
        if (lane < PCG_SPREAD_FILTERS)
            fill_spread(&bank->spread[lane], &filters[lane]);
        if (filters[lane].max_step_s < bank->max_step_s)
            bank->max_step_s = filters[lane].max_step_s;
    }
}

void pcg_gmc_bank_hold(pcg_gmc_bank *bank, size_t lane, double input_v) {
    bank->v[PCG_NODE_A][lane] = (float)input_v;
    if (lane < PCG_SPREAD_FILTERS)
        bank->spread[lane].v[PCG_NODE_A] = (float)input_v;
}

void pcg_gmc_bank_advance(pcg_gmc_bank *bank, double from_s, double to_s, pcg_gmc_input *input, void *context) {
    if (!(to_s > from_s))
        return;
    const int64_t steps = (int64_t)((to_s - from_s) / bank->max_step_s) + 1;
    const double step_s = (to_s - from_s) / (double)steps;
    pcg_lanes edge_v[2] = {{0}}, middle_v = {0};
    input(context, from_s, edge_v[0]);
    for (int64_t done = 1; done <= steps; done++) {
        const double end_s = done == steps ? to_s : from_s + (double)done * step_s;
        input(context, end_s - step_s / 2, middle_v);
        input(context, end_s, edge_v[done & 1]);
        bank->step(bank, (float)step_s, (const float *const[]){edge_v[~done & 1], middle_v, edge_v[done & 1]});
    }
}
