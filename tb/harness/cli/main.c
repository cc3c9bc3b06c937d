#include "lockstep/base.h"

int main(int argc, char **argv) {
    return lks_main(argc, argv);
}
