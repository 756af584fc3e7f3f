#!/usr/bin/env python3
"""Compare what `gemsem check` foresees with the time and memory of real runs, on one thread and without the report.

The time is the processor's, so a busy machine does little harm. The exit status is 1 if any ratio is beyond three.
"""

import argparse
import os
import re
import subprocess
import sys
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
UNITS = {"s": 1.0, "min": 60.0, "h": 3600.0, "days": 86400.0, "kB": 1e3, "MB": 1e6, "GB": 1e9}
ALLOWED_RATIO = 3


def foreseen(report: str, quantity: str) -> float:
    match = re.search(rf"^ *{quantity} +\D*([\d.e+]+) (\w+)", report, re.MULTILINE)
    if not match:
        raise RuntimeError(f"no {quantity} in:\n{report}")
    return float(match[1]) * UNITS[match[2]]


def measured(program: Path, case: Path) -> tuple[float, float]:
    """Seconds and bytes."""
    with tempfile.TemporaryDirectory() as folder:
        command = [str(program), "run", str(case), "--threads", "1", "--no-report", "--out", f"{folder}/out"]
        with subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL) as process:
            _, _, usage = os.wait4(process.pid, 0)
    return usage.ru_utime + usage.ru_stime, 1024.0 * usage.ru_maxrss


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("cases", type=Path, nargs="*", help="default: the reference cases and the examples")
    parser.add_argument("--program", type=Path, default=ROOT / "build/bin/gemsem")
    arguments = parser.parse_args()
    cases = arguments.cases or sorted([*ROOT.glob("tests/reference/*/case.json"), *ROOT.glob("cases/examples/*.json")])
    print("| Case | Seconds | Foreseen over that | MB | Foreseen over that |\n|---|---|---|---|---|")
    misses = 0
    for case in cases:
        command = [str(arguments.program), "check", str(case), "--threads", "1"]
        report = subprocess.run(command, capture_output=True, text=True, check=True).stdout
        seconds, size = measured(arguments.program, case)
        ratios = foreseen(report, "time") / seconds, foreseen(report, "memory") / size
        misses += not all(1 / ALLOWED_RATIO <= ratio <= ALLOWED_RATIO for ratio in ratios)
        name = case.parent.name if case.name == "case.json" else case.stem
        print(f"| {name} | {seconds:.2f} | {ratios[0]:.2f} | {size / 1e6:.0f} | {ratios[1]:.2f} |", flush=True)
    print(f"\n{len(cases) - misses} of {len(cases)} are within a factor of {ALLOWED_RATIO}.")
    return 1 if misses else 0


if __name__ == "__main__":
    sys.exit(main())
