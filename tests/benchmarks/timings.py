"""The measurements behind the benchmark's tables. Each is made once, when a row first needs it."""

import os
import sys
from dataclasses import dataclass, replace
from pathlib import Path

from accuracy import largest_error
from runs import REFERENCE, Bench, Run, RunFailed, fastest, measure
from workloads import Work

PEERS = Path(__file__).resolve().with_name("peers")


@dataclass(frozen=True)
class Peer:
    name: str
    python: str
    script: str
    threads: int
    blas_threads: int = 1
    meets_tolerances: bool = True


# Meep comes from Debian, so it needs the system's Python.
MEEP = Peer("Meep", "/usr/bin/python3", "meep_peer.py", threads=1, meets_tolerances=False)
# It calls the BLAS from its own threads, and is many times slower if the BLAS starts more.
NGSOLVE = Peer("NGSolve", sys.executable, "ngsolve_peer.py", threads=2)
ACOUSTOTREAMS = Peer("acoustotreams", sys.executable, "acoustotreams_peer.py", threads=2, blas_threads=2)


@dataclass(frozen=True)
class Timing:
    seconds: float
    megabytes: float
    error: float | None  # against the reference values, if there are any


class Timings:
    def __init__(self, bench: Bench, yardstick: float | None) -> None:
        self.bench = bench
        self._yardstick = yardstick
        self._known: dict[tuple[object, ...], Timing] = {}

    @property
    def yardstick(self) -> float:
        return self._yardstick or self.of_peer(MEEP, "cylinders-pulse").seconds

    def of_gemsem(self, work: Work, threads: int = 2) -> Timing:
        if (work, threads) not in self._known:
            run = self.bench.solve(work.case, *work.options, "--threads", str(threads))
            error = largest_error(work.reference, run.out) if work.reference else None
            self._known[work, threads] = Timing(run.seconds, run.megabytes, error)
        return self._known[work, threads]

    def of_peer(self, peer: Peer, case: str) -> Timing:
        """The time is that of the peer's computation alone."""
        if (peer, case) not in self._known:
            out = self.bench.new_folder()
            environment = {**os.environ, "OPENBLAS_NUM_THREADS": str(peer.blas_threads)}

            def once() -> Run:
                run = measure([peer.python, "-B", str(PEERS / peer.script), case, str(out)], env=environment)
                return replace(run, seconds=float((out / "seconds").read_text()))

            run = fastest(once, self.bench.repeats)
            self._known[peer, case] = Timing(run.seconds, run.megabytes, largest_error(REFERENCE / case, out))
        return self._known[peer, case]


def require_accuracy(name: str, timing: Timing, tolerance: float) -> None:
    """The time of a wrong answer is worth nothing."""
    if timing.error is None or timing.error > tolerance:
        raise RunFailed(f"{name} has the error {timing.error}, and the tolerance is {tolerance}")
