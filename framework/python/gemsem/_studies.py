"""A study's Datasets, which have a dimension for each swept parameter."""

import math
from collections.abc import Callable

import numpy as np
import xarray as xr

from gemsem._datasets import Columns, read_columns
from gemsem._files import Files


def by_parameters(data: xr.Dataset, files: Files) -> xr.Dataset:
    """Replaces the dimension `run`. It stays if a value is repeated, for the runs then fill no grid."""
    values = np.array([run["values"] for run in files.summary["runs"]], dtype=float)
    taken = {*data.variables, *data.dims}
    names = [f"parameters.{name}" if name in taken else name for name in files.summary["sweep"]["parameters"]]
    data = data.reindex(run=np.arange(len(values)))
    data = data.assign_coords({name: ("run", column) for name, column in zip(names, values.T, strict=True)})
    if math.prod(len(set(column)) for column in values.T) != len(values):
        return data
    if len(names) == 1:
        return data.swap_dims(run=names[0]).drop_vars("run")
    return data.drop_vars("run").set_index(run=names).unstack("run").transpose(*names, ...)


def stacked(files: Files, read: Callable[[Files], xr.Dataset | None]) -> xr.Dataset | None:
    """One Dataset of each run, joined. What a run lacks is NaN."""
    parts = {
        number: part
        for number, run in enumerate(files.summary["runs"])
        if run["folder"] and (part := read(files.runs[run["folder"]])) is not None
    }
    if not parts:
        return None
    # Only dimensions with a coordinate can differ in length.
    indexed = [
        part.assign_coords({name: np.arange(size) for name, size in part.sizes.items() if name not in part.coords})
        for part in parts.values()
    ]
    joined = xr.concat(indexed, "run", data_vars="all", coords="different", compat="equals", join="outer")
    return by_parameters(joined.assign_coords(run=list(parts)), files)


def without_parameters(content: bytes, first: int, files: Files) -> Columns:
    """A table's other columns, if the parameters start at column `first`."""
    return read_columns(content, skipped=range(first, first + len(files.summary["sweep"]["parameters"])))


def sweep(files: Files) -> xr.Dataset | None:
    if (content := files.get("sweep.csv")) is None:
        return None
    columns = without_parameters(content, 0, files)
    numbers = np.arange(len(columns["status"]))
    return by_parameters(xr.Dataset({name: ("run", each) for name, each in columns.items()}, {"run": numbers}), files)


def tracks(files: Files) -> xr.Dataset | None:
    if (content := files.get("tracks.csv")) is None:
        return None
    columns = without_parameters(content, 1, files)
    del columns["folder"]
    rows = xr.Dataset({name: ("row", each) for name, each in columns.items()})
    return by_parameters(rows.set_index(row=["run", "track"]).unstack("row"), files)
