"""Turns a case with arrays and functions into the JSON that the library reads, which does all the checking.

An array of samples becomes a data file, and any other array a list. A function becomes a text, which the library is
told to look up where it would compile a formula.
"""

import inspect
import json
import math
import os
import re
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from gemsem import _core
from gemsem._errors import InputError

Array = NDArray[np.float64]
Keys = tuple[str, ...]

# The keys that take samples, by the object that holds them.
SAMPLED_KEYS = {"initial": ("potential", "rate", "pressure"), "incident": ("signal", "pressure")}
# Samples in any other unit go into a text file, which is slower but has headings.
PLAIN_UNITS = frozenset(("", "m", "s", "Pa", "m2 s-1"))


def real_array(values: ArrayLike, what: str) -> Array:
    """Refuses what a plain conversion would change in silence."""
    if np.ma.is_masked(values):
        raise InputError(f"{what}: some values are masked; fill them in")
    try:
        array = np.asarray(values)
    except ValueError as error:
        raise InputError(f"{what}: {error}") from None
    if array.dtype.kind not in "biuf":
        raise InputError(f"{what}: give real numbers, not {array.dtype.name}")
    return array.astype(np.float64, order="C", copy=False)


def variables_at(keys: Keys) -> Keys:
    if keys[0] == "initial":
        return ("x", "y")
    return ("t",) if keys[0] == "incident" else ("s",)


def unit_headings(samples: Any, keys: Keys) -> str | None:
    """A row of headings for the samples of a DataArray, if one of its attributes `units` may call for a conversion."""
    if not hasattr(samples, "dims"):
        return None
    variables = variables_at(keys)
    axes = samples.dims if len(variables) == 1 else variables
    units = [str(part.attrs.get("units", "")) for part in (*(samples[axis] for axis in axes), samples)]
    if PLAIN_UNITS.issuperset(units):
        return None
    named = zip((*variables, "value"), units, strict=True)
    return ",".join(f'"{name} ({unit})"' if unit else name for name, unit in named)


def labelled_columns(samples: Any, variables: Keys, place: str) -> tuple[ArrayLike, ...]:
    """The coordinates and the values of a DataArray."""
    names = samples.dims if len(variables) == 1 else variables
    if samples.ndim != len(variables) or not all(name in samples.dims and name in samples.coords for name in names):
        raise InputError(f"{place}: give a DataArray with a dimension and a coordinate for {' and '.join(variables)}")
    return (*(samples[name].values for name in names), samples.transpose(*reversed(names)).values)


def sample_table(samples: Any, keys: Keys) -> Array:
    """The content of the data file that the samples stand for."""
    place, variables = ".".join(keys), variables_at(keys)
    if hasattr(samples, "dims"):
        samples = labelled_columns(samples, variables, place)
    names = ", ".join((*variables, "values"))
    if not isinstance(samples, tuple):
        table = real_array(samples, place)
        # Beside "file", other keys may say what a single column is.
        if table.ndim != 2 and (table.ndim != 1 or keys[-1] != "file"):
            raise InputError(f"{place}: an array of shape {table.shape} has no columns {names}; give ({names})")
        return table

    columns = [real_array(column, place) for column in samples]
    shapes = [column.shape for column in columns]
    if [column.ndim for column in columns] == [1, 1, 2]:
        columns[:2] = np.meshgrid(*columns[:2])
    if len(columns) != len(variables) + 1 or len({column.shape for column in columns}) != 1:
        layout = "a row of values for each y" if len(variables) == 2 else "a value for each t"
        raise InputError(f"{place}: the shapes {shapes} do not fit; give ({names}), with {layout}")
    return np.column_stack([column.ravel() for column in columns])


def wanted_constants(function: Callable[..., Any], variables: int) -> list[str]:
    """The arguments after the variables that have no default. They name parameters of the case."""
    try:
        arguments = list(inspect.signature(function).parameters.values())
    except (TypeError, ValueError):  # some built-in functions have no signature
        return []
    positional = [each for each in arguments if each.kind in (each.POSITIONAL_ONLY, each.POSITIONAL_OR_KEYWORD)]
    named = positional[variables:] + [each for each in arguments if each.kind == each.KEYWORD_ONLY]
    return [each.name for each in named if each.default is each.empty]


class GivenFunction:
    """A user's function in the form that the library calls."""

    def __init__(self, function: Callable[..., Any], keys: Keys) -> None:
        self.function = function
        self.place = ".".join(keys)
        self.variables = len(variables_at(keys))

    def __call__(self, points: Array, constants: dict[str, float]) -> Array:
        values = real_array(self.function(*points.T.copy(), **constants), f"the values of {self.place}")
        if values.shape not in ((), (len(points),)):
            raise InputError(f"{self.place}: the function returned shape {values.shape} for {len(points)} arguments")
        return np.full(len(points), values)


class Encoder:
    """Encodes the parts of one case. Its data files go into `folder`, which is made when the first is written."""

    def __init__(self, folder: Path) -> None:
        self._folder = folder
        self._functions: dict[str, GivenFunction] = {}

    def case(self, case: Mapping[str, Any]) -> str:
        return json.dumps(self._plain(case, ()), ensure_ascii=False)

    def assignment(self, name: str, value: object) -> str:
        keys = tuple(re.split(r"[.\[]", name.replace("]", "")))
        return f"{name}={json.dumps(self._plain(value, keys), ensure_ascii=False)}"

    def define_functions(self, simulation: _core.Simulation) -> None:
        for text, given in self._functions.items():
            simulation.define(text, given, given.variables, wanted_constants(given.function, given.variables))

    def _plain(self, value: Any, keys: Keys) -> object:
        if isinstance(value, (np.generic, np.ndarray)) and value.ndim == 0 and value.dtype.kind in "biufU":
            value = float(value) if value.dtype.kind == "f" else value.item()
        if isinstance(value, float) and not math.isfinite(value):
            raise InputError(f"{'.'.join(keys)}: {value} is not allowed; give a finite number")
        if value is None or isinstance(value, (str, int, float)):
            return value
        if isinstance(value, Mapping):
            return {str(key): self._plain(item, (*keys, str(key))) for key, item in value.items()}
        if isinstance(value, os.PathLike):
            return os.path.abspath(value)
        if callable(value):
            return self._function_text(value, keys)
        is_list = isinstance(value, (list, tuple, range))
        if keys[-1] in ("file", *SAMPLED_KEYS.get(keys[0], ())) and (is_list or np.ndim(value) > 0):
            file = self._data_file(sample_table(value, keys), unit_headings(value, keys), keys)
            return file if keys[-1] == "file" else {"file": file}
        if is_list or (np.ndim(value) > 0 and np.asarray(value).dtype.kind in "OU"):
            return [self._plain(item, (*keys, str(index))) for index, item in enumerate(value)]
        return self._finite(real_array(value, ".".join(keys)), keys).tolist()

    def _function_text(self, function: Callable[..., Any], keys: Keys) -> str:
        text = f"<function {len(self._functions) + 1}: {getattr(function, '__name__', type(function).__name__)}>"
        self._functions[text] = GivenFunction(function, keys)
        return text

    def _data_file(self, table: Array, headings: str | None, keys: Keys) -> str:
        self._folder.mkdir(exist_ok=True)
        file = self._folder / f"{'-'.join(keys)}.{'npy' if headings is None else 'csv'}"
        self._finite(table, keys)
        if headings is None:
            np.save(file, table)
        else:
            np.savetxt(file, table, fmt="%.17g", delimiter=",", header=headings, comments="", encoding="utf-8")
        return str(file)

    @staticmethod
    def _finite(array: Array, keys: Keys) -> Array:
        if not np.isfinite(array).all():
            raise InputError(f"{'.'.join(keys)}: the array has values that are not finite")
        return array
