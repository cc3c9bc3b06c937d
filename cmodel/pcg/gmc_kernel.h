/* One Runge-Kutta step of every lane of a bank. gmc_bank.c includes this once for each path, having defined:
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

/* Unrolled. Taking the five transconductors through each operation together lets their latencies overlap. */
#define FIVE(i) _Pragma("GCC unroll 5") for (int(i) = 0; (i) < 5; (i)++)

/* Turns the inputs into output currents. The three tanh terms share one exponential: the Taylor series of a
 * sixteenth of the argument, squared four times. Its error is under 1e-4 up to 120 mV, and grows only where the
 * pairs are saturated. */
INLINE void PATH(transconduct)(const pcg_gmc_bank *bank, size_t lane, REAL x[PCG_GMS]) {
    FIVE(k) x[k] *= AT(bank->ota[k].scale_per_v);
    FIVE(k) x[k] = CLAMP(x[k]);
    FIVE(k) x[k] = (1.0F + x[k]) + x[k] * x[k] * ((0.5F + x[k] * (1.0F / 6)) + x[k] * x[k] * (1.0F / 24));
    FIVE(k) x[k] *= x[k];
    FIVE(k) x[k] *= x[k];
    FIVE(k) x[k] *= x[k];
    FIVE(k) x[k] *= x[k];
#define PAIR(i) (AT(bank->ota[k].weight_a[i]) / (1.0F + AT(bank->ota[k].ratio[i]) * x[k]))
    FIVE(k) x[k] = (AT(bank->ota[k].top_a) - PAIR(0)) - (PAIR(1) + PAIR(2));
#undef PAIR
}

/* Inlined three times, this would have its coefficients copied to the stack. */
TARGET __attribute__((noinline)) static void
PATH(slopes)(const pcg_gmc_bank *bank, size_t lane, const REAL v[PCG_NODES], REAL input_v, REAL slope[PCG_NODES]) {
    REAL gm[PCG_GMS] = {v[PCG_NODE_B] - v[PCG_NODE_OUT], -v[PCG_NODE_G1], v[PCG_NODE_G1], v[PCG_NODE_OUT],
                        -v[PCG_NODE_G2]};
    PATH(transconduct)(bank, lane, gm);
#define SHUNT(node) (AT(bank->shunt_s[node]) * v[node])
    const REAL a = (input_v - v[PCG_NODE_A]) * AT(bank->source_s);
    const REAL g1 = gm[0] - SHUNT(PCG_NODE_G1), b = gm[1] - SHUNT(PCG_NODE_B), g2 = gm[3] - SHUNT(PCG_NODE_G2);
    const REAL out = (gm[2] - SHUNT(PCG_NODE_OUT)) + gm[4];
#undef SHUNT
    FIVE(node) {
        const pcg_lanes *row = bank->elastance[node];
        slope[node] = ((AT(row[PCG_NODE_A]) * a + AT(row[PCG_NODE_G1]) * g1) + AT(row[PCG_NODE_B]) * b) +
                      (AT(row[PCG_NODE_G2]) * g2 + AT(row[PCG_NODE_OUT]) * out);
    }
}

/* Kutta's third-order rule. `input_v` is the input at the step's start, middle and end. */
TARGET static void PATH(step)(pcg_gmc_bank *bank, float step_s, const float *const input_v[3]) {
    for (size_t lane = 0; lane < bank->lanes; lane += WIDTH) {
        REAL trial[PCG_NODES], first[PCG_NODES], middle[PCG_NODES], last[PCG_NODES];
        FIVE(node) trial[node] = AT(bank->v[node]);
        PATH(slopes)(bank, lane, trial, AT(input_v[0]) + KEEP_NORMAL_V, first);
        FIVE(node) trial[node] = AT(bank->v[node]) + first[node] * (step_s / 2);
        PATH(slopes)(bank, lane, trial, AT(input_v[1]) + KEEP_NORMAL_V, middle);
        FIVE(node) trial[node] = (AT(bank->v[node]) - first[node] * step_s) + middle[node] * (2 * step_s);
        PATH(slopes)(bank, lane, trial, AT(input_v[2]) + KEEP_NORMAL_V, last);
        FIVE(node) {
            const REAL end = AT(bank->v[node]) + ((first[node] + 4.0F * middle[node]) + last[node]) * (step_s / 6);
            memcpy(&bank->v[node][lane], &end, sizeof end);
        }
    }
}

#undef FIVE
#undef AT
#undef INLINE
#undef REAL
#undef WIDTH
#undef PATH
#undef TARGET
#undef CLAMP
