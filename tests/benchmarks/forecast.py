#!/usr/bin/env python3
"""Compare what `gemsem check` foresees with the time and memory of real runs, on one thread and without the report.

The time is the processor's, so a busy machine does little harm. The exit status is 1 if any ratio is beyond three.
"""

import re
import sys
from pathlib import Path

from runs import CASES, REFERENCE, RunFailed, argument_parser, measure, open_bench, table_head, table_row

UNITS = {"s": 1.0, "min": 60.0, "h": 3600.0, "days": 86400.0, "kB": 1e-3, "MB": 1.0, "GB": 1e3}
ALLOWED_RATIO = 3


def foreseen_over(actual: float, report: str, quantity: str) -> float:
    """`actual` is in seconds or megabytes. A forecast of "under" some value is right for anything below that."""
    match = re.search(rf"^ *{quantity} +(about|under) ([\d.e+]+) (\w+)", report, re.MULTILINE)
    if not match:
        raise RunFailed(f"no {quantity} in:\n{report}")
    ratio = float(match[2]) * UNITS[match[3]] / actual
    return min(ratio, 1) if match[1] == "under" else ratio


def all_cases() -> list[Path]:
    return sorted(
        [*REFERENCE.glob("*/case.json"), *CASES.glob("benchmarks/*/case.json"), *CASES.glob("examples/*.json")]
    )


def main() -> int:
    parser = argument_parser(__doc__, repeats=1)
    parser.add_argument("cases", type=Path, nargs="*", help="default: the reference cases and the examples")
    arguments = parser.parse_args()
    cases = arguments.cases or all_cases()
    print(table_head("Case", "Seconds", "Foreseen over that", "MB", "Foreseen over that"))
    misses = 0
    with open_bench(arguments) as bench:
        for case in cases:
            report = measure([str(bench.program), "check", str(case), "--threads", "1"]).output
            run = bench.solve(case, "--threads", "1", statuses=(0, 3))
            time_ratio = foreseen_over(run.processor_seconds, report, "time")
            memory_ratio = foreseen_over(run.megabytes, report, "memory")
            misses += not all(1 / ALLOWED_RATIO <= ratio <= ALLOWED_RATIO for ratio in (time_ratio, memory_ratio))
            name = case.parent.name if case.name == "case.json" else case.stem
            cells = f"{run.processor_seconds:.2f}", f"{time_ratio:.2f}", f"{run.megabytes:.0f}", f"{memory_ratio:.2f}"
            print(table_row(name, *cells), flush=True)
    print(f"\n{len(cases) - misses} of {len(cases)} are within a factor of {ALLOWED_RATIO}.")
    return 1 if misses else 0


if __name__ == "__main__":
    sys.exit(main())
