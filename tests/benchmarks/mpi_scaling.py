#!/usr/bin/env python3
"""Time a sweep and two GEM runs on one and on two one-thread ranks, and project to many.

The ranks stay on this machine, and use shared memory and loopback only. The machine should be otherwise idle.
"""

import json
import os
import shutil
import sys
from functools import partial
from pathlib import Path

from runs import ROOT, Solved, argument_parser, fastest, measure, open_bench, table_head, table_row

WANTED_SPEED_UP = 1.7
PROJECTED_RANKS = 100
NETWORK_BYTES_PER_SECOND = 1e9
ORDINARY_USER = 65534
LOCAL_ONLY = {"OMPI_MCA_pml": "ob1", "OMPI_MCA_btl": "self,vader", "OMPI_MCA_oob_tcp_if_include": "lo"}

CASES = {"Ring study, 50 runs": "sweep.json", "GEM, 16 cylinders": "gem.json", "GEM, 49 cylinders": "lattice.json"}
GEM_CASE = {
    "scatterers": [
        {"type": "cylinder-array", "radius": 0.3, "centres": [[2 + i, j - 1.5] for i in range(4) for j in range(4)]}
    ],
    "initial": {"potential": "exp(-4*((x + 1)^2 + y^2))"},
    "domain": {"x": [-3.2, 1.2], "y": [-2.2, 2.2]},
    "gem": {"omega_max": 12, "frequency_quadrature": {"type": "uniform", "points": 2000}},
    "probes": {"points": [[0, 0], [7, 0]], "times": {"from": 0, "to": 20, "step": 0.1}},
}


def run(case: Path, ranks: int, scratch: Path) -> Solved:
    out = scratch / "out"
    shutil.rmtree(out, ignore_errors=True)
    command = ["mpirun", "--oversubscribe", "--bind-to", "none", "-n", str(ranks)] if ranks > 1 else []
    command += [str(scratch / "bin/gemsem"), "run", str(case), "--out", str(out), "--threads", "1", "--no-report"]
    if os.geteuid() == 0:  # mpirun will not run as root
        command = ["setpriv", f"--reuid={ORDINARY_USER}", f"--regid={ORDINARY_USER}", "--clear-groups", *command]
    environment = {**os.environ, **LOCAL_ONLY, "LD_LIBRARY_PATH": str(scratch / "lib"), "HOME": str(scratch)}
    done = measure(command, cwd=scratch, env=environment)
    return Solved(**vars(done), out=out, summary=json.loads((out / "summary.json").read_text()))


def scaling_cells(one: Solved, two: Solved) -> list[str]:
    work, shared_work = one.summary["timings"]["total"], two.summary["timings"]["total"]
    serial = min(1.0, max(0.0, 2 * shared_work / work - 1))  # Karp and Flatt, for two ranks
    start_up = two.seconds - shared_work
    traffic = two.summary["mpi"]
    busy_ranks = min(PROJECTED_RANKS, two.summary.get("sweep", {}).get("runs", PROJECTED_RANKS))
    projected = start_up + work * (serial + (1 - serial) / busy_ranks) + traffic["bytes"] / NETWORK_BYTES_PER_SECOND
    return [
        f"{one.seconds:.2f} s",
        f"{two.seconds:.2f} s",
        f"{one.seconds / two.seconds:.2f}",
        f"{start_up:.2f} s",
        f"{100 * serial:.1f}%",
        f"{traffic['bytes'] / 1e6:.3g} MB in {traffic['exchanges']} exchanges",
        f"{projected:.2f} s, {one.seconds / projected:.0f} times as fast",
    ]


def main() -> int:
    arguments = argument_parser(__doc__).parse_args()
    projection = f"{PROJECTED_RANKS} ranks, projected"
    print(table_head("Case", "1 rank", "2 ranks", "Speed-up", "Start-up", "Serial share", "Traffic", projection))
    speed_ups = []
    with open_bench(arguments) as bench:
        scratch = bench.scratch
        for part in ("bin", "lib"):
            shutil.copytree(bench.build / part, scratch / part)
        shutil.copy(ROOT / "cases/examples/ring-opening-study.json", scratch / "sweep.json")
        (scratch / "gem.json").write_text(json.dumps(GEM_CASE))
        lattice = json.loads((ROOT / "cases/benchmarks/lattice-pulse.json").read_text())
        (scratch / "lattice.json").write_text(json.dumps({**lattice, "parameters": {"n": 7}}))
        if os.geteuid() == 0:
            for path in (scratch, *scratch.rglob("*")):
                os.chown(path, ORDINARY_USER, ORDINARY_USER)
        for name, case in CASES.items():
            one, two = (fastest(partial(run, scratch / case, ranks, scratch), bench.repeats) for ranks in (1, 2))
            print(table_row(name, *scaling_cells(one, two)), flush=True)
            speed_ups.append(one.seconds / two.seconds)
    if min(speed_ups) < WANTED_SPEED_UP:
        print(f"Two ranks should be at least {WANTED_SPEED_UP} times as fast as one.", file=sys.stderr)
        return 1
    return 0


if __name__ == "__main__":
    sys.exit(main())
