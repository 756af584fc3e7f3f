"""The error of a program's result tables, against the reference values of a case."""

import csv
import math
from pathlib import Path

Row = dict[str, str]
PLACE_COLUMNS = ("t", "omega", "angle", "x", "y")


def read_table(file: Path) -> list[Row]:
    return list(csv.DictReader(file.read_text().splitlines()))


def read_roots(file: Path) -> list[complex]:
    """A multiple root is repeated."""
    return [
        complex(float(row["omega_real"]), float(row["omega_imag"]))
        for row in read_table(file)
        for _ in range(int(row["multiplicity"]))
    ]


def worst(errors: list[float]) -> float:
    return max(error if math.isfinite(error) else math.inf for error in errors)


def root_error(expected: list[complex], found: list[complex]) -> float:
    """Relative, to the nearest root that was found. Too few roots have an infinite error."""
    if len(found) < len(expected):
        return math.inf
    return worst([min(abs(root / wanted - 1) for root in found) for wanted in expected])


def field_error(expected: list[Row], found: list[Row]) -> float:
    def place(row: Row) -> tuple[float, ...]:
        return tuple(round(float(row[column]), 9) for column in PLACE_COLUMNS if column in row)

    by_place = {place(row): row for row in found}
    columns = [column for column in expected[0] if column not in ("method", *PLACE_COLUMNS)]
    return worst([abs(float(by_place[place(row)][c]) - float(row[c])) for row in expected for c in columns])


def largest_error(reference: Path, out: Path) -> float:
    """Over all the tables in the folder `reference`."""
    return max(
        root_error(read_roots(file), read_roots(out / file.name))
        if file.name == "resonances.csv"
        else field_error(read_table(file), read_table(out / file.name))
        for file in reference.glob("*.csv")
    )
