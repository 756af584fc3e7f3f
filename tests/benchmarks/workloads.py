"""The work that the benchmark gives gemsem, with the targets for it."""

import json
import random
from dataclasses import dataclass
from pathlib import Path

from runs import CASES, REFERENCE, Json


@dataclass(frozen=True)
class Work:
    name: str
    case: Path
    options: tuple[str, ...] = ()
    target: float | None = None  # in yardsticks

    @property
    def stated(self) -> Json:
        return dict(json.loads(self.case.read_text()))

    @property
    def reference(self) -> Path | None:
        """The folder of the values that the results must match."""
        return self.case.parent if self.case.name == "case.json" else None


def setting(changes: Json) -> tuple[str, ...]:
    return tuple(word for key, value in changes.items() for word in ("--set", f"{key}={json.dumps(value)}"))


def reference_case(name: str, target: float | None = None, folder: Path = REFERENCE) -> Work:
    return Work(f"`{name}`", folder / name / "case.json", target=target)


def snapshots(count: int, until: float, x: tuple[float, float], y: tuple[float, float], side: int) -> Json:
    return {"times": {"from": 0, "to": until, "count": count}, "x": x, "y": y, "spacing": (x[1] - x[0]) / (side - 1)}


PULSE = Work("`cylinders-pulse`, to 1e-8", REFERENCE / "cylinders-pulse/case.json", target=0.15)
RING_RESONANCES = Work("`ring-resonances`, 46 of them", REFERENCE / "ring-resonances/case.json", target=0.15)
# It has as many even frequencies as the paper's rule, which would need the resonances.
RING_BY_GEM = Work(
    "The paper's `ring-gaussian`, by the GEM alone",
    CASES / "paper/ring-gaussian.json",
    setting({"resonances": None, "sem": None, "gem.frequency_quadrature": {"type": "uniform", "points": 840}}),
    target=0.2,
)
PAPER = [Work(f"The paper's `{file.stem}`", file, target=0.4) for file in sorted(CASES.glob("paper/*.json"))]
SNAPSHOTS = Work("200 snapshots of 200 x 200 points", CASES / "benchmarks/cylinders-snapshots.json", target=0.7)
KITE = Work("The kite on 200 x 200 points", CASES / "benchmarks/kite-grid.json", target=1.5)
EVERYDAY = [PULSE, RING_RESONANCES, RING_BY_GEM, *PAPER, SNAPSHOTS, KITE]

CLIFFS = [Work(f"`{file.stem}`", file, target=3) for file in sorted(CASES.glob("benchmarks/cliff-*.json"))]

SMALL_LATTICE = reference_case("array-100-pulse", target=1)
LARGE_LATTICE = reference_case("array-1024-pulse", target=25, folder=CASES / "benchmarks")
RANDOM_ARRAY = reference_case("array-1000-random", target=10, folder=CASES / "benchmarks")
LARGE_LATTICE_SNAPSHOTS = Work(
    "`array-1024-pulse` with 100 snapshots of 300 x 300 points",
    LARGE_LATTICE.case,
    setting({"snapshots": snapshots(100, until=60, x=(-10, 40), y=(-25, 25), side=300)}),
)
ARRAY_RESONANCES = Work("`array-resonances`", CASES / "benchmarks/array-resonances.json")

THREADED = [PULSE, RING_RESONANCES, SNAPSHOTS, SMALL_LATTICE, RANDOM_ARRAY]


def noise_record(folder: Path, samples: int) -> Work:
    """Noise, low-passed at ka = 10, on the paper's four cylinders. The trace has a time for every ten samples."""
    step = 0.01
    noise = random.Random(1)
    signal = folder / "noise.csv"
    signal.write_text("t,value\n" + "".join(f"{i * step:.2f},{noise.gauss(0, 1):.6f}\n" for i in range(samples)))
    case = {
        "scatterers": PULSE.stated["scatterers"],
        "incident": {"type": "plane-wave", "direction": 0.3, "signal": {"file": signal.name}},
        "gem": {"lowpass_frequency": 3.3},
        "probes": {"points": [[0, 0], [2, 0.5]], "times": {"from": 0, "to": samples * step, "count": samples // 10}},
    }
    (folder / "record.json").write_text(json.dumps(case))
    return Work(f"A record of {samples:,} samples on four cylinders", folder / "record.json")
