"""Follows one page of the manual as its reader would. docs/architecture.md lists what is done with each snippet."""

from __future__ import annotations

import importlib.util
import json
import os
import re
import subprocess
import sys
from pathlib import Path

import fragments
from pages import Page, Snippet

ROOT = Path(__file__).resolve().parents[2]
IMPORT = re.compile(r"^(?:import|from) (\w+)", re.MULTILINE)
FORMULA = re.compile(r" [=≈] ")

# Other tests run every block of these sections, and every block in these languages. Each is on one page.
SECTIONS_RUN_ELSEWHERE = {
    ("plugin-tutorial.md", "## A body from its outline"): "tests/sdk/package/installation_test.cpp",
    ("plugin-tutorial.md", "## A body with its own solver"): "tests/sdk/package/installation_test.cpp",
}
LANGUAGES_RUN_ELSEWHERE = {("python.md", "python"): "tests/python/test_behaviour.py"}


class Stumble(Exception):
    """Something in the manual does not work as it is written."""


class Reader:
    def __init__(self, page: Page, prefix: Path, folder: Path) -> None:
        """The installation is under the prefix. The folder is empty, and is the reader's to write in."""
        self.page = page
        self.folder = folder
        self.runs = 0
        self.skipped: list[str] = []
        # Several pages are followed at once, so each takes one thread.
        self._environment = os.environ | {"PATH": f"{prefix}/bin:{os.environ['PATH']}", "OMP_NUM_THREADS": "1"}
        self._unused_files: set[str] = set()
        (folder / "cases").symlink_to(prefix / "share/gemsem/cases")
        (folder / "framework").symlink_to(ROOT / "framework")
        fragments.write_data_files(folder)
        first_case = Page(ROOT / "docs/first-case.md").snippets()[0]
        self._save(first_case)

    def follow(self) -> None:
        given = set(self.folder.iterdir())
        for snippet in self.page.snippets():
            try:
                self._take(snippet)
            except (Stumble, ValueError) as error:
                raise Stumble(f"{snippet.place}: {error}") from None
        if self._unused_files:
            raise Stumble(f"no command on the page uses {sorted(self._unused_files)}")
        self._find_named_results({path.name for path in set(self.folder.iterdir()) - given if path.is_dir()})

    def _take(self, snippet: Snippet) -> None:
        if self._is_run_elsewhere(snippet) or re.fullmatch(r"not run: \S.*", snippet.mark):
            return
        if snippet.mark.startswith("from "):
            compare_excerpt(snippet.code, ROOT / snippet.mark.removeprefix("from "))
        elif snippet.file:
            self._save(snippet)
            self._unused_files.add(snippet.file)
        elif snippet.language == "sh":
            self._run_commands(snippet.code)
        elif snippet.language == "python":
            self._run_python(snippet)
        elif snippet.language in ("json", "jsonc"):
            self._run_case(snippet.code)
        elif not (snippet.language == "indented" and FORMULA.search(snippet.code)):
            raise Stumble("this block is neither run nor marked; see docs/architecture.md")

    def _is_run_elsewhere(self, snippet: Snippet) -> bool:
        is_fenced = snippet.language != "indented"
        in_section = (self.page.name, snippet.section) in SECTIONS_RUN_ELSEWHERE
        return (is_fenced and in_section) or (self.page.name, snippet.language) in LANGUAGES_RUN_ELSEWHERE

    def _save(self, snippet: Snippet) -> None:
        (self.folder / snippet.file).write_text(snippet.code, encoding="utf-8")

    def _execute(self, *command: str, may_warn: bool = False) -> str:
        done = subprocess.run(
            command, cwd=self.folder, env=self._environment, capture_output=True, text=True, check=False
        )
        if done.returncode != 0 or ("warning:" in done.stderr and not may_warn):
            raise Stumble(f"exit status {done.returncode}\n{done.stdout}{done.stderr}")
        self.runs += 1
        return done.stdout

    def _run_commands(self, code: str) -> None:
        # The paper's cases keep its coarse settings, and the manual says that they warn.
        self._execute("bash", "-ec", code, may_warn="cases/paper/" in code)
        is_build = "cmake --build" in code
        used = {name for name in self._unused_files if name in code or (is_build and not name.endswith(".json"))}
        self._unused_files -= used

    def _run_python(self, snippet: Snippet) -> None:
        missing = [name for name in IMPORT.findall(snippet.code) if importlib.util.find_spec(name) is None]
        if missing:
            self.skipped.append(f"{snippet.place} needs {', '.join(missing)}, which ./bootstrap test installs")
        else:
            self._execute(sys.executable, "-c", snippet.code)

    def _run_case(self, code: str) -> None:
        kinds = fragments.plugin_kinds(self._execute("gemsem", "plugins"))
        fragment = fragments.parse(code)
        case = fragments.whole_case(fragment, kinds)
        (self.folder / "snippet.json").write_text(code if case is fragment else json.dumps(case), encoding="utf-8")
        self._execute("gemsem", "run", "snippet.json", "--no-report", "--out", "snippet")

    def _find_named_results(self, written_folders: set[str]) -> None:
        """A path that the text names in one of these folders must be there. A build folder may be gemsem's own."""
        for path in self.page.inline_code():
            folder, slash, _ = path.partition("/")
            if slash and folder in written_folders - {"build"} and not (self.folder / path).exists():
                raise Stumble(f"the page names {path}, which its commands did not write")


def compare_excerpt(code: str, source: Path) -> None:
    """Indentation and the comma at the end of a line may differ."""

    def lines(text: str) -> list[str]:
        return [line.strip().removesuffix(",") for line in text.splitlines()]

    whole = lines(source.read_text(encoding="utf-8"))
    for line in lines(code):
        if line not in whole:
            raise Stumble(f"{source.name} has no line {line}")
