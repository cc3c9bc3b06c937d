format: 1
name: gf180
description: GlobalFoundries GF180MCU, 3.3 V devices, with the kit's own corners and statistics
kit:
  file: sm141064.ngspice
  search:
    - $PDK_ROOT/gf180mcuD/libs.tech/ngspice
    - $PDK_ROOT/gf180mcuC/libs.tech/ngspice
    - $PDK_ROOT/gf180mcuB/libs.tech/ngspice
    - $PDK_ROOT/gf180mcuA/libs.tech/ngspice
    - $PDK_ROOT/libs.tech/ngspice
    - $PDK_ROOT/models/ngspice
    - $PDK_ROOT/gf180mcu
    - $PDK_ROOT
    - $LOCKSTEP_DATA/pdk/gf180mcu
corners: [typical, ff, ss, fs, sf]
# The kit turns mismatch on by default, even in its corners.
load: |
  .include design.ngspice
  .lib sm141064.ngspice $corner
  .param sw_stat_global=0 sw_stat_mismatch=0
  .include gf180.inc
statistics:
  load: |
    .include design.ngspice
    .lib sm141064.ngspice statistical
    .param sw_stat_global=1 sw_stat_mismatch=1
    .include gf180.inc
