#!/usr/bin/env python3
"""Time the outline body: against the smooth curve's own solver, as the frequency rises, and on hard shapes.

The machine should be otherwise idle. Fails if a run misses its tolerance, or if the two solvers disagree.
"""
import argparse
import csv
import json
import math
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parents[2]

Case = dict[str, Any]


@dataclass
class Run:
    seconds: float
    roots: list[complex]


def run(program: Path, problem: Case) -> Run:
    with tempfile.TemporaryDirectory() as folder:
        file, out = Path(folder) / "case.json", Path(folder) / "out"
        file.write_text(json.dumps(problem))
        start = time.perf_counter()
        command = [str(program), "run", str(file), "--out", str(out), "--no-report", "--quiet"]
        done = subprocess.run(command, capture_output=True, text=True, check=False)
        seconds = time.perf_counter() - start
        if done.returncode != 0:
            sys.exit(f"exit {done.returncode}\n{done.stderr}")
        table = out / "resonances.csv"
        rows = list(csv.DictReader(table.read_text().splitlines())) if table.exists() else []
    return Run(seconds, [complex(float(row["omega_real"]), float(row["omega_imag"])) for row in rows])


def harmonic(vertices: list[list[float]], omega: float, tolerance: float) -> Case:
    return {
        "scatterers": [{"type": "polygon", "vertices": vertices}],
        "incident": {"type": "plane-wave", "direction": 0.4},
        "harmonic": {"omega": omega, "fields": False},
        "probes": {"points": [[2, 0]]},
        "tolerance": tolerance,
    }


def resonances(scatterer: Case, real: list[float], depth: float) -> Case:
    stage = {"real": real, "imag": [-depth, 0], "fields": False}
    return {"scatterers": [scatterer], "resonances": stage, "tolerance": 1e-7}


def around(radii: list[float], squeeze: float = 1) -> list[list[float]]:
    step = 2 * math.pi / len(radii)
    return [[r * math.cos(j * step), squeeze * r * math.sin(j * step)] for j, r in enumerate(radii)]


def compare_solvers(program: Path) -> None:
    nodes = run(program, resonances({"type": "curve", "x": "cos(s)", "y": "sin(s)"}, [0, 6], 1.5))
    panels = run(program, resonances({"type": "polygon", "vertices": [[1, 0], [-1, 0]], "bulges": [1, 1]}, [0, 6], 1.5))
    if any(abs(a - b) > 1e-6 for a, b in zip(nodes.roots, panels.roots, strict=True)):
        sys.exit("the two solvers disagree")
    print(f"A circle's resonances: panels take {panels.seconds / nodes.seconds:.1f} times as long as equal steps")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--program", type=Path, default=ROOT / "build/bin/gemsem")
    parser.add_argument("--arc", action="store_true", help="also find a soft arc's resonance near k = 500")
    options = parser.parse_args()

    compare_solvers(options.program)
    low, high = (run(options.program, harmonic(around([1] * 4), omega, 1e-6)).seconds for omega in (20, 200))
    print(f"A square: kR = 200 takes {high:.1f} s, {high / low:.0f} times as long as kR = 20")
    half_tip = math.radians(5)
    star = around([1, math.sin(half_tip) / math.sin(half_tip + math.pi / 20)] * 20)
    print(f"A star of 40 vertices, to 1e-6: {run(options.program, harmonic(star, 10, 1e-6)).seconds:.1f} s")
    ellipse = around([1] * 200, 0.7)
    print(f"An ellipse of 200 vertices, to 1e-4: {run(options.program, harmonic(ellipse, 10, 1e-4)).seconds:.1f} s")
    if options.arc:
        angle = "(pi/400 + (2*pi - pi/200)*s)"
        arc = {"type": "screen", "x": f"cos{angle}", "y": f"sin{angle}", "wall": "soft"}
        found = run(options.program, resonances(arc, [499.906, 499.909], 0.0015))
        print(f"A soft arc: {found.roots} in {found.seconds:.0f} s")


if __name__ == "__main__":
    main()
