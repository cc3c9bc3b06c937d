#include "cmodel/pcg/gmc.h"

#include <string.h>

#include "cmodel/dsp/random.h"
#include "cmodel/pcg/gmc_maths.h"

#define BESSEL_G1 0.5755
#define BESSEL_G2 2.1478
#define DESIGN_GM_S 66.64e-9

/* RK4 is stable while step times eigenvalue is within 2.6 of zero. At 12 kHz, three steps between two of the ADC's
 * samples, its error stays below -50 dB on real heart sounds. A third-order rule reaches only -39 dB on some. */
#define STABLE_RADIUS 2.5
#define LONGEST_STEP_S 84e-6
#define SHORTEST_STEP_S 10e-9

#define NEWTON_REACH_V 0.03
#define NEWTON_DONE_V 1e-7
enum { NEWTON_STEPS = 40 };

/* The bias is a sixth row and column, which is never read, so that stamping needs no special case. */
enum { BIAS = PCG_NODES };
typedef struct {
    double at[PCG_NODES + 1][PCG_NODES + 1];
} matrix;

static const struct {
    int plus, minus, out;
} wiring[PCG_GMS] = {{PCG_NODE_B, PCG_NODE_OUT, PCG_NODE_G1},
                     {BIAS, PCG_NODE_G1, PCG_NODE_B},
                     {PCG_NODE_G1, BIAS, PCG_NODE_OUT},
                     {PCG_NODE_OUT, BIAS, PCG_NODE_G2},
                     {BIAS, PCG_NODE_G2, PCG_NODE_OUT}};

pcg_gmc_design pcg_gmc_default(void) {
    return (pcg_gmc_design){.ota = {.topology = PCG_TRIPLET,
                                    .triplet_n = 5,
                                    .triplet_p = 3,
                                    .load_width_m = 200e-6,
                                    .load_length_m = 3e-6,
                                    .supply_v = 1,
                                    .celsius = 27},
                            .bias_a = 1e-9,
                            .f1_hz = 25,
                            .f2_hz = 791,
                            .term_ohm = 14.5e6,
                            .return_ratio = 4};
}

static double magnitude(double x) {
    return x < 0 ? -x : x;
}

static double larger(double a, double b) {
    return a > b ? a : b;
}

/* Gauss-Jordan elimination with partial pivoting */
static matrix invert(matrix m) {
    matrix inverse = {0};
    for (int i = 0; i < PCG_NODES; i++)
        inverse.at[i][i] = 1;
    for (int column = 0; column < PCG_NODES; column++) {
        int pivot = column;
        for (int row = column + 1; row < PCG_NODES; row++)
            pivot = magnitude(m.at[row][column]) > magnitude(m.at[pivot][column]) ? row : pivot;
        const double scale = 1 / m.at[pivot][column];
        for (int k = 0; k < PCG_NODES; k++) {
            const double left = m.at[pivot][k] * scale, right = inverse.at[pivot][k] * scale;
            m.at[pivot][k] = m.at[column][k];
            inverse.at[pivot][k] = inverse.at[column][k];
            m.at[column][k] = left;
            inverse.at[column][k] = right;
        }
        for (int row = 0; row < PCG_NODES; row++) {
            const double factor = row == column ? 0 : m.at[row][column];
            for (int k = 0; k < PCG_NODES; k++) {
                m.at[row][k] -= factor * m.at[column][k];
                inverse.at[row][k] -= factor * inverse.at[column][k];
            }
        }
    }
    return inverse;
}

static matrix multiply(const matrix *left, const matrix *right) {
    matrix product = {0};
    for (int row = 0; row < PCG_NODES; row++)
        for (int k = 0; k < PCG_NODES; k++)
            for (int column = 0; column < PCG_NODES; column++)
                product.at[row][column] += left->at[row][k] * right->at[k][column];
    return product;
}

/* Written so that a NaN breaks the rule that it is in. */
static const char *broken_rule(const pcg_gmc_design *design) {
    const pcg_ota_design *ota = &design->ota;
    if ((unsigned)ota->topology >= PCG_TOPOLOGIES)
        return "the transconductor must be triplet, plain, degenerated or doublet";
    if (!(ota->triplet_n > 0 && ota->triplet_p > 0 && ota->load_width_m > 0 && ota->load_length_m > 0))
        return "triplet_n, triplet_p, w_load and l_load must be positive";
    if (!(ota->supply_v > PCG_BIAS_V && ota->celsius > -273.15))
        return "vdd must be above the 0.5 V bias, and temp above absolute zero";
    if (!(design->bias_a > 0 && design->return_ratio > 0 && design->term_ohm > 0))
        return "ibias, return_ratio and r_term must be positive";
    if (!(design->f1_hz > 0 && design->f2_hz > design->f1_hz))
        return "f1 must be positive and below f2";
    if (!(design->board_f >= 0 && design->l1_f >= 0 && design->l2_f >= 0))
        return "c_board, c_l1 and c_l2 must not be negative";
    return NULL;
}

static bool add_transconductors(pcg_gmc *filter, const pcg_gmc_design *design, const pcg_gmc_sample *sample) {
    filter->supply_a = design->bias_a;
    for (int k = 0; k < PCG_GMS; k++) {
        const double ratio = k == 1 || k == 2 ? design->return_ratio : 1;
        const double bias_a =
            design->trim_a[k] + pcg_mirror_current(&design->ota, design->bias_a, ratio, sample->reference,
                                                   sample->mirror[k], sample->ota[k][PCG_DIODE]);
        if (!(bias_a > 0))
            return false;
        filter->ota[k] = pcg_ota_create(&design->ota, bias_a, sample->ota[k]);
        filter->supply_a += bias_a + filter->ota[k].tails_a;
        filter->shunt_s[wiring[k].out] += filter->ota[k].output_s;
    }
    return true;
}

/* The low-pass to band-pass transform */
static void size_passives(const pcg_gmc_design *design, const pcg_gmc_sample *sample, double value[PCG_PASSIVES]) {
    const double r = design->term_ohm, band = 2 * DSP_PI * (design->f2_hz - design->f1_hz);
    const double centre_squared = 4 * DSP_PI * DSP_PI * design->f1_hz * design->f2_hz;
    const double l1_h = r * BESSEL_G1 / band, l2_h = r * band / (centre_squared * BESSEL_G2);
    value[PCG_RS] = value[PCG_RL] = r;
    value[PCG_C1] = 1 / (centre_squared * l1_h);
    value[PCG_C2] = 1 / (centre_squared * l2_h);
    value[PCG_CL1] = design->l1_f > 0 ? design->l1_f : l1_h * DESIGN_GM_S * DESIGN_GM_S * design->return_ratio;
    value[PCG_CL2] = design->l2_f > 0 ? design->l2_f : l2_h * DESIGN_GM_S * DESIGN_GM_S;
    for (int i = 0; i < PCG_PASSIVES; i++)
        value[i] *= 1 + sample->passive[i];
}

static matrix capacitance(const pcg_gmc *filter, double board_f, const pcg_gmc_sample *sample,
                          const double passive[PCG_PASSIVES]) {
    const double own_f[PCG_NODES] = {passive[PCG_C1], passive[PCG_C1], passive[PCG_CL1], passive[PCG_C2],
                                     passive[PCG_CL2]};
    matrix c = {0};
    for (int node = 0; node < PCG_NODES; node++)
        c.at[node][node] = own_f[node] + board_f * (1 + sample->board[node]);
    c.at[PCG_NODE_A][PCG_NODE_B] = c.at[PCG_NODE_B][PCG_NODE_A] = -passive[PCG_C1];
    for (int k = 0; k < PCG_GMS; k++) {
        const pcg_ota *ota = &filter->ota[k];
        const int plus = wiring[k].plus, minus = wiring[k].minus, out = wiring[k].out;
        c.at[plus][plus] += ota->input_f;
        c.at[minus][minus] += ota->input_f;
        c.at[out][out] += ota->output_f;
        c.at[minus][out] -= ota->overlap_f;
        /* The plus side's overlap reaches the output through the mirror, inverted. */
        c.at[out][plus] += ota->lag_f + ota->overlap_f;
        c.at[out][minus] -= ota->lag_f + ota->overlap_f;
    }
    return c;
}

/* The current into each node with no input, and its derivatives by the node voltages */
static matrix linearise(const pcg_gmc *filter, const double v[PCG_NODES + 1], double current_a[PCG_NODES]) {
    matrix slope = {0};
    for (int node = 0; node < PCG_NODES; node++) {
        slope.at[node][node] = node == PCG_NODE_A ? -filter->source_s : -filter->shunt_s[node];
        current_a[node] = slope.at[node][node] * v[node];
    }
    for (int k = 0; k < PCG_GMS; k++) {
        const int plus = wiring[k].plus, minus = wiring[k].minus, out = wiring[k].out;
        double gm_s;
        current_a[out] += pcg_ota_current(&filter->ota[k], v[plus] - v[minus], &gm_s);
        slope.at[out][plus] += gm_s;
        slope.at[out][minus] -= gm_s;
    }
    return slope;
}

/* Newton's method. The offsets are millivolts, so it takes three steps unless one saturates a transconductor. */
static bool find_rest(pcg_gmc *filter, matrix *slope) {
    double v[PCG_NODES + 1] = {0}, current_a[PCG_NODES];
    for (int step = 0; step < NEWTON_STEPS; step++) {
        *slope = linearise(filter, v, current_a);
        const matrix resistance = invert(*slope);
        double move_v[PCG_NODES] = {0}, moved_v = 0;
        for (int node = 0; node < PCG_NODES; node++) {
            for (int k = 0; k < PCG_NODES; k++)
                move_v[node] -= resistance.at[node][k] * current_a[k];
            moved_v += magnitude(move_v[node]);
        }
        for (int node = 0; node < PCG_NODES; node++)
            v[node] += move_v[node] * NEWTON_REACH_V / larger(moved_v, NEWTON_REACH_V);
        if (moved_v < NEWTON_DONE_V) {
            memcpy(filter->rest_v, v, sizeof filter->rest_v);
            return true;
        }
    }
    return false;
}

/* The Faddeev-LeVerrier recursion gives the transfer function's polynomials, so that each frequency then costs
 * two short sums in place of a complex solve. */
static void find_polynomials(pcg_gmc *filter, const matrix *elastance, const matrix *slope) {
    const matrix system = multiply(elastance, slope);
    matrix adjugate = {0};
    double coefficient = 1;
    for (int k = 0; k < PCG_NODES; k++) {
        for (int i = 0; i < PCG_NODES; i++)
            adjugate.at[i][i] += coefficient;
        for (int i = 0; i < PCG_NODES; i++)
            filter->numerator[k] += adjugate.at[PCG_NODE_OUT][i] * elastance->at[i][PCG_NODE_A] * filter->source_s;
        adjugate = multiply(&system, &adjugate);
        double trace = 0;
        for (int i = 0; i < PCG_NODES; i++)
            trace += adjugate.at[i][i];
        coefficient = filter->denominator[k] = -trace / (k + 1);
    }
}

/* A damped resonator is no faster than its damping or its undamped frequency, whatever the signal does to gm. */
static double stable_step_s(const pcg_gmc *filter) {
    double gm_s[PCG_GMS], per_f[PCG_NODES];
    for (int k = 0; k < PCG_GMS; k++)
        gm_s[k] = pcg_ota_peak_gm(&filter->ota[k]);
    for (int node = 0; node < PCG_NODES; node++)
        per_f[node] = filter->elastance[node][node];
    const double ringing_squared =
        gm_s[0] * per_f[PCG_NODE_G1] * (gm_s[1] * per_f[PCG_NODE_B] + gm_s[2] * per_f[PCG_NODE_OUT]) +
        gm_s[3] * per_f[PCG_NODE_G2] * gm_s[4] * per_f[PCG_NODE_OUT];
    const double damping =
        larger(filter->source_s * per_f[PCG_NODE_A] + filter->shunt_s[PCG_NODE_B] * per_f[PCG_NODE_B],
               filter->shunt_s[PCG_NODE_OUT] * per_f[PCG_NODE_OUT]);
    /* Ringing needs the shorter step: at the edge of stability RK4 would also damp it. */
    const double fastest = larger(damping, 2 * pcg_sqrt(ringing_squared));
    return 1 / larger(fastest / STABLE_RADIUS, 1 / LONGEST_STEP_S);
}

const char *pcg_gmc_create(pcg_gmc *filter, const pcg_gmc_design *design, const pcg_gmc_sample *sample) {
    static const pcg_gmc_sample nominal;
    sample = sample ? sample : &nominal;
    *filter = (pcg_gmc){0};
    const char *rule = broken_rule(design);
    if (rule)
        return rule;
    if (!add_transconductors(filter, design, sample))
        return "a trim must not take away all of its transconductor's bias";

    double passive[PCG_PASSIVES];
    size_passives(design, sample, passive);
    filter->source_s = 1 / passive[PCG_RS];
    filter->shunt_s[PCG_NODE_OUT] += 1 / passive[PCG_RL];
    const matrix elastance = invert(capacitance(filter, design->board_f, sample, passive));
    for (int node = 0; node < PCG_NODES; node++)
        memcpy(filter->elastance[node], elastance.at[node], sizeof filter->elastance[node]);

    matrix slope;
    if (!find_rest(filter, &slope))
        return "the offsets must not saturate a transconductor";
    find_polynomials(filter, &elastance, &slope);
    filter->max_step_s = stable_step_s(filter);
    return filter->max_step_s >= SHORTEST_STEP_S ? NULL : "the filter's time constants must be above 10 ns";
}

void pcg_gmc_respond(const pcg_gmc *filter, double frequency_hz, double *real, double *imaginary) {
    const double w = 2 * DSP_PI * frequency_hz, s2 = -w * w;
    const double *n = filter->numerator, *d = filter->denominator;
    const double top_re = (n[0] * s2 + n[2]) * s2 + n[4], top_im = (n[1] * s2 + n[3]) * w;
    const double bottom_re = (d[0] * s2 + d[2]) * s2 + d[4], bottom_im = ((s2 + d[1]) * s2 + d[3]) * w;
    const double scale = 1 / (bottom_re * bottom_re + bottom_im * bottom_im);
    *real = (top_re * bottom_re + top_im * bottom_im) * scale;
    *imaginary = (top_im * bottom_re - top_re * bottom_im) * scale;
}
