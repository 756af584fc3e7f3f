#!/usr/bin/env python3
"""Time a noisy, low-passed record of 30,000 samples and one ten times as long. Use an idle machine."""

import argparse
import random
import tempfile
from pathlib import Path

from speed import REFERENCE, ROOT, Bench, Case, load, run_meep

STEP = 0.01


def record_case(folder: Path, samples: int, with_bodies: bool) -> Case:
    """The filter ends at ka = 10 for the four cylinders. The trace has a time for every ten samples."""
    file = folder / f"noise-{samples}.csv"
    noise = random.Random(1)
    file.write_text("t,value\n" + "".join(f"{i * STEP:.2f},{noise.gauss(0, 1):.6f}\n" for i in range(samples)))
    return {
        "scatterers": load(REFERENCE / "cylinders-pulse/case.json")["scatterers"] if with_bodies else [],
        "incident": {"type": "plane-wave", "direction": 0.3, "signal": {"file": str(file)}},
        "gem": {"lowpass_frequency": 3.3},
        "probes": {"points": [[0, 0], [2, 0.5]], "times": {"from": 0, "to": samples * STEP, "count": samples // 10}},
    }


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--build", type=Path, default=ROOT / "build", help="the folder that holds bin/ and lib/")
    bench = Bench(parser.parse_args().build / "bin/gemsem", repeats=2)
    meep = run_meep(bench.repeats)
    print("| Record | Seconds | Yardsticks | MB |\n|---|---|---|---|")
    with tempfile.TemporaryDirectory() as folder:
        for with_bodies in (False, True):
            for samples in (30_000, 300_000):
                run = bench.run(record_case(Path(folder), samples, with_bodies))
                name = f"{samples:,} samples, {'four cylinders' if with_bodies else 'no bodies'}"
                ratio = f"{run.seconds / meep[1]:.2f}" if meep else ""
                print(f"| {name} | {run.seconds:.2f} | {ratio} | {run.megabytes:.0f} |", flush=True)


if __name__ == "__main__":
    main()
