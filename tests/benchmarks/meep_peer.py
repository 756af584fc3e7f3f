#!/usr/bin/python3
"""The case `cylinders-pulse` in Meep (finite differences in time; Debian's python3-meep). Prints one JSON line.

Hz between perfect conductors obeys the scalar wave equation with hard walls. The run uses the mirror symmetry.
"""

import csv
import itertools
import json
import math
import sys
import time
from pathlib import Path

import meep

EXPECTED = Path(__file__).resolve().parents[1] / "reference/cylinders-pulse/probes.csv"


def start(pixels: int) -> meep.Simulation:
    meep.verbosity(0)
    simulation = meep.Simulation(
        resolution=pixels,
        cell_size=meep.Vector3(8, 6),
        geometry_center=meep.Vector3(-0.75, 0),
        boundary_layers=[meep.PML(1)],
        symmetries=[meep.Mirror(meep.Y, phase=-1)],
        geometry=[
            meep.Cylinder(0.33, center=meep.Vector3(*centre), material=meep.metal)
            for centre in itertools.product((-0.5, 0.5), repeat=2)
        ],
    )
    simulation.init_sim()
    simulation.initialize_field(meep.Bz, lambda p: math.exp(-10 * ((p.x + 2.25) ** 2 + p.y**2)))
    return simulation


def field_after(simulation: meep.Simulation, steps: int, rows: list[dict[str, str]]) -> list[float]:
    while simulation.fields.t < steps:
        simulation.fields.step()
    return [simulation.get_field_point(meep.Bz, meep.Vector3(float(r["x"]), float(r["y"]))).real for r in rows]


def main() -> None:
    simulation = start(int(sys.argv[1]))
    table = sorted(csv.DictReader(EXPECTED.read_text().splitlines()), key=lambda row: float(row["t"]))
    began, error = time.perf_counter(), 0.0
    for t, group in itertools.groupby(table, key=lambda row: float(row["t"])):
        rows, steps = list(group), round(t / simulation.fields.dt)
        # The magnetic field lags by half a step.
        halves = zip(field_after(simulation, steps, rows), field_after(simulation, steps + 1, rows), strict=True)
        error = max(
            error, *(abs(sum(pair) / 2 - float(row["potential"])) for row, pair in zip(rows, halves, strict=True))
        )
    print(json.dumps({"stepping": time.perf_counter() - began, "error": error}))


if __name__ == "__main__":
    main()
