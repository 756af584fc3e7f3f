#!/usr/bin/env python3
"""Time the outline body: against the smooth curve's own solver, as the frequency rises, and on hard shapes.

The machine should be otherwise idle. Fails if a run misses its tolerance, or if the two solvers disagree.
"""

import math
import sys

from accuracy import read_roots, root_error
from runs import Bench, Json, argument_parser, open_bench


def harmonic(vertices: list[list[float]], omega: float, tolerance: float) -> Json:
    return {
        "scatterers": [{"type": "polygon", "vertices": vertices}],
        "incident": {"type": "plane-wave", "direction": 0.4},
        "harmonic": {"omega": omega, "fields": False},
        "probes": {"points": [[2, 0]]},
        "tolerance": tolerance,
    }


def resonances(scatterer: Json, real: list[float], depth: float) -> Json:
    stage = {"real": real, "imag": [-depth, 0], "fields": False}
    return {"scatterers": [scatterer], "resonances": stage, "tolerance": 1e-7}


def around(radii: list[float], squeeze: float = 1) -> list[list[float]]:
    step = 2 * math.pi / len(radii)
    return [[r * math.cos(j * step), squeeze * r * math.sin(j * step)] for j, r in enumerate(radii)]


def compare_solvers(bench: Bench) -> None:
    curve = {"type": "curve", "x": "cos(s)", "y": "sin(s)"}
    polygon = {"type": "polygon", "vertices": [[1, 0], [-1, 0]], "bulges": [1, 1]}
    nodes, panels = (bench.solve(resonances(circle, [0, 6], 1.5)) for circle in (curve, polygon))
    if root_error(read_roots(nodes.out / "resonances.csv"), read_roots(panels.out / "resonances.csv")) > 2e-7:
        sys.exit("the two solvers disagree")
    print(f"A circle's resonances: panels take {panels.seconds / nodes.seconds:.1f} times as long as equal steps")


def time_shapes(bench: Bench) -> None:
    low, high = (bench.solve(harmonic(around([1] * 4), omega, 1e-6)).seconds for omega in (20, 200))
    print(f"A square: kR = 200 takes {high:.1f} s, {high / low:.0f} times as long as kR = 20")
    half_tip = math.radians(5)
    star = around([1, math.sin(half_tip) / math.sin(half_tip + math.pi / 20)] * 20)
    print(f"A star of 40 vertices, to 1e-6: {bench.solve(harmonic(star, 10, 1e-6)).seconds:.1f} s")
    ellipse = around([1] * 200, 0.7)
    print(f"An ellipse of 200 vertices, to 1e-4: {bench.solve(harmonic(ellipse, 10, 1e-4)).seconds:.1f} s")


def time_arc(bench: Bench) -> None:
    angle = "(pi/400 + (2*pi - pi/200)*s)"
    arc = {"type": "screen", "x": f"cos{angle}", "y": f"sin{angle}", "wall": "soft"}
    found = bench.solve(resonances(arc, [499.906, 499.909], 0.0015))
    print(f"A soft arc: {read_roots(found.out / 'resonances.csv')} in {found.seconds:.0f} s")


def main() -> None:
    parser = argument_parser(__doc__, repeats=1)
    parser.add_argument("--arc", action="store_true", help="also find a soft arc's resonance near k = 500")
    arguments = parser.parse_args()
    with open_bench(arguments) as bench:
        compare_solvers(bench)
        time_shapes(bench)
        if arguments.arc:
            time_arc(bench)


if __name__ == "__main__":
    main()
