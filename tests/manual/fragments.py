"""Makes whole cases of the manual's fragments of JSON, and writes the data files that they name."""

from __future__ import annotations

import json
import math
import re
import struct
import wave
from pathlib import Path
from typing import Any

Json = dict[str, Any]

STRING_OR_COMMENT = re.compile(r'("(?:[^"\\]|\\.)*")|//.*')
STAGES = {"harmonic", "resonances", "gem", "sem"}
WALL_KEYS = {"wall", "impedance", "material", "porous"}

# The bodies stand clear of y = 0, for a ground.
TUBE: Json = {"type": "cylinder-array", "centres": [[0.3, 0.3]], "radius": 0.05}
TONE_IN_AIR: Json = {
    "medium": "air",
    "scatterers": [TUBE],
    "incident": {"type": "plane-wave", "direction": -1, "pressure": 1},
    "harmonic": {"frequency": 100, "fields": False},
    "probes": {"points": [[-3, 3]]},
    "tolerance": 1e-4,
}
SIGNAL_IN_AIR: Json = {
    "medium": "air",
    "scatterers": [TUBE],
    "gem": {"lowpass_frequency": 1000},
    "probes": {"points": [[0.5, 0]], "times": {"from": 0, "to": 0.02, "step": 1e-3}},
    "tolerance": 1e-3,
}
RING: Json = {"scatterers": [{"type": "split-ring", "radius": 1, "half_opening": 0.8}]}
RING_IN_AIR: Json = {"medium": "air", "scatterers": [{"type": "split-ring", "radius": 0.05, "half_opening": 0.15}]}
PULSE_ON_RING: Json = RING | {
    "initial": {"potential": "exp(-((x + 5)^2 + y^2))"},
    "domain": {"x": [-9, -1], "y": [-4, 4]},
    "resonances": {"real": [0, 6], "imag": [-0.2, 0], "fields": False},
    "gem": {},
    "probes": {"points": [[0, 0]], "times": [0, 5, 10]},
    "tolerance": 1e-2,
}


def parse(code: str) -> Json:
    """An object, or members of one. Comments are dropped."""
    text = STRING_OR_COMMENT.sub(lambda match: match[1] or "", code).strip()
    return json.loads(text if text.startswith("{") else f"{{{text}}}")


def plugin_kinds(listing: str) -> dict[str, str]:
    """From the output of `gemsem plugins`: for each type, the heading under which it stands."""
    kinds = {}
    heading = ""
    for line in listing.splitlines():
        if line.startswith("  "):
            kinds[line.split()[0]] = heading
        else:
            heading = line
    return kinds


def whole_case(fragment: Json, kinds: dict[str, str]) -> Json:
    keys = set(fragment)
    kind = kinds.get(fragment.get("type", ""))
    if "scatterers" in keys and keys & STAGES:
        return fragment
    if kind == "scatterers":
        return TONE_IN_AIR | {"scatterers": [fragment]}
    if kind in ("space quadratures", "frequency quadratures"):
        return PULSE_ON_RING | {"gem": {kind.replace(" quadratures", "_quadrature"): fragment}}
    if keys <= WALL_KEYS:
        return TONE_IN_AIR | {"scatterers": [TUBE | fragment]}
    if keys == {"ground"}:
        return TONE_IN_AIR | fragment
    if keys == {"incident"}:
        return SIGNAL_IN_AIR | fragment
    if keys == {"pressure"}:
        return SIGNAL_IN_AIR | {"incident": {"type": "plane-wave"} | fragment}
    if keys == {"gem"}:
        return PULSE_ON_RING | fragment
    if keys == {"resonances"}:
        window = fragment["resonances"] | {"fields": False}
        return (RING_IN_AIR if "frequency" in window else RING) | {"resonances": window}
    raise ValueError(f"{Path(__file__).name} has no base case for a fragment with the keys {sorted(keys)}")


def write_data_files(folder: Path) -> None:
    rate = 48_000
    click = [math.exp(-(((n / rate - 5e-3) / 5e-4) ** 2)) for n in range(480)]
    with wave.open(str(folder / "click.wav"), "wb") as sound:
        sound.setparams((1, 2, rate, len(click), "NONE", ""))
        sound.writeframes(struct.pack(f"<{len(click)}h", *(round(30_000 * value) for value in click)))
    rows = [f"{n / rate},0,{value / 20}\n" for n, value in enumerate(click)]
    (folder / "scope.csv").write_text("Time (s),CH1 (V),CH2 (V)\n" + "".join(rows))
    (folder / "posts.csv").write_text("x (mm),y (mm),r (mm)\n0,0,20\n100,0,30\n")
    (folder / "naca0012.dat").write_text("NACA 0012\n" + "".join(f"{x:.6f} {y:.6f}\n" for x, y in aerofoil(20)))


def aerofoil(steps: int) -> list[tuple[float, float]]:
    """NACA 0012 with a sharp trailing edge, from that edge over the upper surface and back."""
    points = []
    for n in range(2 * steps + 1):
        x = (1 + math.cos(math.pi * n / steps)) / 2
        height = 0.6 * (0.2969 * math.sqrt(x) - 0.126 * x - 0.3516 * x**2 + 0.2843 * x**3 - 0.1036 * x**4)
        points.append((x, height if n <= steps else -height))
    return points
