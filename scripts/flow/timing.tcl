# For OpenSTA: the worst setup and hold slack, in nanoseconds, and whatever no clock constrains.
proc analyse {} {
    read_liberty cells.lib
    set_cmd_units -time ns -capacitance pF
    read_verilog netlist.v
    set file [open netlist.v]
    link_design [lindex [split [gets $file]] 1]
    close $file
    set file [open constraints.sdc]
    eval [read $file]
    close $file
    if {[file exists wires.spef]} {read_spef wires.spef}

    puts "lockstep: check"
    check_setup -verbose -no_clock -unconstrained_endpoints -loops -generated_clocks
    puts "lockstep: checked"

    foreach {name delay} {setup max hold min} {
        foreach end [find_timing_paths -path_delay $delay] {
            puts "lockstep: $name [expr {[$end slack] * 1e9}] [get_full_name [[$end vertex] pin]]"
        }
    }
    report_checks -path_delay min_max -format full_clock_expanded -fields {capacitance slew nets} -digits 3 > timing.txt
    puts "lockstep: finished"
}

if {[catch analyse message]} {puts "Error: $message"}
