"""Checks the manual's links, and checks and runs its cases. Usage: manual_test.py GEMSEM [TEST...]

Other tests follow the plugin tutorial and the installed manual's links (sdk/package), run the Python page (python), and
compare the tables of keys with the program's (case).
"""

from __future__ import annotations

import json
import re
import subprocess
import sys
import tempfile
import unittest
from collections import Counter
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
LONGEST_RUN_SECONDS = 3  # as foreseen for one thread; a longer case is only checked
SECONDS_IN = {"s": 1, "min": 60, "h": 3600}

FENCED_BLOCK = re.compile(r"^```([^\n]*)\n(.*?)^```$", re.DOTALL | re.MULTILINE)
INDENTED_OR_INLINE_CODE = re.compile(r"^ {4}.*$|`[^`]*`", re.MULTILINE)
LINK_TARGET = re.compile(r"\]\(([^)\s]+)\)")
HEADING = re.compile(r"^#+ (.*)$", re.MULTILINE)
CASE_PATH = re.compile(r"\bcases/[\w/-]+\.json")
STAGE_KEY = re.compile(r'"(harmonic|resonances|gem|sem)"\s*:')
FORESEEN_TIME = re.compile(r"^\s*time\s+(?:about|under) (\S+) (s|min|h)$", re.MULTILINE)


@dataclass(frozen=True)
class Case:
    place: str
    text: str


def pages() -> list[Path]:
    return [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def read(page: Path) -> str:
    return page.read_text(encoding="utf-8")


def anchors(text: str) -> set[str]:
    """Those that GitHub gives the headings. A repeated one gets a number."""
    headings = HEADING.findall(FENCED_BLOCK.sub("", text))
    counts = Counter(re.sub(r"[^\w\- ]", "", heading.lower()).replace(" ", "-") for heading in headings)
    return {f"{name}-{repeat}" if repeat else name for name, count in counts.items() for repeat in range(count)}


def local_links(page: Path) -> list[tuple[Path, str]]:
    """The file and the anchor of each. The anchor may be empty."""
    prose = INDENTED_OR_INLINE_CODE.sub("", FENCED_BLOCK.sub("", read(page)))
    targets = [target.partition("#") for target in LINK_TARGET.findall(prose) if "://" not in target]
    return [((page.parent / file).resolve() if file else page, anchor) for file, _, anchor in targets]


def complete_cases(page: Path) -> list[Case]:
    """The objects that have a stage. A block that names a file belongs to a plugin's project, and is left out."""
    text = read(page)
    cases = []
    for block in FENCED_BLOCK.finditer(text):
        language, code = block.groups()
        if language in ("json", "jsonc") and code.startswith("{") and STAGE_KEY.search(code):
            line = text.count("\n", 0, block.start()) + 1
            cases.append(Case(f"{page.name}:{line}", code))
    return cases


class Links(unittest.TestCase):
    def test_every_link_leads_to_a_file_and_a_heading(self) -> None:
        links = [(page, *link) for page in pages() for link in local_links(page)]
        self.assertTrue(any(anchor for _, _, anchor in links))
        for page, file, anchor in links:
            with self.subTest(page=page.name, file=file.name, anchor=anchor):
                self.assertTrue(file.exists())
                if anchor:
                    self.assertIn(anchor, anchors(read(file)))

    def test_every_page_is_linked_from_another(self) -> None:
        linked = {file for page in pages() for file, _ in local_links(page) if file != page}
        self.assertEqual([page.name for page in pages()[1:] if page not in linked], [])

    def test_every_case_file_that_is_named_exists(self) -> None:
        named = {path for page in pages() for path in CASE_PATH.findall(read(page))}
        self.assertTrue(named)
        self.assertEqual([path for path in named if not (ROOT / path).exists()], [])


class Cases(unittest.TestCase):
    program: Path

    def gemsem(self, folder: Path, *arguments: str) -> str:
        command = [str(self.program), *arguments, "--threads", "1"]
        done = subprocess.run(command, cwd=folder, capture_output=True, text=True, check=False)
        self.assertEqual(done.returncode, 0, done.stdout + done.stderr)
        return done.stdout

    def foreseen_seconds(self, forecast: str) -> float:
        time = FORESEEN_TIME.search(forecast)
        assert time, forecast
        return float(time[1]) * SECONDS_IN[time[2]]

    def test_every_case_is_valid_and_the_quick_ones_converge(self) -> None:
        runs = 0
        for case in (case for page in pages() for case in complete_cases(page)):
            with self.subTest(case.place), tempfile.TemporaryDirectory() as name:
                folder = Path(name)
                (folder / "case.json").write_text(case.text, encoding="utf-8")
                if self.foreseen_seconds(self.gemsem(folder, "check", "case.json")) >= LONGEST_RUN_SECONDS:
                    continue
                self.gemsem(folder, "run", "case.json", "--no-report", "--out", "out")
                summary = json.loads((folder / "out/summary.json").read_text(encoding="utf-8"))
                self.assertTrue(summary["converged"], summary["warnings"])
                runs += 1
        self.assertGreater(runs, 0)


if __name__ == "__main__":
    Cases.program = Path(sys.argv.pop(1)).resolve()
    unittest.main()
