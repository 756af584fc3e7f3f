#!/usr/bin/env python3
"""Run gemsem and Meep side by side, and print whole-process time, peak memory and error. Use an idle machine.

The yardstick is the time that Meep spends stepping `cylinders-pulse` at 80 pixels per unit, without its start-up.
"""
import argparse
import csv
import json
import os
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parents[2]
REFERENCE = ROOT / "tests/reference"
PAPER = ROOT / "cases/paper"
Case = dict[str, Any]


@dataclass
class Measured:
    seconds: float
    megabytes: float
    output: str = ""
    error: float | None = None


def measure(command: list[str]) -> Measured:
    start = time.perf_counter()
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True) as process:
        output = process.stdout.read() if process.stdout else ""
        _, status, usage = os.wait4(process.pid, 0)
    if status:
        raise RuntimeError(f"{' '.join(command)} failed:\n{output}")
    return Measured(time.perf_counter() - start, usage.ru_maxrss / 1024, output)


def load(file: Path, without: tuple[str, ...] = (), **changes: Any) -> Case:
    return {key: value for key, value in {**json.loads(file.read_text()), **changes}.items() if key not in without}


def potentials(file: Path) -> dict[tuple[float, ...], float]:
    rows = csv.DictReader(file.read_text().splitlines())
    return {tuple(float(row[key]) for key in "txy"): float(row["potential"]) for row in rows}


@dataclass
class Bench:
    program: Path
    repeats: int

    def run(self, case: Case, *options: str, expected: Path | None = None, report: bool = False) -> Measured:
        """The fastest of a few runs; one, if it is long."""
        runs: list[Measured] = []
        while len(runs) < self.repeats and sum(run.seconds for run in runs) < 10:
            with tempfile.TemporaryDirectory() as folder:
                file, out = Path(folder) / "case.json", Path(folder) / "out"
                file.write_text(json.dumps(case))
                flags = [*options, "--quiet"] + ([] if report else ["--no-report"])
                runs.append(measure([str(self.program), "run", str(file), "--out", str(out), *flags]))
                runs[-1].error = json.loads((out / "summary.json").read_text()).get("gem", {}).get("initial_error")
                if expected:
                    found = potentials(out / "probes.csv")
                    runs[-1].error = max(abs(found[place] - value) for place, value in potentials(expected).items())
        return min(runs, key=lambda run: run.seconds)


def run_meep(repeats: int) -> tuple[Measured, float] | None:
    try:
        runs = [measure(["/usr/bin/python3", str(Path(__file__).with_name("meep_peer.py")), "80"]) for _ in range(repeats)]
    except (RuntimeError, OSError) as failure:
        print(f"Meep did not run, so there is no yardstick; install python3-meep.\n{failure}", file=sys.stderr)
        return None
    best = min(runs, key=lambda run: run.seconds)
    result = json.loads(next(line for line in best.output.splitlines() if line.startswith("{")))
    best.error = result["error"]
    return best, result["stepping"]


def snapshots(count: int, side: int) -> Case:
    grid = {"times": {"from": 0, "to": 10, "count": count}, "x": [-3, 3], "y": [-3, 3], "spacing": 6 / (side - 1)}
    return load(REFERENCE / "cylinders-pulse/case.json", ("probes",), snapshots=grid, tolerance=1e-6)


def frequencies(count: int) -> Case:
    gem = {"frequency_quadrature": {"type": "uniform", "points": count}}
    return load(REFERENCE / "cylinders-pulse/case.json", ("tolerance",), gem=gem)


def lattice(side: int) -> Case:
    return load(ROOT / "cases/benchmarks/lattice-pulse.json", parameters={"n": side})


def print_times(bench: Bench, sides: list[int]) -> None:
    meep = run_meep(bench.repeats)

    def row(name: str, run: Measured) -> None:
        ratio = f"{run.seconds / meep[1]:.2f}" if meep else ""
        error = "" if run.error is None else f"{run.error:.1e}"
        print(f"| {name} | {run.seconds:.2f} | {ratio} | {run.megabytes:.0f} | {error} |", flush=True)

    print("| Work | Seconds | Yardsticks | MB | Error |\n|---|---|---|---|---|")
    if meep:
        row(f"Meep, `cylinders-pulse` ({meep[1]:.2f} s of it stepping)", meep[0])
    pulse = REFERENCE / "cylinders-pulse"
    row("`cylinders-pulse` to 1e-8", bench.run(load(pulse / "case.json"), expected=pulse / "probes.csv"))
    row("The ring's 46 resonances", bench.run(load(REFERENCE / "ring-resonances/case.json")))
    for file in sorted(PAPER.glob("*.json"), reverse=True):
        row(f"Paper, `{file.stem}`", bench.run(load(file)))
    for name in ("ring-gaussian", "cylinders-gaussian"):
        # As many even frequencies as the paper's rule has, so that no resonance is needed.
        case = load(PAPER / f"{name}.json", ("resonances", "sem"))
        case["gem"]["frequency_quadrature"] = {"type": "uniform", "points": 840 if "ring" in name else 520}
        row(f"`{name}`, GEM alone", bench.run(case))
    row("`ring-gaussian` with figures and report", bench.run(load(PAPER / "ring-gaussian.json"), report=True))
    row("200 snapshots of 200 x 200 points", bench.run(snapshots(200, 200)))
    row("The kite on 200 x 200 points", bench.run(load(ROOT / "cases/benchmarks/kite-grid.json")))
    for side in sides:
        row(f"A pulse on {side} x {side} cylinders", bench.run(lattice(side)))


def print_ratios(bench: Bench) -> None:
    print("\n| Change | Ratio of times |\n|---|---|")
    for name, small, large in (
        ("Ten times the points", snapshots(20, 200), snapshots(20, 632)),
        ("Ten times the snapshots", snapshots(50, 200), snapshots(500, 200)),
        ("Ten times the frequencies", frequencies(1000), frequencies(10000)),
    ):
        print(f"| {name} | {bench.run(large).seconds / bench.run(small).seconds:.1f} |", flush=True)
    for name, case in (
        ("`cylinders-pulse`", load(REFERENCE / "cylinders-pulse/case.json")),
        ("`ring-gaussian`", load(PAPER / "ring-gaussian.json")),
        ("200 snapshots", snapshots(200, 200)),
        ("5 x 5 cylinders", lattice(5)),
    ):
        one, two = (bench.run(case, "--threads", count).seconds for count in "12")
        print(f"| One thread over two, {name} | {one / two:.2f} |", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--build", type=Path, default=ROOT / "build", help="the folder that holds bin/ and lib/")
    parser.add_argument("--repeats", type=int, default=3, help="the fastest counts")
    parser.add_argument("--lattices", type=int, nargs="*", default=[3, 5, 7, 10], help="the cylinders on a side")
    args = parser.parse_args()
    bench = Bench(args.build / "bin/gemsem", args.repeats)
    print_times(bench, args.lattices)
    print_ratios(bench)


if __name__ == "__main__":
    main()
