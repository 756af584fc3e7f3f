#!/usr/bin/env python3
"""Print gemsem's speed beside its peers and its targets, as Markdown. The machine should be otherwise idle.

`./bootstrap benchmark` installs the peers, builds the programs and runs this. A target that is missed is marked. The exit
status is 1 only if a row has no figure, because its run failed or was not accurate.
"""

import os
import platform
import re
import sys
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from pathlib import Path

from runs import ROOT, RunFailed, argument_parser, open_bench, table_head, table_row
from tables import TABLES, Table, figure
from timings import Timings

MANUAL_PAGE = ROOT / "docs/performance.md"
BEGIN, END = "<!-- begin: benchmark -->", "<!-- end: benchmark -->"


def selected(words: list[str]) -> list[Table]:
    def is_wanted(text: str) -> bool:
        return not words or any(word.lower() in text.lower() for word in words)

    tables = (replace(t, rows=[row for row in t.rows if is_wanted(f"{t.title}: {row.name}")]) for t in TABLES)
    return [table for table in tables if table.rows]


def processor_name() -> str:
    info = Path("/proc/cpuinfo")
    name = re.search(r"^model name\s*: (.+)", info.read_text(), re.MULTILINE) if info.exists() else None
    return name[1] if name else platform.machine()


@dataclass
class Report:
    timings: Timings
    failed_rows: list[str] = field(default_factory=list)

    def lines(self, tables: list[Table]) -> Iterator[str]:
        yield f"On {os.cpu_count()} cores ({processor_name()}), a yardstick is {figure(self.timings.yardstick)} s."
        for table in tables:
            yield f"\n### {table.title}\n\n{table_head(*table.headings)}"
            for row in table.rows:
                try:
                    cells = row.cells(self.timings)
                except RunFailed as failure:
                    print(failure, file=sys.stderr)
                    self.failed_rows.append(row.name)
                    cells = ["**failed**"] + [""] * (len(table.headings) - 2)
                yield table_row(row.name, *cells)


def with_tables(page: str, tables: str) -> str:
    before, begin, rest = page.partition(BEGIN)
    _, end, after = rest.partition(END)
    if not (begin and end):
        sys.exit(f"{MANUAL_PAGE} lacks the lines {BEGIN} and {END}")
    return f"{before}{BEGIN}\n{tables}\n\n{END}{after}"


def main() -> int:
    parser = argument_parser(__doc__, repeats=5)
    choice = parser.add_mutually_exclusive_group()
    choice.add_argument("--only", nargs="+", default=[], metavar="WORD", help="the rows or tables with any such word")
    choice.add_argument("--write", action="store_true", help="also put the tables into docs/performance.md")
    parser.add_argument("--yardstick", type=float, metavar="SECONDS", help="take this, and do not run Meep for it")
    arguments = parser.parse_args()
    tables = selected(arguments.only)
    if not tables:
        parser.error("no row or table has any of those words in its name")
    if arguments.yardstick is not None and not arguments.yardstick > 0:
        parser.error("the yardstick must be above 0")

    lines = []
    with open_bench(arguments) as bench:
        report = Report(Timings(bench, arguments.yardstick))
        for line in report.lines(tables):
            print(line, flush=True)
            lines.append(line)
    if arguments.write:
        MANUAL_PAGE.write_text(with_tables(MANUAL_PAGE.read_text(), "\n".join(lines)))
    if report.failed_rows:
        print(f"These rows failed: {'; '.join(report.failed_rows)}", file=sys.stderr)
    return 1 if report.failed_rows else 0


if __name__ == "__main__":
    sys.exit(main())
