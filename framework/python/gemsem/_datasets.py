"""Result files as xarray Datasets.

Every column of a table becomes a variable of its own name, and a pair NAME_real, NAME_imag one complex variable. So
only the columns that label the rows are named here.
"""

import io
import threading
from collections.abc import Callable, Hashable, Iterable, Mapping
from typing import Any

import numpy as np
import xarray as xr
from numpy.typing import NDArray

from gemsem._errors import InputError
from gemsem._files import Files

Columns = dict[str, NDArray[Any]]

# Columns that label a dimension, and so are constant along all others.
LABELS = {"method": "method", "t": "t", "x": "probe", "y": "probe", "omega": "omega", "frequency": "omega",
          "angle": "angle", "body": "body"}  # fmt: skip
# The tables of the harmonic stage, and what each has a row for at one frequency.
HARMONIC_TABLES = {"harmonic.csv": "probe", "far_field.csv": "angle", "forces.csv": "body", "cross_sections.csv": None}
TEXT_COLUMNS = ("method", "folder", "status", "message")
INTEGER_COLUMNS = ("body", "multiplicity", "track", "run")

UNITS = {"rad": ("angle",), "dB": ("insertion_loss_db",)}
# Of the columns. The variables of fields.nc bring their own.
SI_UNITS = {
    "m": ("x", "y", "cross_section", "absorption"),
    "s": ("t",),
    "rad s-1": ("omega",),
    "Hz": ("frequency",),
    "m2 s-1": ("potential",),
    "Pa": ("pressure",),
    "m2.5 s-1": ("amplitude",),
    "N m-1": ("force_x", "force_y"),
}

netcdf_lock = threading.Lock()


def number_or_nan(cell: str) -> float:
    return float(cell or "nan")


def read_columns(content: bytes, skipped: range = range(0)) -> Columns:
    """With every number exactly as it was written."""
    header, _, rows = content.partition(b"\n")
    names = {place: name for place, name in enumerate(header.decode().split(",")) if place not in skipped}
    layout = np.dtype([(name, object if name in TEXT_COLUMNS else float) for name in names.values()])
    # NumPy's own parser is much the quicker, but takes no empty cell.
    has_gaps = b",," in rows or b",\n" in rows
    parsers: dict[int | str, Callable[[str], float]] = {
        place: number_or_nan for place, name in names.items() if has_gaps and name not in TEXT_COLUMNS
    }
    table = np.empty(0, layout)
    if rows:
        lines = io.TextIOWrapper(io.BytesIO(rows), encoding="utf-8", errors="replace")
        table = np.loadtxt(
            lines, layout, comments=None, delimiter=",", quotechar='"', converters=parsers, usecols=list(names), ndmin=1
        )
    kinds: dict[str, type] = dict.fromkeys(TEXT_COLUMNS, str) | dict.fromkeys(INTEGER_COLUMNS, int)
    return with_complex({name: table[name].astype(kinds.get(name, float)) for name in names.values()})


def complex_array(real: NDArray[Any], imag: NDArray[Any]) -> NDArray[np.complex128]:
    values = real.astype(np.complex128)
    values.imag = imag
    return values


def complex_stems(names: Iterable[Hashable]) -> list[str]:
    texts = [str(name) for name in names]
    stems = [name.removesuffix("_real") for name in texts if name.endswith("_real")]
    return [stem for stem in stems if f"{stem}_imag" in texts]


def with_complex(columns: Columns) -> Columns:
    joined = {
        stem: complex_array(columns.pop(f"{stem}_real"), columns.pop(f"{stem}_imag")) for stem in complex_stems(columns)
    }
    return joined | columns


def reshaped(columns: Columns, sizes: Mapping[str, int], file: str) -> dict[str, xr.Variable]:
    """The rows run through `sizes` with the last dimension fastest. One size may be -1."""
    variables = {}
    for name, column in columns.items():
        try:
            values = column.reshape(tuple(sizes.values()))
        except ValueError:
            raise InputError(f"{file} does not belong to the summary beside it. Run the case again.") from None
        if LABELS.get(name) in sizes:
            along = tuple(slice(None) if dimension == LABELS[name] else 0 for dimension in sizes)
            variables[name] = xr.Variable(LABELS[name], values[along])
        else:
            variables[name] = xr.Variable(tuple(sizes), values)
    return variables


def labelled(variables: Mapping[str, xr.Variable]) -> xr.Dataset:
    data = {name: variable for name, variable in variables.items() if name not in LABELS}
    return xr.Dataset(data, coords={name: variable for name, variable in variables.items() if name in LABELS})


def probes(files: Files) -> xr.Dataset | None:
    if (content := files.get("probes.csv")) is None:
        return None
    columns = read_columns(content)
    sizes = {"method": len(set(columns["method"])), "probe": len(files.json("geometry.json")["probes"]), "t": -1}
    return labelled(reshaped(columns, sizes, "probes.csv"))


def harmonic(files: Files) -> xr.Dataset | None:
    if "harmonic" not in files.summary:
        return None
    omega = np.array(files.summary["harmonic"]["omega"], dtype=float)
    variables = {"omega": xr.Variable("omega", omega)}
    for file, dimension in HARMONIC_TABLES.items():
        if (content := files.get(file)) is not None:
            sizes = {"omega": len(omega)} | ({dimension: -1} if dimension else {})
            variables |= reshaped(read_columns(content), sizes, file)
    return labelled(variables)


def resonances(files: Files) -> xr.Dataset | None:
    if (content := files.get("resonances.csv")) is None:
        return None
    columns = read_columns(content)
    numbers = np.arange(len(columns["omega"]))
    return xr.Dataset({name: ("resonance", column) for name, column in columns.items()}, coords={"resonance": numbers})


def fields(files: Files) -> xr.Dataset | None:
    if (content := files.get("fields.nc")) is None:
        return None
    import netCDF4

    with netcdf_lock:  # the library under it is not thread-safe
        store = xr.backends.NetCDF4DataStore(netCDF4.Dataset("fields.nc", memory=content))  # type: ignore[no-untyped-call]
        dataset = xr.load_dataset(store, decode_times=False, decode_timedelta=False)
    for stem in complex_stems(dataset.data_vars):
        real, imag = dataset[f"{stem}_real"], dataset[f"{stem}_imag"]
        attributes = real.attrs | {"long_name": real.attrs.get("long_name", stem).removesuffix(", real part")}
        name = f"{stem}_potential" if stem in ("mode", "harmonic") else stem
        dataset[name] = (real.dims, complex_array(real.values, imag.values), attributes)
        dataset = dataset.drop_vars([real.name, imag.name])
    return dataset


def add_units(data: xr.Dataset, is_si: bool) -> xr.Dataset:
    """A case that is not in SI has units of its own, which gemsem does not know."""
    for unit, names in (UNITS | SI_UNITS if is_si else UNITS).items():
        for name in names:
            if name in data.variables:
                data.variables[name].attrs.setdefault("units", unit)
    return data
