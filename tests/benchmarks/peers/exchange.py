"""What the peers share. Each is a program, `PEER.py CASE OUT`, that solves one of the reference cases.

It writes gemsem's result tables into the folder OUT, so that one comparison judges both programs. The file `seconds`
there holds the time of its computation, without the start of Python and the imports.
"""

import csv
import json
import sys
import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

REFERENCE = Path(__file__).resolve().parents[2] / "reference"


@dataclass(frozen=True)
class Task:
    name: str
    out: Path

    @property
    def folder(self) -> Path:
        return REFERENCE / self.name

    @property
    def case(self) -> Any:
        return json.loads((self.folder / "case.json").read_text())

    @property
    def times(self) -> list[float]:
        """Those of the reference values at the probes."""
        rows = csv.DictReader((self.folder / "probes.csv").read_text().splitlines())
        return sorted({float(row["t"]) for row in rows})

    @contextmanager
    def timed(self) -> Iterator[None]:
        start = time.perf_counter()
        yield
        (self.out / "seconds").write_text(repr(time.perf_counter() - start))

    def write(self, file: str, header: str, rows: Iterable[Iterable[float | str]]) -> None:
        with (self.out / file).open("w", newline="") as table:
            csv.writer(table).writerows([header.split(","), *rows])


def serve(solvers: dict[str, Callable[[Task], None]]) -> None:
    if len(sys.argv) != 3 or sys.argv[1] not in solvers:
        sys.exit(f"usage: {Path(sys.argv[0]).name} {{{','.join(solvers)}}} OUT")
    task = Task(sys.argv[1], Path(sys.argv[2]))
    task.out.mkdir(parents=True, exist_ok=True)
    solvers[task.name](task)
