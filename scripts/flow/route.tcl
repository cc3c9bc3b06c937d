# The end of qrouter's script. Its own recipe goes on for many minutes when a design is too dense; a looser
# placement is the quicker cure.
set unrouted [stage1]
foreach mask {10 30 90} {
    if {$unrouted > 0} {set unrouted [stage2 mask $mask effort 10]}
}
if {$unrouted > 0 && $unrouted < 10} {set unrouted [stage2 mask none effort 50]}
if {$unrouted == 0} {
    cleanup all
    write_def routed.def
    write_delays routed.rc
}
puts "lockstep: unrouted $unrouted"
quit
