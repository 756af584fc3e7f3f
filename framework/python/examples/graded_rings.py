"""Grades the radii of a row of split rings so that the least sound of a band gets past it."""

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import minimize

import gemsem

RINGS = 4
SPACING = 1.1
BAND = np.linspace(1.2, 1.7, 6)


def transmitted(end_radii: NDArray[np.float64]) -> float:
    """The mean intensity behind the row, over that of the incident wave. The radii change linearly along it."""
    rings = [
        {"type": "split-ring", "radius": radius, "half_opening": 0.2, "orientation": "pi/2", "centre": [SPACING * i, 0]}
        for i, radius in enumerate(np.linspace(*end_radii, RINGS))
    ]
    case = {
        "scatterers": rings,
        "incident": {"type": "plane-wave", "direction": 0},
        "harmonic": {"omega": BAND, "fields": False},
        "probes": {"points": [[SPACING * RINGS, 0]]},
    }
    return float((abs(gemsem.run(case).harmonic.potential) ** 2).mean())


if __name__ == "__main__":
    uniform = np.array([0.3, 0.3])
    # Runs repeat bit for bit, so finite differences give a clean gradient.
    best = minimize(transmitted, uniform, bounds=[(0.15, 0.4)] * 2, options={"eps": 1e-5, "ftol": 1e-3})
    print(f"uniform row: intensity = {transmitted(uniform):.5f}")
    print(f"radii from {best.x[0]:.3f} to {best.x[1]:.3f}: intensity = {best.fun:.5f}")
