/* One RK4 step of every lane of a bank. gmc_bank.c includes this once for each path, having defined:
 *
 *     REAL      float, or a vector of floats
 *     WIDTH     how many
 *     PATH(f)   f's name on this path
 *     TARGET    the attribute that enables the path's instructions
 *     CLAMP(x)  x held within -1 and 1
 */

#define INLINE TARGET __attribute__((always_inline)) static inline

INLINE REAL PATH(load)(const float *lanes) {
    REAL value;
    memcpy(&value, lanes, sizeof value);
    return value;
}

#define AT(field) PATH(load)(&(field)[lane])

/* All three tanh terms share one exponential: four Taylor terms of a sixteenth of the argument, squared four times.
 * Its error is under 1e-4 up to 120 mV, and grows only where the pairs are saturated. */
INLINE REAL PATH(current)(const pcg_gmc_bank *bank, size_t lane, int k, REAL input_v) {
    const REAL unbounded = input_v * AT(bank->ota[k].scale_per_v), z = CLAMP(unbounded), square = z * z;
    REAL e = (1.0F + z) + square * ((0.5F + z * (1.0F / 6)) + square * (1.0F / 24));
    e *= e;
    e *= e;
    e *= e;
    e *= e;
#define PAIR(i) (AT(bank->ota[k].weight_a[i]) / (1.0F + AT(bank->ota[k].ratio[i]) * e))
    return (AT(bank->ota[k].top_a) - PAIR(0)) - (PAIR(1) + PAIR(2));
#undef PAIR
}

INLINE void PATH(slopes)(const pcg_gmc_bank *bank, size_t lane, const REAL v[PCG_NODES], REAL input_v,
                         REAL slope[PCG_NODES]) {
#define SHUNT(node) (AT(bank->shunt_s[node]) * v[node])
    const REAL a = (input_v - v[PCG_NODE_A]) * AT(bank->source_s);
    const REAL g1 = PATH(current)(bank, lane, 0, v[PCG_NODE_B] - v[PCG_NODE_OUT]) - SHUNT(PCG_NODE_G1);
    const REAL b = PATH(current)(bank, lane, 1, -v[PCG_NODE_G1]) - SHUNT(PCG_NODE_B);
    const REAL g2 = PATH(current)(bank, lane, 3, v[PCG_NODE_OUT]) - SHUNT(PCG_NODE_G2);
    const REAL out = (PATH(current)(bank, lane, 2, v[PCG_NODE_G1]) - SHUNT(PCG_NODE_OUT)) +
                     PATH(current)(bank, lane, 4, -v[PCG_NODE_G2]);
#undef SHUNT
#pragma GCC unroll 5
    for (int node = 0; node < PCG_NODES; node++) {
        const pcg_lanes *row = bank->elastance[node];
        slope[node] = ((AT(row[PCG_NODE_A]) * a + AT(row[PCG_NODE_G1]) * g1) + AT(row[PCG_NODE_B]) * b) +
                      (AT(row[PCG_NODE_G2]) * g2 + AT(row[PCG_NODE_OUT]) * out);
    }
}

/* `input_v` is the input at the step's start, middle and end. */
TARGET static void PATH(step)(pcg_gmc_bank *bank, float step_s, const float *const input_v[3]) {
    const float weight[4] = {step_s / 6, step_s / 3, step_s / 3, step_s / 6};
    const float reach[4] = {step_s / 2, step_s / 2, step_s, 0};
    for (size_t lane = 0; lane < bank->lanes; lane += WIDTH) {
        REAL trial[PCG_NODES], end[PCG_NODES], slope[PCG_NODES];
#pragma GCC unroll 5
        for (int node = 0; node < PCG_NODES; node++)
            trial[node] = end[node] = AT(bank->v[node]);
        for (int stage = 0; stage < 4; stage++) {
            PATH(slopes)(bank, lane, trial, AT(input_v[(stage + 1) / 2]) + KEEP_NORMAL_V, slope);
#pragma GCC unroll 5
            for (int node = 0; node < PCG_NODES; node++) {
                trial[node] = AT(bank->v[node]) + slope[node] * reach[stage];
                end[node] += slope[node] * weight[stage];
            }
        }
#pragma GCC unroll 5
        for (int node = 0; node < PCG_NODES; node++)
            memcpy(&bank->v[node][lane], &end[node], sizeof(REAL));
    }
}

#undef AT
#undef INLINE
#undef REAL
#undef WIDTH
#undef PATH
#undef TARGET
#undef CLAMP
