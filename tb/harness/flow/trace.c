#include "tb/harness/flow/trace.h"

#include "tb/harness/flow/yosys.h"

enum { STEP_NS = 10 };

static void write_value(FILE *file, const circuit *design, const literal *map, const bool *values,
                        data_cursor wire) {
    const size_t mark = pool_mark();
    fputc('b', file);
    for (size_t bit = json_array_size(get(wire.value, "bits")); bit-- > 0;) {
        const literal signal = circuit_signal(design, yosys_bit_name(wire.key, wire.value, bit));
        fputc('0' + aig_value(values, aig_mapped(map, signal)), file);
    }
    fprintf(file, " s%zu\n", wire.index);
    pool_release(mark);
}

bool trace_write(const char *path, const circuit *design, const literal *map, bool *const *values, size_t steps,
                 lks_error *error) {
    json_t *shown = new_object();
    EACH (wire, get(design->module, "netnames"))
        if (!get_count(wire.value, "hide_name", 0) && json_array_size(get(wire.value, "bits")) &&
            !g_str_has_prefix(wire.key, "lockstep_"))
            put(shown, wire.key, wire.value);
    FILE *file = file_begin(path, error);
    if (!file)
        return false;
    fputs("$timescale 1ns $end\n$scope module top $end\n", file);
    EACH (wire, shown)
        fprintf(file, "$var wire %zu s%zu %s $end\n", json_array_size(get(wire.value, "bits")), wire.index,
                wire.key);
    fputs("$upscope $end\n$enddefinitions $end\n", file);
    for (size_t step = 0; step < steps; step++) {
        fprintf(file, "#%zu\n", step * STEP_NS);
        EACH (wire, shown)
            write_value(file, design, map, values[step], wire);
    }
    fprintf(file, "#%zu\n", steps * STEP_NS);
    return file_finish(file, path, error);
}
