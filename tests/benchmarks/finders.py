#!/usr/bin/env python3
"""Compare the chains of root finders by matrix evaluations and time. The machine should be otherwise idle.

Fails if a count is unconfirmed, or if two chains disagree.
"""
import argparse
import csv
import json
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parents[2]
TOLERANCE = 1e-9
CHAINS = (("contour",), ("kowalczyk", "wolgamot"), ("kowalczyk",))

Case = dict[str, Any]


def case(scatterer: dict[str, Any], highest: float, depth: float) -> Case:
    return {"scatterers": [scatterer], "resonances": {"real": [0, highest], "imag": [-depth, 0]}, "tolerance": TOLERANCE}


def lattice(side: int, radius: float) -> dict[str, Any]:
    return {"type": "cylinder-array", "radius": radius, "centres": [[i, j] for i in range(side) for j in range(side)]}


CASES = {
    "The paper's ring": case({"type": "split-ring", "radius": 1, "half_opening": "pi/4"}, 15, 1),
    "A nearly closed ring": case({"type": "split-ring", "radius": 1, "half_opening": 0.05}, 8, 0.5),
    "The paper's four cylinders": case(lattice(2, 0.33), 20, 1),
    "3 x 3 cylinders": case(lattice(3, 0.35), 8, 0.6),
    "A slow disc": case({**lattice(1, 1), "material": {"speed": 0.4, "density": 1}}, 10, 0.3),
}


@dataclass
class Search:
    roots: list[complex]  # a multiple root is repeated
    complete: bool
    evaluations: int
    check_evaluations: int
    seconds: float


def search(program: Path, problem: Case, chain: tuple[str, ...]) -> Search:
    stage = {**problem["resonances"], "finders": [{"type": finder} for finder in chain]}
    with tempfile.TemporaryDirectory() as folder:
        file, out = Path(folder) / "case.json", Path(folder) / "out"
        file.write_text(json.dumps({**problem, "resonances": stage}))
        command = [str(program), "run", str(file), "--out", str(out), "--no-report", "--quiet"]
        done = subprocess.run(command, capture_output=True, text=True, check=False)
        if done.returncode not in (0, 3):
            sys.exit(f"{' + '.join(chain)}: exit {done.returncode}\n{done.stderr}")
        summary = json.loads((out / "summary.json").read_text())
        rows = list(csv.DictReader((out / "resonances.csv").read_text().splitlines()))
    roots = [
        complex(float(row["omega_real"]), float(row["omega_imag"]))
        for row in rows
        for _ in range(int(row["multiplicity"]))
    ]
    found = summary["resonances"]
    seconds = summary["timings"]["resonances"]
    return Search(roots, found["complete"], found["evaluations"], found["check_evaluations"], seconds)


def agree(one: Search, other: Search) -> bool:
    return len(one.roots) == len(other.roots) and all(
        min(abs(a - b) for b in other.roots) <= 2 * TOLERANCE * abs(a) for a in one.roots
    )


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--build", type=Path, default=ROOT / "build", help="the folder that holds bin/ and lib/")
    parser.add_argument("--repeats", type=int, default=3, help="the fastest counts")
    args = parser.parse_args()
    program = args.build / "bin/gemsem"
    print("| Case | Modes | " + " | ".join(", ".join(f"`{finder}`" for finder in chain) for chain in CHAINS) + " |")
    print("|---" * (2 + len(CHAINS)) + "|")
    failures = []
    for name, problem in CASES.items():
        searches = [
            min((search(program, problem, chain) for _ in range(args.repeats)), key=lambda found: found.seconds)
            for chain in CHAINS
        ]
        cells = (f"{found.evaluations} + {found.check_evaluations}, {found.seconds:.2f} s" for found in searches)
        print(f"| {name} | {len(searches[0].roots)} | {' | '.join(cells)} |", flush=True)
        if not all(found.complete and agree(found, searches[0]) for found in searches):
            failures.append(name)
    if failures:
        print(f"Unconfirmed, or the chains disagree: {', '.join(failures)}", file=sys.stderr)
    return 1 if failures else 0


if __name__ == "__main__":
    sys.exit(main())
