# For Magic: checks layout.def against the design rules, and extracts layout.spice from its geometry.
drc off
lef read cells.lef
def read layout.def
select top cell
expand
puts "lockstep: cells [llength [cellname list children]]"

drc on
drc check
drc catchup
foreach {rule places} [drc listall why] {
    set microns {}
    foreach edge [lrange [lindex $places 0] 0 1] {lappend microns [format %.1f [expr {$edge * [cif scale out]}]]}
    puts "lockstep: drc [llength $places]\t$rule\t[join $microns {, }]"
}

extract all
ext2spice hierarchy on
ext2spice format ngspice
ext2spice scale off
ext2spice renumber off
ext2spice cthresh infinite
ext2spice rthresh infinite
ext2spice blackbox on
ext2spice subcircuit top on
ext2spice global off
ext2spice -o layout.spice
puts "lockstep: finished"
quit -noprompt
