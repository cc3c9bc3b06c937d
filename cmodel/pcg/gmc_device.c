#include "cmodel/pcg/gmc_device.h"

#include "cmodel/pcg/gmc_maths.h"

/* Single transistors of generic035, typical, at 27 C and 1 nA: a 60/5 um NMOS and a 200/3 um PMOS. These are what
 * spice/pcg/devices.cir prints, and a test holds them to it. Nothing in the model is fitted to the filter. */
static const double nmos_slopes[] = {1.2263, 1.2324, 1.2414, 1.2559, 1.2808, 1.3241, 1.3951}; /* 1/64 to 64 nA */
static const double nmos_slope_per_k = -1.978e-4;
static const double nmos_slope_per_v = 0.08842; /* of threshold */
static const double nmos_drop_v = 0.2250;
static const double nmos_drop_v_per_k = -1.634e-3;
static const double nmos_follower_gain = 0.7720;
static const double nmos_early_per_v = 0.03744;
static const double nmos_gate_f_m2 = 1.113e-3;
static const double nmos_drain_f_m = 6.136e-10;
static const double nmos_source_f_m = 6.661e-10;
static const double pmos_slope = 1.2161;
static const double pmos_drop_v = 0.3928;
static const double pmos_drop_v_per_k = -2.160e-3;
static const double pmos_early_3um_per_v = 0.02631;
static const double pmos_early_10um_per_v = 0.01008;
static const double pmos_gate_f_m2 = 1.015e-3;
static const double pmos_drain_f_m = 8.470e-10;

/* From the card and the netlist */
#define NMOS_OVERLAP_F_M 0.12e-9
#define PMOS_OVERLAP_F_M 0.09e-9
#define UNIT_WIDTH_M 60e-6
#define NMOS_LENGTH_M 5e-6
#define MIRROR_LENGTH_M 10e-6
#define DOUBLET_RATIO 3.7320508075688772

#define MEASURED_A 1e-9
#define MEASURED_CELSIUS 27.0
#define MEASURED_PMOS_ASPECT (200.0 / 3.0)

static double thermal_v(const pcg_ota_design *design) {
    return 8.617333e-5 * (design->celsius + 273.15);
}

/* n UT of a unit NMOS: the gate voltage that multiplies its current by e. */
static double nmos_efold_v(const pcg_ota_design *design, double current_a, double vth_v) {
    const int last = (int)(sizeof nmos_slopes / sizeof *nmos_slopes) - 1;
    const double place = pcg_log(current_a / MEASURED_A) / pcg_log(4) + last / 2.0;
    const int below = place < 0 ? 0 : place < last - 1 ? (int)place : last - 1;
    const double slope = nmos_slopes[below] + (place - below) * (nmos_slopes[below + 1] - nmos_slopes[below]);
    return (slope + nmos_slope_per_k * (design->celsius - MEASURED_CELSIUS) + nmos_slope_per_v * vth_v) *
           thermal_v(design);
}

static double pmos_efold_v(const pcg_ota_design *design) {
    return pmos_slope * thermal_v(design);
}

/* The gate drops of a grounded unit NMOS, and of a PMOS whose width over length is `aspect` */
static double nmos_gate_v(const pcg_ota_design *design, double current_a, double vth_v) {
    return nmos_drop_v + vth_v + nmos_drop_v_per_k * (design->celsius - MEASURED_CELSIUS) +
           nmos_efold_v(design, MEASURED_A, 0) * pcg_log(current_a / MEASURED_A);
}

static double pmos_gate_v(const pcg_ota_design *design, double current_a, double aspect, double vth_v) {
    return pmos_drop_v + vth_v + pmos_drop_v_per_k * (design->celsius - MEASURED_CELSIUS) +
           pmos_efold_v(design) * pcg_log(current_a / MEASURED_A * MEASURED_PMOS_ASPECT / aspect);
}

/* Output conductance over current is linear in 1 / length. */
static double pmos_early_per_v(double length_m) {
    const double share = (1 / length_m - 1 / 10e-6) / (1 / 3e-6 - 1 / 10e-6);
    return pmos_early_10um_per_v + share * (pmos_early_3um_per_v - pmos_early_10um_per_v);
}

/* The current of `fet` over that of an equal `other` at the same terminal voltages */
static double mismatch(pcg_fet_deviation fet, pcg_fet_deviation other, double efold_v) {
    return (1 + fet.beta) / (1 + other.beta) * pcg_exp((other.vth_v - fet.vth_v) / efold_v);
}

double pcg_mirror_current(const pcg_ota_design *design, double reference_a, double ratio,
                          pcg_fet_deviation reference, pcg_fet_deviation output, pcg_fet_deviation diode) {
    const double current_a = reference_a * ratio * mismatch(output, reference, pmos_efold_v(design));
    const double reference_v =
        design->supply_v - pmos_gate_v(design, reference_a, UNIT_WIDTH_M / MIRROR_LENGTH_M, reference.vth_v);
    const double output_v = nmos_gate_v(design, current_a, diode.vth_v);
    return current_a * (1 + pmos_early_10um_per_v * (reference_v - output_v));
}

bool pcg_ota_has(pcg_topology topology, pcg_fet fet) {
    switch (fet) {
    case PCG_TAIL0:
    case PCG_PLUS0:
    case PCG_MINUS0:
        return topology == PCG_TRIPLET || topology == PCG_PLAIN;
    case PCG_TAIL1:
    case PCG_PLUS1:
    case PCG_TAIL2:
    case PCG_MINUS2:
        return topology != PCG_PLAIN;
    case PCG_MINUS1:
    case PCG_PLUS2:
        return topology == PCG_TRIPLET || topology == PCG_DOUBLET;
    case PCG_LINK1:
    case PCG_LINK2:
        return topology == PCG_DEGENERATED;
    default:
        return true;
    }
}

/* Each NMOS's width in units, or 0 where the topology has none */
static void draw_widths(const pcg_ota_design *design, double units[PCG_OTA_FETS]) {
    const bool triplet = design->topology == PCG_TRIPLET;
    for (pcg_fet fet = 0; fet < PCG_OTA_FETS; fet++)
        units[fet] = 1;
    units[PCG_TAIL0] = triplet ? 1 : 13.0 / 3;
    units[PCG_TAIL1] = units[PCG_TAIL2] = triplet ? design->triplet_p : 13.0 / 4;
    units[PCG_PLUS1] = units[PCG_MINUS2] = triplet ? design->triplet_n : DOUBLET_RATIO;
    units[PCG_LINK1] = units[PCG_LINK2] = DOUBLET_RATIO / 2;
    for (pcg_fet fet = 0; fet < PCG_OTA_FETS; fet++)
        units[fet] = pcg_ota_has(design->topology, fet) ? units[fet] : 0;
}

/* The degenerated pair's minus current is linear over quadratic in E. Its partial fractions are two offset pairs,
 * so it takes the doublet's form. `strength` is each device's current at equal terminal voltages. */
static void split_degenerated(pcg_ota *ota, const double strength[PCG_OTA_FETS]) {
    const double plus = strength[PCG_PLUS1], minus = strength[PCG_MINUS2];
    const double link1 = strength[PCG_LINK1], link2 = strength[PCG_LINK2];
    const double tails_a = ota->weight_a[1] + ota->weight_a[2];
    const double sum = (plus * minus + link1 * minus + link2 * plus) / (link2 * minus);
    const double product = link1 * plus / (link2 * minus), gap = pcg_sqrt(sum * sum - 4 * product);
    const double rising_a = (ota->weight_a[2] * plus + tails_a * link1) / link2;
    ota->ratio[1] = (sum + gap) / 2;
    ota->ratio[2] = (sum - gap) / 2;
    ota->weight_a[1] = (tails_a * ota->ratio[1] - rising_a) / gap;
    ota->weight_a[2] = tails_a - ota->weight_a[1];
}

/* Fills in the pairs, with weight_a as their tail currents. */
static void add_pairs(pcg_ota *ota, const pcg_ota_design *design, double bias_a, const double units[PCG_OTA_FETS],
                      const pcg_fet_deviation fets[PCG_OTA_FETS]) {
    /* The widest pair carries most of the gm, so its current density sets the slope. */
    const pcg_fet lead = design->topology == PCG_PLAIN ? PCG_TAIL0 : PCG_TAIL1;
    const double unit_a = bias_a * units[lead] / (units[lead + 1] + units[lead + 2]);
    const double vth_v = fets[lead + 1].vth_v, efold_v = nmos_efold_v(design, unit_a, vth_v);
    const double tail_v = nmos_follower_gain * (PCG_BIAS_V - nmos_gate_v(design, unit_a, vth_v));
    const double early = 1 + nmos_early_per_v * (tail_v - nmos_gate_v(design, bias_a, fets[PCG_DIODE].vth_v));

    double strength[PCG_OTA_FETS] = {0};
    for (pcg_fet fet = 0; fet < PCG_DIODE; fet++)
        strength[fet] = units[fet] * mismatch(fets[fet], fets[PCG_DIODE], efold_v);
    ota->scale_per_v = 1 / efold_v;
    for (int pair = 0, tail = PCG_TAIL0; pair < PCG_PAIRS; pair++, tail += PCG_TAIL1) {
        ota->weight_a[pair] = bias_a * strength[tail] * early;
        ota->ratio[pair] = units[tail + 2] > 0 && units[tail + 1] > 0 ? strength[tail + 1] / strength[tail + 2] : 1;
        ota->tails_a += ota->weight_a[pair];
    }
    if (design->topology == PCG_DEGENERATED)
        split_degenerated(ota, strength);
}

/* The load mirrors the plus side's current, which is the tails' less the minus side's. */
static void add_load(pcg_ota *ota, const pcg_ota_design *design, const pcg_fet_deviation fets[PCG_OTA_FETS]) {
    const double gain = mismatch(fets[PCG_COPY], fets[PCG_LOAD], pmos_efold_v(design)), side_a = ota->tails_a / 2;
    const double aspect = design->load_width_m / design->load_length_m;
    const double mirror_v = design->supply_v - pmos_gate_v(design, side_a, aspect, fets[PCG_LOAD].vth_v);
    for (int pair = 0; pair < PCG_PAIRS; pair++)
        ota->weight_a[pair] *= 1 + gain;
    /* A pair's drain acts as a weak gate, so its share of the output conductance goes with gm. */
    double gm_s;
    (void)pcg_ota_current(ota, 0, &gm_s);
    ota->output_s = nmos_early_per_v * gm_s / ota->scale_per_v + pmos_early_per_v(design->load_length_m) * side_a;
    /* The two sides balance when the output stands at the mirror node's voltage, not at the bias. */
    ota->top_a = gain * ota->tails_a + ota->output_s * (mirror_v - PCG_BIAS_V);
}

static void add_capacitance(pcg_ota *ota, const pcg_ota_design *design, const double units[PCG_OTA_FETS]) {
    const double drains_m = UNIT_WIDTH_M * (units[PCG_PLUS0] + units[PCG_PLUS1] + units[PCG_PLUS2]);
    const double gates_m = drains_m + UNIT_WIDTH_M * units[PCG_LINK1];
    ota->overlap_f = drains_m * NMOS_OVERLAP_F_M;
    ota->input_f = gates_m * (NMOS_LENGTH_M * nmos_gate_f_m2 + 2 * NMOS_OVERLAP_F_M);
    ota->output_f =
        drains_m * nmos_drain_f_m + ota->overlap_f + design->load_width_m * (pmos_drain_f_m + PMOS_OVERLAP_F_M);

    /* Half of the signal current passes the mirror node and is delayed by its time constant. */
    double gm_s;
    (void)pcg_ota_current(ota, 0, &gm_s);
    const double gates_f = 2 * design->load_width_m * (design->load_length_m * pmos_gate_f_m2 + PMOS_OVERLAP_F_M);
    ota->lag_f = gm_s / 2 * (gates_f + ota->output_f) * pmos_efold_v(design) / (ota->tails_a / 2);

    /* An unequal pair's tail follows its wide side, and the current that charges the tail leads the signal. */
    const double wide = units[PCG_PLUS1], narrow = units[PCG_MINUS1];
    if (wide > 0) {
        const double skew = (wide - narrow) / (wide + narrow);
        const double sources = wide + narrow + units[PCG_LINK1] + units[PCG_LINK2];
        const double tail_f = UNIT_WIDTH_M * (sources + units[PCG_TAIL1]) * nmos_source_f_m;
        ota->lag_f -= tail_f * nmos_follower_gain * skew * skew;
    }
}

pcg_ota pcg_ota_create(const pcg_ota_design *design, double bias_a, const pcg_fet_deviation fets[PCG_OTA_FETS]) {
    pcg_ota ota = {0};
    double units[PCG_OTA_FETS];
    draw_widths(design, units);
    add_pairs(&ota, design, bias_a, units, fets);
    add_load(&ota, design, fets);
    add_capacitance(&ota, design, units);
    return ota;
}

static double current_at(const pcg_ota *ota, double exponential, double *gm_s) {
    double current_a = ota->top_a;
    *gm_s = 0;
    for (int pair = 0; pair < PCG_PAIRS; pair++) {
        const double share = 1 / (1 + ota->ratio[pair] * exponential);
        current_a -= ota->weight_a[pair] * share;
        *gm_s += ota->weight_a[pair] * share * (1 - share) * ota->scale_per_v;
    }
    return current_a;
}

double pcg_ota_current(const pcg_ota *ota, double input_v, double *gm_s) {
    return current_at(ota, pcg_exp(ota->scale_per_v * input_v), gm_s);
}

double pcg_ota_peak_gm(const pcg_ota *ota) {
    double peak_s = 0;
    for (int pair = 0; pair < PCG_PAIRS; pair++) {
        double gm_s;
        (void)current_at(ota, 1 / ota->ratio[pair], &gm_s);
        peak_s = gm_s > peak_s ? gm_s : peak_s;
    }
    return peak_s;
}
