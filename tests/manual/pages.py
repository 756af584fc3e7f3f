"""The manual's Markdown, as links, headings and snippets of code."""

from __future__ import annotations

import re
from collections import Counter
from dataclasses import dataclass
from pathlib import Path

FENCED_BLOCK = re.compile(
    r"^(?:<!-- (?P<mark>[^\n]*) -->\n)?```(?P<language>\S*) ?(?P<file>[^\n]*)\n(?P<code>.*?)^```$",
    re.DOTALL | re.MULTILINE,
)
INDENTED_BLOCK = re.compile(r"(?<=\n\n)(?: {4}.*\n)+")
INLINE_CODE = re.compile(r"`([^`]*)`")
# An object with a type, or a key with an object, that is all of a table's cell.
OBJECT_IN_CELL = re.compile(r'(?<=\| )`(\{"type".*?\}|"\w+": \{.*?\})`(?= \|)')
LINK_TARGET = re.compile(r"\]\(([^)\s]+)\)")
HEADING = re.compile(r"^#+ (.*)$", re.MULTILINE)
SECTION_HEADING = re.compile(r"^## .*$", re.MULTILINE)


@dataclass(frozen=True)
class Snippet:
    place: str
    section: str  # the line of the last second-level heading before it
    language: str
    code: str
    file: str = ""  # the name under which the reader saves it
    mark: str = ""  # the comment on the line before it


@dataclass(frozen=True)
class Link:
    file: Path
    anchor: str  # may be empty


class Page:
    def __init__(self, path: Path) -> None:
        self.path = path
        self.name = path.name
        self.text = path.read_text(encoding="utf-8")
        # Blanks take the blocks' place, so that an offset means the same in both texts.
        self.prose = FENCED_BLOCK.sub(lambda block: re.sub(r"[^\n]", "\t", block[0]), self.text)

    def anchors(self) -> set[str]:
        """Those that GitHub gives the headings. A repeated one gets a number."""
        headings = HEADING.findall(self.prose)
        counts = Counter(re.sub(r"[^\w\- ]", "", heading.lower()).replace(" ", "-") for heading in headings)
        return {f"{name}-{repeat}" if repeat else name for name, count in counts.items() for repeat in range(count)}

    def words(self) -> str:
        """The text without any code."""
        return INLINE_CODE.sub("", INDENTED_BLOCK.sub("", self.prose))

    def links(self) -> list[Link]:
        """To local files, pictures included."""
        targets = [target.partition("#") for target in LINK_TARGET.findall(self.words()) if "://" not in target]
        return [Link((self.path.parent / file).resolve() if file else self.path, anchor) for file, _, anchor in targets]

    def inline_code(self) -> list[str]:
        return INLINE_CODE.findall(self.prose)

    def snippets(self) -> list[Snippet]:
        """The fenced blocks in their order, then the indented blocks and the objects in tables."""
        fenced = [
            self._snippet(block.start("code"), block["language"], block["code"], block["file"], block["mark"] or "")
            for block in FENCED_BLOCK.finditer(self.text)
        ]
        indented = [self._snippet(block.start(), "indented", block[0]) for block in INDENTED_BLOCK.finditer(self.prose)]
        cells = [self._snippet(cell.start(), "json", cell[1]) for cell in OBJECT_IN_CELL.finditer(self.prose)]
        return fenced + indented + cells

    def _snippet(self, offset: int, language: str, code: str, file: str = "", mark: str = "") -> Snippet:
        line = self.text.count("\n", 0, offset) + 1
        sections = SECTION_HEADING.findall(self.prose, 0, offset)
        return Snippet(f"{self.name}:{line}", sections[-1] if sections else "", language, code, file, mark)


def read_manual(root: Path) -> list[Page]:
    """The README comes first."""
    return [Page(path) for path in (root / "README.md", *sorted((root / "docs").glob("*.md")))]
