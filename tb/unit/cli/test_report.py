"""report.html in a real browser, JUnit XML, CSV and baselines."""
import html
import json
import os
import re
import shutil
from xml.etree import ElementTree

from designs import Divider

HOSTILE = "<img src=x onerror=alert(1)> & \"'</svg>]]>"

# Loads the report at a given width, and writes what a reader would see into its own page.
VIEWER = """<body style="margin:0">
<iframe src="out/report.html" style="width:%dpx;height:900px;border:0"></iframe><pre></pre>
<script>onload = () => {
  const page = frames[0].document, top = id => page.getElementById(id).getBoundingClientRect().top;
  document.querySelector("pre").textContent = JSON.stringify({
    heading: page.querySelector("h1").innerText, text: page.body.innerText, images: page.images.length,
    overflow: page.documentElement.scrollWidth - page.documentElement.clientWidth,
    order: ["failures", "datasheet", "not-checked", "checks", "provenance"].map(top),
    plots: [...page.querySelectorAll(".plots > svg")].map(svg => svg.getBoundingClientRect().width),
    fetched: frames[0].performance.getEntriesByType("resource").length});
}</script>"""


class Report(Divider):

    def setUp(self):
        super().setUp()
        self.vary(30)
        self.add(f"    description: {json.dumps(HOSTILE)}\n"
                 "  response: {kind: ac, source: v1, from: 1, to: 1k, measure: {gain: {gain: v(out), min: -3dB}}}\n"
                 f"waivers: [{{check: bias, measure: level, reason: {json.dumps(HOSTILE)}}}]\nnot_checked: [Pads]\n")

    def test_the_page_reads_well_wide_and_narrow(self):
        self.signoff(status=1)
        for width in (1280, 360):
            self.write("viewer.html", VIEWER % width)
            dom = self.run_program(shutil.which("chromium"), "--headless", "--disable-gpu", "--disable-quic",
                                   "--no-first-run", "--disable-background-networking", "--disable-component-update",
                                   "--disable-sync", "--allow-file-access-from-files",
                                   f"--user-data-dir={self.dir}/profile",
                                   *(["--no-sandbox"] if os.geteuid() == 0 else []), "--dump-dom",
                                   self.dir / "viewer.html").stdout
            page = json.loads(html.unescape(re.search(r"<pre>(.*?)</pre>", dom, re.S)[1]))
            self.assertTrue(page["heading"].startswith("FAIL"))
            self.assertEqual((page["overflow"], page["images"], page["fetched"]), (0, 0, 0))
            self.assertEqual(page["order"], sorted(page["order"]))
            self.assertLess(page["order"][0], 300)
            self.assertEqual([250 < size <= width for size in page["plots"]], [True, True])
            for text in (HOSTILE, "gain is -6.021 dB, and must be at least -3 dB",
                         "lockstep signoff plan.yaml response", "Worst corner", "Pads", "ngspice-", "divider.cir"):
                self.assertIn(text, page["text"])

    def test_junit(self):
        suite = ElementTree.parse(self.signoff(status=1).out / "junit.xml").find("testsuite")
        self.assertEqual([suite.get(key) for key in ("tests", "failures", "errors")], ["2", "1", "0"])
        self.assertIn("replay: lockstep", suite.find("testcase[@name='response']/failure").text)
        self.assertIn(HOSTILE, suite.find("testcase[@name='bias']/system-out").text)

    def test_a_spreadsheet_finds_no_formula(self):
        self.edit("plan.yaml", "1kOhm}", "{value: a, choices: [a, '=1+1']}}")
        self.edit("plan.yaml", "kind: ac,", "kind: ac, over: {lower: [a, '=1+1']},")
        self.assertEqual([p["lower"] for p in self.lockstep("sweep", ".", "response").points], ["a", "'=1+1"])

    def test_a_baseline_shows_what_moved(self):
        self.signoff("response", status=1)
        self.assertIn("nothing moved", self.signoff("response", "--baseline", "out/result.json", status=1).stdout)
        self.edit("divider.cir", "out 1k", "out 250")
        run = self.signoff("response", "--baseline", "out/result.json")
        changes = {change["name"]: change for change in run.result["baseline"]["changes"]}
        self.assertEqual(sorted(changes), ["divider.cir", "response", "response.gain"])
        self.assertRegex(run.stdout, r"response.gain +-6.021 dB +-1.938 dB")
