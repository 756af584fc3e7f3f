"""Checks the manual against an installed gemsem. Usage: manual_test.py PREFIX [TEST...]

tests/case compares the tables of keys with the program's.
"""

from __future__ import annotations

import os
import re
import subprocess
import sys
import tempfile
import unittest
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from pages import Page, read_manual
from reader import LANGUAGES_RUN_ELSEWHERE, ROOT, SECTIONS_RUN_ELSEWHERE, Reader, Stumble

PREFIX = Path(sys.argv.pop(1)).resolve()
SOURCE_PATH = re.compile(r"(?:cases|tests|plugins|sdk|framework)/[\w./-]+")
QUOTATION = re.compile(r'"([^"\n]+)"')


def follow(page: Page) -> Reader:
    with tempfile.TemporaryDirectory() as folder:
        reader = Reader(page, PREFIX, Path(folder))
        reader.follow()
    return reader


class Links(unittest.TestCase):
    def check_links(self, root: Path) -> None:
        links = [(page, link) for page in read_manual(root) for link in page.links()]
        self.assertTrue(any(link.anchor for _, link in links))
        self.assertTrue(any(link.file.suffix == ".png" for _, link in links))
        for page, link in links:
            with self.subTest(page=page.name, file=link.file.name, anchor=link.anchor):
                self.assertTrue(link.file.is_relative_to(root))
                self.assertTrue(link.file.exists())
                if link.anchor:
                    self.assertIn(link.anchor, Page(link.file).anchors())
                if link.file.suffix == ".png":
                    self.assertTrue(link.file.read_bytes().startswith(b"\x89PNG"))

    def test_every_link_and_picture_is_there(self) -> None:
        self.check_links(ROOT)

    def test_every_link_and_picture_is_there_in_the_installed_copy(self) -> None:
        self.check_links(PREFIX / "share/doc/gemsem")

    def test_every_page_and_picture_is_linked_from_another_page(self) -> None:
        linked = {link.file for page in read_manual(ROOT) for link in page.links() if link.file != page.path}
        self.assertEqual([path for path in (ROOT / "docs").rglob("*.*") if path not in linked], [])

    def test_every_source_that_is_named_exists(self) -> None:
        named = {code for page in read_manual(ROOT) for code in page.inline_code() if SOURCE_PATH.fullmatch(code)}
        self.assertTrue(named)
        self.assertEqual([path for path in named if not (ROOT / path).exists()], [])


class Messages(unittest.TestCase):
    def test_every_message_that_troubleshooting_quotes_is_in_the_program(self) -> None:
        binaries = [PREFIX / "bin/gemsem", *(PREFIX / "lib").rglob("*.so")]
        contents = b"".join(path.read_bytes() for path in binaries)
        quotations = QUOTATION.findall(Page(ROOT / "docs/troubleshooting.md").words())
        self.assertTrue(quotations)
        self.assertEqual([text for text in quotations if text.encode() not in contents], [])


class Snippets(unittest.TestCase):
    def test_every_page_works_as_it_is_written(self) -> None:
        pages = read_manual(ROOT)
        with ThreadPoolExecutor(len(os.sched_getaffinity(0))) as threads:
            readers = {page.name: threads.submit(follow, page) for page in pages}
        runs = 0
        for name, future in readers.items():
            with self.subTest(name):
                reader = future.result()
                runs += reader.runs
                if reader.skipped:
                    self.skipTest("; ".join(reader.skipped))
        self.assertGreater(runs, 0)

    def test_every_example_is_a_valid_case(self) -> None:
        examples = sorted((PREFIX / "share/gemsem/cases/examples").glob("*.json"))
        self.assertTrue(examples)
        for example in examples:
            with self.subTest(example.name):
                command = [PREFIX / "bin/gemsem", "check", example]
                done = subprocess.run(command, capture_output=True, text=True, check=False)
                self.assertEqual((done.returncode, done.stderr), (0, ""))

    def test_the_other_tests_still_read_their_parts(self) -> None:
        for (page, part), test in (SECTIONS_RUN_ELSEWHERE | LANGUAGES_RUN_ELSEWHERE).items():
            source = (ROOT / test).read_text(encoding="utf-8")
            self.assertTrue(f"docs/{page}" in source and part in source, f"{test} does not read {part} of {page}")

    def test_a_snippet_that_is_wrong_or_unknown_is_caught(self) -> None:
        faults = {
            "```sh\ngemsem run missing.json\ntrue\n```": "exit status 2",
            "```sh\ngemsem check ring.json --set 'probes.times.step=0.3'\n```": "warning:",
            '```jsonc\n"impedance": {"resistence": 1}\n```': "resistence",
            '```jsonc\n"colour": 1\n```': "no base case",
            "```json unused.json\n{}\n```": "no command",
            "```cpp\nint i;\n```": "neither run nor marked",
            "<!-- not run: -->\n```matlab\nx\n```": "neither run nor marked",
            "    gemsem plugins": "neither run nor marked",
            "<!-- from bootstrap -->\n```sh\nno such line\n```": "has no line",
            "```sh\nmkdir out\n```\n\nOpen `out/report.html`.": "did not write",
        }
        for text, message in faults.items():
            with self.subTest(text), tempfile.TemporaryDirectory() as folder:
                path = Path(folder) / "page.md"
                path.write_text(f"# A page\n\n{text}\n", encoding="utf-8")
                with self.assertRaisesRegex(Stumble, message):
                    follow(Page(path))


if __name__ == "__main__":
    unittest.main(verbosity=2)
