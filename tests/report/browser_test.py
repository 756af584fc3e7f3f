"""Uses the report of a real run and of a real study in a browser. Usage: browser_test.py GEMSEM"""

from __future__ import annotations

import csv
import json
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path
from typing import Any

from chromium import Browser, find_browser

SKIPPED = 77
TITLE = '</script><script>document.title = "run"</script> <b>&amp; {title} "quoted"'
RUN = {
    "format": 1,
    "title": TITLE,
    "scatterers": [
        {"type": "cylinder-array", "centres": [[0.5, 0.5], [-0.5, 0.5], [0.5, -0.5], [-0.5, -0.5]], "radius": 0.33}
    ],
    "initial": {"potential": "exp(-10*((x - 0.05)^2 + y^2))"},
    "domain": {"x": [-2, 2], "y": [-2, 2]},
    "resonances": {"real": [1, 6], "imag": [-1, 0]},
    "gem": {"omega_max": 6},
    "sem": {"branch_cut": False},
    "probes": {"points": [[0, 0]], "times": {"from": 0, "to": 4, "step": 0.1}},
    "snapshots": {"times": [0, 1, 2, 3, 4], "spacing": 0.1},
}
STUDY = {
    "format": 1,
    "title": TITLE,
    "parameters": {"gap": 0.5},
    "scatterers": [{"type": "split-ring", "radius": 1, "half_opening": "gap"}],
    "resonances": {"real": [0.2, 1], "imag": [-0.5, 0]},
    "sweep": {"gap": [0.4, 0.5, 0.6]},
}
AIR = {
    "title": TITLE,
    "medium": "air",
    "incident": {"type": "plane-wave", "pressure": "exp(-((t - 2e-3)/4e-4)^2)"},
    "harmonic": {"frequency": [200, 400]},
    "gem": {},
    "probes": {"points": [[0, 0]], "times": {"from": 0, "to": 0.05, "step": "1/8000"}},
    "snapshots": {"x": [0, 1], "y": [0, 1], "spacing": 0.1},
}


def run_case(case: dict[str, Any], folder: Path) -> Path:
    case_file = folder.with_suffix(".json")
    case_file.write_text(json.dumps(case))
    subprocess.run([sys.argv[1], "run", case_file, "--out", folder, "--quiet"], check=True)
    return folder


class ReportTest(unittest.TestCase):
    browser: Browser
    results: Path
    study: Path
    air: Path

    @classmethod
    def setUpClass(cls) -> None:
        scratch = tempfile.TemporaryDirectory()
        cls.addClassCleanup(scratch.cleanup)
        folder = Path(scratch.name)
        cls.results = run_case(RUN, folder / "run")
        cls.study = run_case(STUDY, folder / "study")
        cls.air = run_case(AIR, folder / "air")
        cls.browser = Browser(str(find_browser()), folder / "profile")
        cls.addClassCleanup(cls.browser.close)

    def setUp(self) -> None:
        self.visit(self.results)

    def tearDown(self) -> None:
        self.assertEqual(self.browser.errors(), [])
        self.assertEqual(self.browser.requests(), [self.page.as_uri()])

    def visit(self, folder: Path, width: int = 1280) -> None:
        self.page = folder / "report.html"
        self.browser.open(self.page, width)

    def label(self, section: str) -> str:
        return self.browser.ask(f"#{section} output", "textContent")

    def pictures(self, section: str) -> list[str]:
        """The sources of the panels' images, each of which must decode."""
        images = f"[...document.querySelectorAll('#{section} .panel img')]"
        return self.browser.evaluate(f"Promise.all({images}.map((image) => image.decode().then(() => image.src)))")

    def resonances(self) -> list[dict[str, str]]:
        with open(self.results / "resonances.csv", newline="") as table:
            return list(csv.DictReader(table))

    def test_the_title_stays_text(self) -> None:
        for folder in (self.results, self.study):
            self.visit(folder)
            self.assertEqual(self.browser.ask("h1", "textContent"), TITLE)
            self.assertEqual(self.browser.evaluate("document.title"), TITLE)
            self.assertEqual(self.browser.evaluate("document.scripts.length"), 1)

    def test_the_slider_follows_mouse_and_keys(self) -> None:
        first = self.pictures("waves")
        self.assertEqual((self.label("waves"), len(set(first))), ("t = 0", 3))
        self.browser.click("#waves input", across=0.5)
        self.assertEqual(self.label("waves"), "t = 2")
        self.assertTrue(set(self.pictures("waves")).isdisjoint(first))
        self.browser.press("ArrowRight")
        self.assertEqual(self.label("waves"), "t = 3")
        self.browser.press("Home")
        self.assertEqual(self.pictures("waves"), first)

    def test_the_player_plays_and_pauses_by_keyboard(self) -> None:
        self.browser.ask("#waves button", "focus()")
        self.browser.press("Enter")
        self.browser.evaluate(
            "new Promise((shown) => document.querySelector('#waves .player').addEventListener('frame', () => shown()))"
        )
        self.assertEqual(self.browser.ask("#waves button", "textContent"), "Pause")
        self.browser.press("Enter")
        self.assertEqual(self.browser.ask("#waves button", "textContent"), "Play")

    def test_clicks_on_a_resonance_show_each_of_its_modes(self) -> None:
        resonances = self.resonances()
        self.assertIn("2", [row["multiplicity"] for row in resonances])
        pictures, modes = set(), []
        for number, row in enumerate(resonances, start=1):
            for _ in range(int(row["multiplicity"])):
                self.browser.click(f"#resonances svg > .resonance:nth-of-type({number})")
                self.assertIn(f"ω = {float(row['omega_real']):.4g} ", self.label("resonances"))
                modes.append(self.label("resonances").split(",")[0])
                pictures.update(self.pictures("resonances"))
        self.assertCountEqual(modes, [f"Mode {mode}" for mode in range(len(modes))])
        self.assertEqual(len(pictures), len(modes))

    def test_keys_reach_and_walk_the_resonances(self) -> None:
        self.browser.ask("#waves input", "focus()")
        self.browser.press("Tab")
        self.assertTrue(self.browser.evaluate("document.activeElement.matches('.resonance')"))
        for _ in self.resonances():
            self.browser.press("ArrowLeft")
        self.browser.press("ArrowRight")
        self.assertIn(f"ω = {float(self.resonances()[1]['omega_real']):.4g} ", self.label("resonances"))

    def test_a_phone_needs_no_sideways_scrolling(self) -> None:
        for folder in (self.results, self.study):
            self.visit(folder, width=360)
            self.assertLessEqual(self.browser.ask("html", "scrollWidth"), 360)

    def test_a_run_in_air_plays_its_sound_and_shows_levels(self) -> None:
        self.visit(self.air)
        seconds = self.browser.evaluate(
            "new Promise((known, failed) => { const sound = document.querySelector('#sound audio');"
            "sound.onloadedmetadata = () => known(sound.duration); sound.onerror = failed; sound.load(); })"
        )
        self.assertAlmostEqual(seconds, 401 / 8000, places=4)
        self.assertEqual((self.label("levels"), len(self.pictures("levels"))), ("f = 200 Hz", 1))
        self.assertEqual(self.browser.ask("#levels .scale", "textContent"), "95 dB")

    def test_a_study_shows_its_track_and_runs(self) -> None:
        self.visit(self.study)
        for section in ("tracks", "track-frequency", "track-q"):
            self.assertGreater(self.browser.ask(f"#{section} path", "getTotalLength()"), 0)
        rows = self.browser.evaluate("[...document.querySelectorAll('#runs tbody tr')].map((row) => row.innerText)")
        self.assertEqual([row.split("\t")[1:3] for row in rows], [["0.4", "done"], ["0.5", "done"], ["0.6", "done"]])


if __name__ == "__main__":
    if find_browser() is None:
        print("skipped: no Chromium on the PATH, and none named by GEMSEM_BROWSER")
        sys.exit(SKIPPED)
    unittest.main(argv=sys.argv[:1])
