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

#define EACH_NODE _Pragma("GCC unroll 5") for (int node = 0; node < PCG_NODES; node++)

/* The three tanh terms share one exponential: the Taylor series of a sixteenth of the argument, squared four times.
 * Its error is under 1e-4 up to 120 mV, and grows only where the pairs are saturated. */
INLINE REAL PATH(current)(const pcg_ota_lanes *ota, size_t lane, REAL input_v) {
    const REAL unbounded = input_v * AT(ota->scale_per_v), z = CLAMP(unbounded), square = z * z;
    REAL e = (1.0F + z) + square * ((0.5F + z * (1.0F / 6)) + square * (1.0F / 24));
    e *= e;
    e *= e;
    e *= e;
    e *= e;
#define PAIR(i) (AT(ota->weight_a[i]) / (1.0F + AT(ota->ratio[i]) * e))
    return (AT(ota->top_a) - PAIR(0)) - (PAIR(1) + PAIR(2));
#undef PAIR
}

/* A row of the elastance matrix times the currents into the nodes */
INLINE REAL PATH(charge)(const pcg_lanes *row, size_t lane, const REAL into[PCG_NODES]) {
#define TERM(node) (AT(row[node]) * into[node])
    return ((TERM(PCG_NODE_A) + TERM(PCG_NODE_G1)) + TERM(PCG_NODE_B)) + (TERM(PCG_NODE_G2) + TERM(PCG_NODE_OUT));
#undef TERM
}

/* Inlined four times, this would have its coefficients copied to the stack. */
TARGET __attribute__((noinline)) static void
PATH(slopes)(const pcg_gmc_bank *bank, size_t lane, const REAL v[PCG_NODES], REAL input_v, REAL slope[PCG_NODES]) {
#define GM(k, input_v) PATH(current)(&bank->ota[k], lane, input_v)
#define SHUNT(node) (AT(bank->shunt_s[node]) * v[node])
    REAL into[PCG_NODES];
    into[PCG_NODE_A] = (input_v - v[PCG_NODE_A]) * AT(bank->source_s);
    into[PCG_NODE_G1] = GM(0, v[PCG_NODE_B] - v[PCG_NODE_OUT]) - SHUNT(PCG_NODE_G1);
    into[PCG_NODE_B] = GM(1, -v[PCG_NODE_G1]) - SHUNT(PCG_NODE_B);
    into[PCG_NODE_G2] = GM(3, v[PCG_NODE_OUT]) - SHUNT(PCG_NODE_G2);
    into[PCG_NODE_OUT] = (GM(2, v[PCG_NODE_G1]) - SHUNT(PCG_NODE_OUT)) + GM(4, -v[PCG_NODE_G2]);
#undef GM
#undef SHUNT
    EACH_NODE slope[node] = PATH(charge)(bank->elastance[node], lane, into);
}

/* `input_v` is the input at the step's start, middle and end. */
TARGET static void PATH(step)(pcg_gmc_bank *bank, float step_s, const float *const input_v[3]) {
    for (size_t lane = 0; lane < bank->lanes; lane += WIDTH) {
        REAL v[PCG_NODES], trial[PCG_NODES], k1[PCG_NODES], k2[PCG_NODES], k3[PCG_NODES], k4[PCG_NODES];
        EACH_NODE v[node] = AT(bank->v[node]);
        PATH(slopes)(bank, lane, v, AT(input_v[0]) + KEEP_NORMAL_V, k1);
        EACH_NODE trial[node] = v[node] + k1[node] * (step_s / 2);
        PATH(slopes)(bank, lane, trial, AT(input_v[1]) + KEEP_NORMAL_V, k2);
        EACH_NODE trial[node] = v[node] + k2[node] * (step_s / 2);
        PATH(slopes)(bank, lane, trial, AT(input_v[1]) + KEEP_NORMAL_V, k3);
        EACH_NODE trial[node] = v[node] + k3[node] * step_s;
        PATH(slopes)(bank, lane, trial, AT(input_v[2]) + KEEP_NORMAL_V, k4);
        EACH_NODE {
            const REAL end = RK4_END(v[node], k1[node], k2[node], k3[node], k4[node], step_s);
            memcpy(&bank->v[node][lane], &end, sizeof end);
        }
    }
}

#undef EACH_NODE
#undef AT
#undef INLINE
#undef REAL
#undef WIDTH
#undef PATH
#undef TARGET
#undef CLAMP
