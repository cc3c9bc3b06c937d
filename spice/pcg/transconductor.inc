* The transconductor, in weak inversion. `out` sources gm * (plus - minus), and the bias current Ib flows into `ib`.
*
* transconductor   pairs                                tails
*   0 triplet      1:1, N:1 and 1:N                     Ib, P*Ib and P*Ib
*   1 plain        1:1                                  13/3 Ib
*   2 degenerated  1:1, joined by two half-width FETs   13/4 Ib under each side
*   3 doublet      (2 + sqrt 3):1 and its mirror image  13/4 Ib each
*
* The alternatives' tails give them the gm of the published triplet, 13/3 * Ib / (2 n UT), so each fits the filter.
.options gmin=1e-15 abstol=1e-15 reltol=1e-4 num_threads=1
.param ibias=1n vdd=1 vbias=0.5
.param transconductor=0 triplet_n=5 triplet_p=3
.param w_unit=60u l_nmos=5u l_pmos=10u
* The published load is 60/10 um. At 0.9 V in the fs corner its gate drop pushes the pairs out of saturation and
* costs up to 1.8 dB of gain. The same area as 200/3 um drops 80 mV less.
.param w_load=200u l_load=3u
.param side_ratio={transconductor == 0 ? triplet_n : 2 + sqrt(3)}
.param side_tail={transconductor == 0 ? triplet_p : 13/4}
.param centre_tail={transconductor == 0 ? 1 : 13/3}

.subckt ota plus minus out ib vdd
* The diode that mirrors Ib to the tails
xdiode ib ib 0 0 nfet w={w_unit} l={l_nmos}

* The symmetric pair
.if (transconductor < 2)
xtail0  tail0  ib    0     0 nfet w={centre_tail*w_unit} l={l_nmos}
xplus0  mirror plus  tail0 0 nfet w={w_unit} l={l_nmos}
xminus0 out    minus tail0 0 nfet w={w_unit} l={l_nmos}
.nodeset v(tail0)=0.1
.endif

* The two other tails, and the wide device above each
.if (transconductor != 1)
xtail1  tail1  ib    0     0 nfet w={side_tail*w_unit} l={l_nmos}
xtail2  tail2  ib    0     0 nfet w={side_tail*w_unit} l={l_nmos}
xplus1  mirror plus  tail1 0 nfet w={side_ratio*w_unit} l={l_nmos}
xminus2 out    minus tail2 0 nfet w={side_ratio*w_unit} l={l_nmos}
.nodeset v(tail1)=0.1 v(tail2)=0.1
.endif

* Either their narrow partners, which offset each pair's tanh, or the degeneration between the two sources
.if (transconductor == 0 || transconductor == 3)
xminus1 out    minus tail1 0 nfet w={w_unit} l={l_nmos}
xplus2  mirror plus  tail2 0 nfet w={w_unit} l={l_nmos}
.endif
.if (transconductor == 2)
xlink1  tail2  plus  tail1 0 nfet w={side_ratio*w_unit/2} l={l_nmos}
xlink2  tail1  minus tail2 0 nfet w={side_ratio*w_unit/2} l={l_nmos}
.endif

* The mirror that makes the output single-ended
xload mirror mirror vdd vdd pfet w={w_load} l={l_load}
xcopy out    mirror vdd vdd pfet w={w_load} l={l_load}

* These first guesses turn every device too far on. Newton's method descends an exponential without overshoot, so
* the operating point takes about 15 iterations in place of the 280 of gmin stepping.
.nodeset v(ib)=0.38 v(mirror)=0.35
.ends ota
