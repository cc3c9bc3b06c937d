"""Every circuit measure, against a circuit with a closed-form answer."""
import math

from support import Case

BOLTZMANN, CHARGE, ROOM = 1.380649e-23, 1.602176634e-19, 300.15
THERMAL = BOLTZMANN * ROOM / CHARGE


class Measures(Case):

    def measure(self, netlist, check, measures, status=0):
        """Runs one check, with no limits, and returns its metrics."""
        self.write("c.cir", "title\n" + netlist.replace("|", "\n") + "\n")
        entries = ", ".join(f"{name}: {{{text}}}" for name, text in measures.items())
        self.write("plan.yaml",
                   f"format: 1\nanalog: {{netlist: c.cir}}\nchecks:\n  c: {{{check}, measure: {{{entries}}}}}\n")
        run = self.lockstep("sweep", "plan.yaml", status=status)
        return run.text if status else run.metrics

    def expect(self, netlist, check, tolerance, **measures):
        metrics = self.measure(netlist, check, {name: text for name, (text, _) in measures.items()})
        for name, (_, expected) in measures.items():
            self.assertAlmostEqual(metrics[name], expected, delta=tolerance * abs(expected), msg=name)

    def test_divider_at_its_operating_point(self):
        self.expect("v1 a 0 3|vn n 0 -2|r1 a b 2k|r2 b 0 1k|r3 n 0 4k", "kind: op", 1e-9, level=("dc_value: v(b)", 1),
                    across=("dc_value: 'v(a,b)'", 2), power=("supply_power: v1", 3e-3),
                    current=("supply_current: V1", 1e-3), negative=("supply_power: vn", 1e-3),
                    ratio=("expression: v(b)/v(a)", 1 / 3), twice=("formula: 2 * level", 2))

    def test_square_law_transistors(self):
        netlist = ("vd d 0 3|vg g 0 2|vs s 0 3|vp p 0 0.8|vq q 0 1.5|m1 d g 0 0 n w=10u l=1u|m2 q p s s p w=10u l=1u|"
                   ".model n nmos vto=0.5 kp=1e-4|.model p pmos vto=-1 kp=1e-4")
        self.expect(netlist, "kind: op", 1e-4, n_room=("headroom: m1", 3 - 1.5), p_room=("headroom: m2", 1.5 - 1.2),
                    least=("headroom: 'm*'", 0.3), n_level=("inversion: m1", (1.5 / 2 / THERMAL)**2),
                    p_level=("inversion: m2", (1.2 / 2 / THERMAL)**2))

    def test_series_resonator(self):
        r, inductance, c = 100, 10e-3, 1e-6
        centre, width = 1 / (2 * math.pi * math.sqrt(inductance * c)), r / (2 * math.pi * inductance)
        middle = math.hypot(centre, width / 2)

        def gain(f):
            return -10 * math.log10(1 + ((f * f - centre * centre) / (f * width))**2)

        self.expect("v1 in 0 0|v2 x 0 ac 5|rx x out 1e15|l1 in a 10m|c1 a out 1u|r1 out 0 100",
                    "kind: ac, source: v1, from: 10Hz, to: 70kHz", 2e-4,
                    low=("lower_cutoff: v(out)", middle - width / 2), high=("upper_cutoff: v(out)", middle + width / 2),
                    width=("bandwidth: v(out)", width), peak=("peak_frequency: v(out)",
                                                              centre), gain=("gain: v(out), at: 333Hz", gain(333)),
                    ripple=("ripple: v(out), from: 1k, to: 2k", -gain(1e3)), wide=("bandwidth: v(out), drop: 10dB",
                                                                                   3 * width),
                    henries=("inductance: '-v(in,a)/i(v1)', at: 1234Hz", inductance))

    def test_peaks_and_notches_narrower_than_a_step(self):
        centre, ac = 1e4 / math.tau, "kind: ac, from: 10Hz, to: 100kHz"
        resonator = "v1 in 0 ac 1|r1 in a 0.5|l1 a out 10m|c1 out 0 1u"
        self.expect(resonator, ac, 2e-3, peak=("gain: v(out)", 20 * math.log10(200)),
                    width=("bandwidth: v(out)", centre / 200), delay=(f"group_delay: v(out), at: {centre}", 0.04))
        self.expect(resonator, "kind: noise, source: v1, output: v(out), from: 1m, to: 1Meg", 1e-3,
                    total=("output_noise: v(out)", math.sqrt(BOLTZMANN * ROOM / 1e-6)))
        self.expect("v1 in 0 ac 1|r1 in out 0.99|l1 out a 10m|c1 a b 1u|r2 b 0 0.01", ac, 1e-3,
                    ripple=("ripple: v(out)", 40), depth=(f"gain: v(out), at: {centre}", -40))
        ideal = self.measure("v1 in 0 ac 1|r1 in out 10|l1 out a 10m|c1 a 0 1u", ac, {"ripple": "ripple: v(out)"})
        self.assertGreater(ideal["ripple"], 100)
        comb = "v1 in 0 ac 1|r1 in a 5|t1 a 0 out 0 z0=50 td=0.1|r2 out 0 1k"
        self.assertIn("changes too fast", self.measure(comb, ac, {"ripple": "ripple: v(out)"}, 3))

    def test_low_pass(self):
        corner = 1 / (2 * math.pi * 1e-3)
        self.expect("v1 in 0 ac 1|r1 in out 1k|c1 out 0 1u", "kind: ac, from: 0.1Hz, to: 100kHz", 5e-4,
                    width=("bandwidth: v(out)", corner), phase=(f"phase: v(out), at: {corner}", -45),
                    delay=(f"group_delay: v(out), at: {corner}", 0.5e-3),
                    by_meas=("meas: when vdb(out)=-3.0103", corner))

    def test_resistor_noise_integrates_to_kt_over_c(self):
        density = math.sqrt(4 * BOLTZMANN * ROOM * 1e3)
        self.expect("v1 in 0 0|r1 in out 1k|c1 out 0 1u|.options sqrnoise",
                    "kind: noise, source: v1, output: v(out), from: 1m, to: 100Meg", 1e-4,
                    total=("output_noise: v(out)", math.sqrt(BOLTZMANN * ROOM / 1e-6)),
                    density=("input_noise: v(out), at: 5kHz", density),
                    band=("input_noise: v(out), from: 100, to: 1000", 30 * density))

    def test_tanh_transconductor(self):
        for ends in ("from: -1, to: 1", "from: 1, to: -1"):
            self.expect("v1 in 0 0|b1 0 out i=1u*tanh(v(in)/2)|vo out 0 0", f"kind: dc, source: v1, {ends}", 5e-4,
                        gm=("slope: i(vo), at: 0", 0.5e-6), top=("maximum: i(vo)", 1e-6 * math.tanh(0.5)),
                        range=("linear_range: i(vo)", 2 * math.acosh(0.99**-0.5)),
                        where=("crossing: i(vo), level: 0.2u", 2 * math.atanh(0.2)))

    def test_sine_and_step(self):
        self.expect("v1 a 0 sin(1 2 1k)|v2 s 0 pulse(0 1 0 1n)|r1 s out 1k|c1 out 0 1u",
                    "kind: tran, seconds: 3ms, max_step: 1us", 1e-4, mean=("mean: v(a)", 1),
                    rms=("rms: v(a)", math.sqrt(3)), low=("minimum: v(a)", -1), span=("peak_to_peak: v(a)", 4),
                    part=("maximum: v(a), from: 0.5ms, to: 1ms", 1), value=("value: v(out), at: 1ms", 1 - 1 / math.e),
                    half=("crossing: v(out), level: 0.5", 1e-3 * math.log(2)), by_meas=("meas: max v(a)", 3),
                    by_expression=("expression: vecmax(v(a))", 3))

    CUBIC = "v1 in 0 dc 1 sin(1 9 77)|r1 in x 1k|b1 out 0 v=(v(x)-1) + 0.1*(v(x)-1)^2 + 0.2*(v(x)-1)*(v(x)-1)^2"

    def test_harmonics_of_a_polynomial(self):
        a = 0.3
        first, second, third = a + 0.75 * 0.2 * a**3, 0.1 * a * a / 2, 0.2 * a**3 / 4
        self.expect(self.CUBIC + "|.options reltol=1e-7",
                    "kind: distortion, source: v1, frequency: 100Hz, amplitude: 0.3V", 1e-4,
                    thd=("thd: v(out)", math.hypot(second, third) / first), bias=("dc_value: v(in)", 1),
                    second=("harmonic: v(out), order: 2", second / first),
                    third=("harmonic: v(out), order: 3", third / first))

    def test_intermodulation_of_a_polynomial(self):
        a = 0.1
        self.expect(self.CUBIC + "|.options reltol=1e-7",
                    "kind: distortion, source: v1, frequency: 99Hz, second_frequency: 101Hz, amplitude: 0.1V", 1e-3,
                    im3=("intermodulation: v(out)", 0.75 * 0.2 * a**3 / (a + 2.25 * 0.2 * a**3)))

    def test_dynamic_range_of_a_square_law(self):
        noise = math.sqrt(4 * BOLTZMANN * ROOM * 1e3 * 1e4)
        self.expect("v1 in 0 0|r1 in x 1k|b1 out 0 v=v(x) + 0.1*v(x)^2|.options reltol=1e-7 vntol=1e-9",
                    "kind: distortion, source: v1, frequency: 1kHz, amplitude: 50mV", 1e-3,
                    amplitude=("amplitude_at_thd: v(out)", 0.2), lower=("amplitude_at_thd: v(out), level: 0.1%", 0.02),
                    range=("dynamic_range: v(out), from: 10, to: 10010", 20 * math.log10(0.2 / math.sqrt(2) / noise)))

    def test_distortion_waits_for_a_slow_circuit_to_settle(self):
        metrics = self.measure("v1 in 0 0|l1 in a 1|c1 a out 25.33u|r1 out 0 10",
                               "kind: distortion, source: v1, frequency: 31.62Hz, amplitude: 1V",
                               {"thd": "thd: v(out)"})
        self.assertLess(metrics["thd"], 1e-5)

    def test_what_cannot_be_measured_is_an_error(self):
        low_pass, ac = "v1 in 0 ac 1|r1 in out 1k|c1 out 0 1u", "kind: ac, from: 1, to: 1k"
        dc = "kind: dc, source: v1, from: -1, to: 1"
        for check, measure, status, cause in [
            (ac, "lower_cutoff: v(out)", 3, "does not fall"), (ac, "peak_frequency: v(out)", 3, "no peak"),
            (ac, "gain: v(out), at: 5k", 2, "outside the sweep"), (ac, "gain: v(otu)", 2, "did you mean 'out'"),
            (ac, "gain: v(in)/v(uot)", 2, "no node 'uot'"), (ac, "expression: v(out)", 2, "not one real number"),
            (ac, "meas: when vdb(out)=50", 3, "meas"), (ac, "supply_power: vdd", 2, "no top-level voltage source"),
            (ac, "upper_cutoff: v(out), at: 500, to: 10", 2, "between `from` and `to`"),
            ("kind: tran, seconds: 1m", "meas: avg v(out) td=5m", 2, "outside the sweep"),
            (ac, "headroom: m1", 2, "no transistor"), (ac, "formula: 1/0", 3, "finite"),
            (ac, "expression: 'v(out) > hacked'", 2, "character"), (ac, "expression: '`touch hacked`'", 2, "character"),
            (dc, "crossing: v(out), level: 2", 3, "never crosses"), (dc, "linear_range: v(out)", 3, "widen"),
            ("kind: distortion, source: v1, frequency: 1k, amplitude: 1", "amplitude_at_thd: v(in)", 3, "does not pass")
        ]:
            with self.subTest(measure):
                self.assertIn(cause, self.measure(low_pass, check, {"x": measure}, status))
        self.assertFalse((self.dir / "hacked").exists())
