#!/usr/bin/env python3
"""Print what `gemsem.run` costs beyond the computation of a small harmonic case, and the memory after 1,000 runs."""

import os
import statistics
import time
from pathlib import Path

import gemsem

RUNS = 1000
CASE = {
    "scatterers": [{"type": "split-ring", "radius": 1, "half_opening": 0.5}],
    "incident": {"type": "plane-wave", "direction": 0},
    "harmonic": {"omega": [1], "fields": False},
    "probes": {"points": [[0, 0], [3, 0]]},
}


def resident_megabytes() -> float:
    return int(Path("/proc/self/statm").read_text().split()[1]) * os.sysconf("SC_PAGE_SIZE") / 1e6


def measure() -> tuple[float, float, float]:
    """The seconds of the computation, of the rest of the call, and of making the Dataset."""
    start = time.perf_counter()
    result = gemsem.run(CASE, threads=1, progress=False)
    returned = time.perf_counter()
    _ = result.harmonic
    computation = result.summary["timings"]["harmonic"]
    return computation, returned - start - computation, time.perf_counter() - returned


def main() -> None:
    for _ in range(20):
        measure()
    before = resident_megabytes()
    samples = [measure() for _ in range(RUNS)]
    print("| Computation | Rest of `run` | Making the Dataset | Memory, before and after |\n|---|---|---|---|")
    medians = " | ".join(f"{1e3 * statistics.median(column):.1f} ms" for column in zip(*samples, strict=True))
    print(f"| {medians} | {before:.1f} MB, {resident_megabytes():.1f} MB |")


if __name__ == "__main__":
    main()
