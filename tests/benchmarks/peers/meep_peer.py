"""Pulses on hard cylinders in Meep, by finite differences in time. Debian's python3-meep runs on one core.

The magnetic field Bz between perfect conductors obeys the scalar wave equation with hard walls. Only the stepping is
timed. The walls are staircases, so the error falls slowly with the pixel, and no resolution reaches a case's tolerance.
"""

import itertools
import math
from collections.abc import Callable, Iterable

import meep
from exchange import Task, serve

Point = tuple[float, float]


def hard_cylinders(radius: float, centres: Iterable[Point]) -> list[meep.Cylinder]:
    return [meep.Cylinder(radius, center=meep.Vector3(*centre), material=meep.metal) for centre in centres]


def field_after(simulation: meep.Simulation, steps: int, probes: list[Point]) -> list[float]:
    while simulation.fields.t < steps:
        simulation.fields.step()
    return [simulation.get_field_point(meep.Bz, meep.Vector3(*probe)).real for probe in probes]


def trace(task: Task, simulation: meep.Simulation, initial: Callable[[meep.Vector3], float]) -> None:
    simulation.init_sim()
    simulation.initialize_field(meep.Bz, initial)
    probes = task.case["probes"]["points"]
    rows = []
    with task.timed():
        for t in task.times:
            # The magnetic field lags by half a step, so two steps are averaged.
            steps = round(t / simulation.fields.dt)
            before = field_after(simulation, steps, probes)
            after = field_after(simulation, steps + 1, probes)
            rows += [("gem", t, *probe, (a + b) / 2) for probe, a, b in zip(probes, before, after, strict=True)]
    task.write("probes.csv", "method,t,x,y,potential", rows)


def four_cylinders(task: Task) -> None:
    """This is the yardstick, so its settings must not change."""
    simulation = meep.Simulation(
        resolution=80,
        cell_size=meep.Vector3(8, 6),
        geometry_center=meep.Vector3(-0.75, 0),
        boundary_layers=[meep.PML(1)],
        symmetries=[meep.Mirror(meep.Y, phase=-1)],
        geometry=hard_cylinders(0.33, itertools.product((-0.5, 0.5), repeat=2)),
    )
    trace(task, simulation, lambda p: math.exp(-10 * ((p.x + 2.25) ** 2 + p.y**2)))


def lattice(task: Task) -> None:
    """The pulse is off the lattice's axis, so there is no symmetry to use."""
    simulation = meep.Simulation(
        resolution=25,
        cell_size=meep.Vector3(25, 17),
        geometry_center=meep.Vector3(1.5, 0.5),
        boundary_layers=[meep.PML(2)],
        geometry=hard_cylinders(0.3, ((i, j - 4.5) for i, j in itertools.product(range(10), repeat=2))),
    )
    trace(task, simulation, lambda p: math.exp(-0.8 * ((p.x + 4.8) ** 2 + (p.y - 0.3) ** 2)))


if __name__ == "__main__":
    meep.verbosity(0)
    serve({"cylinders-pulse": four_cylinders, "array-100-pulse": lattice})
