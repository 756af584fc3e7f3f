"""Small cases, and ways to run the program beside the package."""

import csv
import json
import subprocess
import sys
from pathlib import Path

import numpy as np
from scipy.special import h1vp, hankel1, jvp

SOURCE = Path(__file__).resolve().parents[2]

DISC = {
    "parameters": {"size": 0.5},
    "scatterers": [{"type": "cylinder-array", "centres": [[0, 0]], "radius": "size"}],
    "incident": {"type": "plane-wave", "direction": 0},
    "harmonic": {"omega": [1, 2, 3], "far_field": [0, 1], "fields": False},
    "probes": {"points": [[2, 0], [-1, 1]]},
}

RING = {
    "parameters": {"gap": 0.5},
    "scatterers": [{"type": "split-ring", "radius": 1, "half_opening": "gap"}],
    "resonances": {"real": [0.2, 1.2], "imag": [-0.9, 0], "fields": False},
}

PULSE = {
    "scatterers": [{"type": "cylinder-array", "centres": [[0, 0]], "radius": 0.5}],
    "incident": {"type": "plane-wave", "direction": 0, "signal": "exp(-(t - 8)^2)"},
    "tolerance": 1e-4,
    "gem": {},
    "probes": {"points": [[-1, 0], [1, 1]], "times": [6, 7, 8, 9, 12]},
}

HUMP = {
    "scatterers": [{"type": "cylinder-array", "centres": [[0, 0]], "radius": 0.5}],
    "initial": {"potential": "exp(-((x + 5)^2 + 2*(y - 0.5)^2))"},
    "domain": {"x": [-9, -1], "y": [-3, 4]},
    "tolerance": 1e-3,
    "gem": {},
    "probes": {"points": [[-4, 1], [-1, 0]], "times": [0, 2, 4]},
}


def hard_disc(radius, k, x, y):
    """The total field of a plane wave along x, by its series."""
    n = np.arange(-20, 21)
    r, theta = np.hypot(x, y), np.arctan2(y, x)
    terms = 1j**n * jvp(n, k * radius) / h1vp(n, k * radius) * hankel1(n, k * r) * np.exp(1j * n * theta)
    return np.exp(1j * k * x) - terms.sum()


def python(*arguments, **options):
    done = subprocess.run(
        [sys.executable, *map(str, arguments)], capture_output=True, text=True, timeout=600, **options
    )
    assert done.returncode == 0, done.stderr
    return done


def run_program(case, folder):
    file = folder / "given.json"
    file.write_text(json.dumps(case))
    python("-m", "gemsem", "run", file, "--out", folder / "out", "--threads", 1, "--no-report")
    return folder / "out"


def column(file, name):
    with file.open(newline="") as stream:
        return np.array([float(row[name] or "nan") for row in csv.DictReader(stream)])
