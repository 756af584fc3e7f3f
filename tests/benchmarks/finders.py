#!/usr/bin/env python3
"""Compare the chains of root finders by matrix evaluations and time. The machine should be otherwise idle.

Fails if a count is unconfirmed, or if two chains disagree.
"""

import sys
from dataclasses import dataclass

from accuracy import read_roots, root_error
from runs import Bench, Json, argument_parser, open_bench, table_head, table_row

TOLERANCE = 1e-9
CHAINS = (("contour",), ("kowalczyk", "wolgamot"), ("kowalczyk",))


def case(scatterer: Json, highest: float, depth: float) -> Json:
    window = {"real": [0, highest], "imag": [-depth, 0]}
    return {"scatterers": [scatterer], "resonances": window, "tolerance": TOLERANCE}


def lattice(side: int, radius: float) -> Json:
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


def search(bench: Bench, problem: Json, chain: tuple[str, ...]) -> Search:
    stage = {**problem["resonances"], "finders": [{"type": finder} for finder in chain]}
    run = bench.solve({**problem, "resonances": stage}, statuses=(0, 3))
    found = run.summary["resonances"]
    roots = read_roots(run.out / "resonances.csv")
    seconds = run.summary["timings"]["resonances"]
    return Search(roots, found["complete"], found["evaluations"], found["check_evaluations"], seconds)


def agree(one: Search, other: Search) -> bool:
    return len(one.roots) == len(other.roots) and root_error(one.roots, other.roots) <= 2 * TOLERANCE


def main() -> int:
    arguments = argument_parser(__doc__).parse_args()
    print(table_head("Case", "Modes", *(", ".join(f"`{finder}`" for finder in chain) for chain in CHAINS)))
    failures = []
    with open_bench(arguments) as bench:
        for name, problem in CASES.items():
            searches = [search(bench, problem, chain) for chain in CHAINS]
            cells = (f"{found.evaluations} + {found.check_evaluations}, {found.seconds:.2f} s" for found in searches)
            print(table_row(name, len(searches[0].roots), *cells), flush=True)
            if not all(found.complete and agree(found, searches[0]) for found in searches):
                failures.append(name)
    if failures:
        print(f"Unconfirmed, or the chains disagree: {', '.join(failures)}", file=sys.stderr)
    return 1 if failures else 0


if __name__ == "__main__":
    sys.exit(main())
