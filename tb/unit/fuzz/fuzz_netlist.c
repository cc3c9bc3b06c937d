#include "spice/engine/deck.h"
#include "tb/unit/fuzz/signal_files.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    lks_error error = {0};
    deck *d = deck_read(pool_json(json_pack("{ss}", "netlist", save("input.cir", data, size))), &error);
    require(d || error.status == LKS_BAD_INPUT);
    if (d) {
        deck_uses(d, "a");
        deck_supplies(d);
        deck_set_parameter(d, "temp", 1);
        deck_calm(d);
        require(deck_set_stimulus(d, "v1", &error) == (deck_make_external(d, "v1", true, &error) != NULL));
    }
    pool_release(0);
    return 0;
}
