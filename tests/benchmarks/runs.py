"""Runs programs, and measures their time and memory."""

import argparse
import json
import os
import shlex
import subprocess
import tempfile
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any, TypeVar

ROOT = Path(__file__).resolve().parents[2]
REFERENCE = ROOT / "tests/reference"
CASES = ROOT / "cases"
# A run is repeated only until this many seconds have gone into it, since a long one scatters little.
REPEAT_SECONDS = 4

Json = dict[str, Any]


class RunFailed(Exception):
    pass


@dataclass
class Run:
    seconds: float
    processor_seconds: float
    megabytes: float
    output: str


@dataclass
class Solved(Run):
    out: Path  # the folder of results
    summary: Json


AnyRun = TypeVar("AnyRun", bound=Run)


def measure(command: list[str], statuses: tuple[int, ...] = (0,), **options: Any) -> Run:
    """Raises RunFailed for any other exit status. The options are those of subprocess.Popen."""
    start = time.perf_counter()
    with tempfile.TemporaryFile("w+") as log:
        try:
            process = subprocess.Popen(command, stdout=log, stderr=log, **options)
        except OSError as failure:
            raise RunFailed(str(failure)) from failure
        _, status, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - start
        process.returncode = os.waitstatus_to_exitcode(status)
        log.seek(0)
        output = log.read()
    if process.returncode not in statuses:
        raise RunFailed(f"{shlex.join(command)} ended with status {process.returncode}:\n{output}")
    return Run(seconds, usage.ru_utime + usage.ru_stime, usage.ru_maxrss * 1024 / 1e6, output)


def fastest(run: Callable[[], AnyRun], repeats: int) -> AnyRun:
    runs = [run()]
    while len(runs) < repeats and sum(done.seconds for done in runs) < REPEAT_SECONDS:
        runs.append(run())
    return min(runs, key=lambda done: done.seconds)


@dataclass
class Bench:
    build: Path
    repeats: int
    scratch: Path

    @property
    def program(self) -> Path:
        return self.build / "bin/gemsem"

    def new_folder(self) -> Path:
        return Path(tempfile.mkdtemp(dir=self.scratch))

    def solve(self, case: Path | Json, *options: str, statuses: tuple[int, ...] = (0,)) -> Solved:
        """The fastest of a few runs of gemsem, without the report."""
        if not isinstance(case, Path):
            file = self.new_folder() / "case.json"
            file.write_text(json.dumps(case))
            case = file

        def once() -> Solved:
            out = self.new_folder() / "out"
            command = [str(self.program), "run", str(case), "--out", str(out), "--no-report", "--quiet", *options]
            run = measure(command, statuses)
            (out / "fields.nc").unlink(missing_ok=True)  # it can be large, and nothing here reads it
            return Solved(**vars(run), out=out, summary=json.loads((out / "summary.json").read_text()))

        return fastest(once, self.repeats)


def argument_parser(description: str | None, repeats: int = 3) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(description=description, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--build", type=Path, default=ROOT / "build", help="the folder that holds bin/ and lib/")
    parser.add_argument("--repeats", type=int, default=repeats, help="of a short run; the fastest counts")
    return parser


@contextmanager
def open_bench(arguments: argparse.Namespace) -> Iterator[Bench]:
    """A run that fails ends the script, with its message."""
    with tempfile.TemporaryDirectory() as scratch:
        try:
            yield Bench(arguments.build.resolve(), arguments.repeats, Path(scratch))
        except RunFailed as failure:
            raise SystemExit(str(failure)) from None


def table_row(*cells: object) -> str:
    return "| " + " | ".join(map(str, cells)) + " |"


def table_head(*headings: str) -> str:
    return table_row(*headings) + "\n" + "|---" * len(headings) + "|"
