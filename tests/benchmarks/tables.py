"""The benchmark's tables: what each row compares, and how it is printed."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial

import workloads
from runs import measure
from timings import ACOUSTOTREAMS, MEEP, NGSOLVE, Peer, Timings, require_accuracy
from workloads import Work

# The targets that are not in yardsticks.
LEAD_OVER_PEERS = 5
ARRAY_MEGABYTES = 2000
SNAPSHOT_FACTOR = 2
PRODUCT_GROWTH = 15

Cells = list[str]


@dataclass(frozen=True)
class Row:
    name: str
    cells: Callable[[Timings], Cells]


@dataclass(frozen=True)
class Table:
    title: str
    headings: tuple[str, ...]
    rows: list[Row]


def figure(value: float) -> str:
    """Two significant digits, or a whole number."""
    return f"{value:.0f}" if value >= 9.95 else f"{value:#.2g}"


def error_text(error: float | None) -> str:
    return "" if error is None else f"{error:.0e}".replace("e-0", "e-")


def verdict(is_met: bool) -> str:
    return "yes" if is_met else "**no**"


def against_peer(peer: Peer, case: str, timings: Timings) -> Cells:
    """A peer that cannot reach the case's tolerance sets gemsem's: the power of ten below its own error."""
    theirs = timings.of_peer(peer, case)
    work = workloads.reference_case(case)
    tolerance = work.stated["tolerance"]
    if peer.meets_tolerances:
        require_accuracy(f"{peer.name} on {case}", theirs, tolerance)
    else:
        tolerance = 10.0 ** math.floor(math.log10(theirs.error or tolerance))
    # The peers draw no fields on a grid either.
    no_fields = {f"{stage}.fields": False for stage in ("harmonic", "resonances") if stage in work.stated}
    options = workloads.setting({"tolerance": tolerance, **no_fields})
    ours = timings.of_gemsem(replace(work, options=options), peer.threads)
    require_accuracy(case, ours, tolerance)
    lead = theirs.seconds / ours.seconds
    return [
        *(text for timing in (theirs, ours) for text in (figure(timing.seconds), error_text(timing.error))),
        figure(lead),
        verdict(lead >= LEAD_OVER_PEERS),
    ]


def against_target(work: Work, timings: Timings, most_megabytes: float = math.inf) -> Cells:
    timing = timings.of_gemsem(work)
    if work.reference:
        require_accuracy(work.name, timing, work.stated["tolerance"])
    yardsticks = timing.seconds / timings.yardstick
    measured = [figure(timing.seconds), f"{timing.megabytes:.0f}", error_text(timing.error), figure(yardsticks)]
    if work.target is None:
        return [*measured, "", ""]
    return [*measured, f"{work.target:.3g}", verdict(yardsticks <= work.target and timing.megabytes < most_megabytes)]


def array_snapshots(timings: Timings) -> Cells:
    """The target follows from the time without the snapshots."""
    target = SNAPSHOT_FACTOR * timings.of_gemsem(workloads.LARGE_LATTICE).seconds / timings.yardstick
    return against_target(replace(workloads.LARGE_LATTICE_SNAPSHOTS, target=target), timings, ARRAY_MEGABYTES)


def long_record(samples: int, timings: Timings) -> Cells:
    return against_target(workloads.noise_record(timings.bench.new_folder(), samples), timings)


def product_growth(k: complex, timings: Timings) -> Cells:
    program = timings.bench.build / "bin/coupling-benchmark"
    lines = measure([str(program), "random", str(k.real), str(k.imag), "1000", "10000"]).output.splitlines()
    headings, _, *rows = ([cell.strip() for cell in line.strip("|").split("|")] for line in lines)
    few, many = (dict(zip(headings, row, strict=True)) for row in rows)
    growth = float(many["Product, s"]) / float(few["Product, s"])
    return [
        *(f"{figure(1e3 * float(row['Product, s']))} ms, {row['Steps']} steps" for row in (few, many)),
        f"{growth:.1f}",
        str(PRODUCT_GROWTH),
        verdict(growth <= PRODUCT_GROWTH),
    ]


def thread_gain(work: Work, timings: Timings) -> Cells:
    one, two = (timings.of_gemsem(work, threads).seconds for threads in (1, 2))
    return [figure(one), f"{one / two:.1f}"]


def peer_row(peer: Peer, case: str) -> Row:
    return Row(f"{peer.name}, `{case}`", partial(against_peer, peer, case))


def target_rows(works: list[Work], most_megabytes: float = math.inf) -> list[Row]:
    return [Row(work.name, partial(against_target, work, most_megabytes=most_megabytes)) for work in works]


TARGET_HEADINGS = ("Work", "Seconds", "MB", "Error", "Yardsticks", "Target", "Met")

TABLES = [
    Table(
        "Peers",
        ("Peer and case", "Its seconds", "Its error", "Our seconds", "Our error", "Times as fast", "Five times"),
        [
            peer_row(MEEP, "cylinders-pulse"),
            peer_row(MEEP, "array-100-pulse"),
            peer_row(NGSOLVE, "outline-square"),
            peer_row(NGSOLVE, "outline-thick-ring-resonances"),
            peer_row(ACOUSTOTREAMS, "array-100-harmonic"),
        ],
    ),
    Table(
        "A few bodies",
        TARGET_HEADINGS,
        [
            *target_rows(workloads.EVERYDAY),
            *(Row(f"A record of {count:,} samples", partial(long_record, count)) for count in (30_000, 300_000)),
        ],
    ),
    Table("Extreme cases", TARGET_HEADINGS, target_rows(workloads.CLIFFS)),
    Table(
        "Arrays",
        TARGET_HEADINGS,
        [
            *target_rows([workloads.SMALL_LATTICE, workloads.RANDOM_ARRAY, workloads.LARGE_LATTICE], ARRAY_MEGABYTES),
            Row(workloads.LARGE_LATTICE_SNAPSHOTS.name, array_snapshots),
            *target_rows([workloads.ARRAY_RESONANCES]),
        ],
    ),
    Table(
        "One product of the coupling",
        ("Random cylinders", "1,000 bodies", "10,000 bodies", "Ratio", "Target", "Met"),
        [Row("k = 1", partial(product_growth, 1 + 0j)), Row("k = 4 + i", partial(product_growth, 4 + 1j))],
    ),
    Table(
        "Threads",
        ("Work", "Seconds on one", "Over those on two"),
        [Row(work.name, partial(thread_gain, work)) for work in workloads.THREADED],
    ),
]
