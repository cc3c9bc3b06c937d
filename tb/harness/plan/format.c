#include "tb/harness/plan/format.h"

#include "tb/harness/measures/measure.h"

const field ANALOG_FIELDS[] = {
    {"netlist", FIELD_FILE, FIELD_REQUIRED, NULL, "the SPICE file", NULL},
    {"process", FIELD_TEXT, 0, NULL, "a shipped process, or a description file", NULL},
    {"model", FIELD_NAME, 0, NULL, "the C model of the circuit", NULL},
    {"use", FIELD_CHOICE, 0, "spice model", "which of the two runs", NULL},
    {"compatibility", FIELD_NAME, 0, NULL, "ngspice's ngbehavior, such as hsa or ltpsa", NULL},
    {"tolerances", FIELD_NUMBER, FIELD_MAP, "", "the standard deviation of passives, by name pattern", NULL},
    {0},
};

const field DIGITAL_FIELDS[] = {
    {"top", FIELD_NAME, FIELD_REQUIRED, NULL, "the top module", NULL},
    {"sources", FIELD_FILE, FIELD_LIST, NULL, "Verilog and SystemVerilog files", NULL},
    {"file_lists", FIELD_FILE, FIELD_LIST, NULL, ".f files", NULL},
    {"include", FIELD_FOLDER, FIELD_LIST, NULL, "include folders", NULL},
    {"defines", FIELD_TEXT, FIELD_MAP, NULL, "macros", NULL},
    {"parameters", FIELD_NUMBER, FIELD_MAP, NULL, "the top module's parameters", NULL},
    {"clock", FIELD_NUMBER, FIELD_MAP | FIELD_POSITIVE, "Hz", "each clock port's frequency", NULL},
    {"reset", FIELD_CHOICE, FIELD_MAP, "low high", "each reset port's active level", NULL},
    {"model", FIELD_NAME, 0, NULL, "the golden model", NULL},
    {"use", FIELD_CHOICE, 0, "rtl model", "which of the two runs", NULL},
    {0},
};

const field C_FIELDS[] = {
    {"sources", FIELD_FILE, FIELD_LIST | FIELD_REQUIRED, NULL, "the C files of benches and models", NULL},
    {"include", FIELD_FOLDER, FIELD_LIST, NULL, "include folders", NULL},
    {"defines", FIELD_TEXT, FIELD_MAP, NULL, "macros", NULL},
    {"libraries", FIELD_TEXT, FIELD_LIST, NULL, "pkg-config names", NULL},
    {0},
};

const field PARAMETER_FIELDS[] = {
    {"value", FIELD_TEXT, FIELD_REQUIRED, NULL, "the nominal value", NULL},
    {"min", FIELD_TEXT, 0, NULL, "the lowest value that it may be given", NULL},
    {"max", FIELD_TEXT, 0, NULL, "the highest value that it may be given", NULL},
    {"choices", FIELD_TEXT, FIELD_LIST, NULL, "words that stand for 0, 1, 2...", NULL},
    {"description", FIELD_TEXT, 0, NULL, "what it is", NULL},
    {0},
};

static const field WAIVER_FIELDS[] = {
    {"check", FIELD_TEXT, FIELD_REQUIRED, NULL, "the check's name", NULL},
    {"measure", FIELD_TEXT, FIELD_REQUIRED, NULL, "the measure whose limit may fail", NULL},
    {"reason", FIELD_TEXT, FIELD_REQUIRED, NULL, "why that is acceptable", NULL},
    {0},
};

const field PLAN_FIELDS[] = {
    {"format", FIELD_CHOICE, FIELD_REQUIRED, "1", "the version of the plan format, 1", NULL},
    {"name", FIELD_TEXT, 0, NULL, "names the output folder", NULL},
    {"description", FIELD_TEXT, 0, NULL, "what the design is", NULL},
    {"extends", FIELD_TEXT, 0, NULL, "a path, or a shipped plan", NULL},
    {"parameters", FIELD_SECTION, FIELD_MAP, NULL, "values to set, sweep and tune", PARAMETER_FIELDS},
    {"analog", FIELD_SECTION, 0, NULL, "the circuit", ANALOG_FIELDS},
    {"digital", FIELD_SECTION, 0, NULL, "the logic", DIGITAL_FIELDS},
    {"c", FIELD_SECTION, 0, NULL, "benches and models", C_FIELDS},
    {"checks", FIELD_OWN, FIELD_MAP, NULL, "the checks, by name", NULL},
    {"waivers", FIELD_SECTION, FIELD_LIST, NULL, "limits that may fail", WAIVER_FIELDS},
    {"not_checked", FIELD_TEXT, FIELD_LIST, NULL, "what this plan does not cover", NULL},
    {"anchors", FIELD_OWN, 0, NULL, "a place to define YAML anchors", NULL},
    {0},
};

const field LIMIT_FIELDS[] = {
    {"min", FIELD_TEXT, 0, NULL, "the lowest value that passes", NULL},
    {"max", FIELD_TEXT, 0, NULL, "the highest value that passes", NULL},
    {"equals", FIELD_TEXT, 0, NULL, "the expected value", NULL},
    {"within", FIELD_TEXT, 0, NULL, "how far from it passes: a value or a percentage", NULL},
    {"formula", FIELD_TEXT, 0, NULL, "of parameters and earlier metrics", NULL},
    {"unit", FIELD_TEXT, 0, NULL, "of a formula or an ngspice expression", NULL},
    {"description", FIELD_TEXT, 0, NULL, "what it is", NULL},
    {0},
};

static const field CHECK_FIELDS[] = {
    {"kind", FIELD_TEXT, FIELD_REQUIRED, NULL, "the kind of check", NULL},
    {"description", FIELD_TEXT, 0, NULL, "what it shows", NULL},
    {"measure", FIELD_OWN, FIELD_MAP, NULL, "named numbers and their limits", NULL},
    {"set", FIELD_TEXT, FIELD_MAP, NULL, "parameter values for this check", NULL},
    {"over", FIELD_OWN, FIELD_MAP, NULL, "parameter values and corners to run in every combination", NULL},
    {"analog", FIELD_SECTION, FIELD_OR_NONE, NULL, "replaces keys of the plan's", ANALOG_FIELDS},
    {"digital", FIELD_SECTION, FIELD_OR_NONE, NULL, "replaces keys of the plan's", DIGITAL_FIELDS},
    {"c", FIELD_SECTION, FIELD_OR_NONE, NULL, "replaces keys of the plan's", C_FIELDS},
    {"timeout", FIELD_NUMBER, FIELD_POSITIVE, "s", "the time limit for each point", NULL},
    {"signoff", FIELD_FLAG, 0, NULL, "false keeps it for sweeps and tuning", NULL},
    {0},
};

static const field INPUT_FIELDS[] = {
    {"file", FIELD_FILE, 0, NULL, "a recording", NULL},
    {"channel", FIELD_TEXT, 0, NULL, "names, or numbers from 1, between commas", NULL},
    {"level", FIELD_NUMBER, FIELD_POSITIVE, NULL, "the peak-to-peak level that audio is scaled to", NULL},
    {"rate", FIELD_NUMBER, FIELD_POSITIVE, "Hz", "of a CSV file with no time column", NULL},
    {0},
};

static const field BENCH_FIELDS[] = {
    {"bench", FIELD_NAME, FIELD_REQUIRED, NULL, "the name given to LKS_BENCH", NULL},
    {"seconds", FIELD_NUMBER, FIELD_POSITIVE, "s", "how long to simulate", NULL},
    {"input", FIELD_SECTION, 0, NULL, "a recording to feed it", INPUT_FIELDS},
    {0},
};

const field SEED_FIELDS[] = {{"seeds", FIELD_COUNT, 0, NULL, "how many seeds to run", NULL}, {0}};

const field SAMPLE_FIELDS[] = {
    {"samples", FIELD_COUNT, 0, NULL, "how many Monte Carlo samples to run", NULL},
    {"yield", FIELD_NUMBER, FIELD_POSITIVE, "", "the share of them that must pass", NULL},
    {0},
};

static const field OF_FIELDS[] = {{"of", FIELD_TEXT, FIELD_LIST, NULL, "the regress checks to use", NULL}, {0}};

static GPtrArray *own_tables(const check_kind *kind) {
    GPtrArray *tables = pool_list();
    list_add(tables, kind->traits & KIND_BENCH ? BENCH_FIELDS : NULL, NULL);
    list_add(tables, kind->fields, NULL);
    return tables;
}

const field *const *setting_tables(const check_kind *kind) {
    return (const field *const *)own_tables(kind)->pdata;
}

const field *const *check_tables(const check_kind *kind) {
    GPtrArray *tables = own_tables(kind);
    g_ptr_array_insert(tables, 0, (void *)CHECK_FIELDS);
    list_add(tables, kind->traits & KIND_BENCH ? SEED_FIELDS : NULL, NULL);
    list_add(tables, kind->traits & KIND_SAMPLES ? SAMPLE_FIELDS : NULL, NULL);
    list_add(tables, kind->traits & KIND_OF ? OF_FIELDS : NULL, NULL);
    return (const field *const *)tables->pdata;
}

const field *const *measure_tables(const check_kind *kind) {
    GPtrArray *tables = pool_list();
    list_add(tables, (void *)LIMIT_FIELDS, NULL);
    if (kind->traits & KIND_NEEDS_NETLIST)
        list_add(tables, (void *)measure_fields(kind->name), MEASURE_OPTIONS, NULL);
    return (const field *const *)tables->pdata;
}
