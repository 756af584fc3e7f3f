"""Runs a case. The library writes its usual files, and the result is read from them, as `open` would."""

import functools
import os
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

from gemsem import _core
from gemsem._case import Encoder
from gemsem._errors import InputError, issue_warnings
from gemsem._files import Files, PathName
from gemsem._progress import Progress, progress_function
from gemsem._result import Result, failed_runs
from gemsem._scratch import scratch_folder
from gemsem._shutdown import in_library


@functools.cache
def bundled_plugins() -> _core.Plugins:
    return _core.Plugins([])


def load_plugins(plugin_path: PathName | Iterable[PathName]) -> _core.Plugins:
    folders = [plugin_path] if isinstance(plugin_path, (str, os.PathLike)) else list(plugin_path)
    # A user's folders are read again for each run, since a plugin may have been built in the meantime.
    if folders or os.environ.get("GEMSEM_PLUGIN_PATH"):
        return _core.Plugins([Path(folder) for folder in folders])
    return bundled_plugins()


def make_simulation(
    case: Mapping[str, Any] | PathName, changes: Mapping[str, Any], plugins: _core.Plugins, data_folder: Path
) -> _core.Simulation:
    encoder = Encoder(data_folder)
    if isinstance(case, Mapping):
        simulation = _core.Simulation.parse(encoder.case(case), Path.cwd(), plugins)
    elif isinstance(case, (str, os.PathLike)):
        simulation = _core.Simulation.read(Path(case), plugins)
    else:
        raise InputError(f"a case is a dict or the path of a JSON file, not a {type(case).__name__}")
    for name, value in changes.items():
        simulation.set(encoder.assignment(name, value))
    encoder.define_functions(simulation)
    return simulation


def run(
    case: Mapping[str, Any] | PathName,
    set: Mapping[str, Any] | None = None,
    out: PathName | None = None,
    *,
    threads: int | None = None,
    plugin_path: PathName | Iterable[PathName] = (),
    report: bool = True,
    progress: bool | Progress | None = None,
) -> Result:
    """Runs a case, or the study that its sweep describes.

    Args:
        case: The path of a case file, or its JSON as a dict. Arrays may stand for lists and data files, and
            vectorised functions for formulas.
        set: New values for parameters, or for keys such as "gem.omega_max". None removes a key.
        out: A folder for the result files. Without one, they are kept in memory.
        threads: By default, every core that the process may use.
        plugin_path: Folders with further plugins.
        report: Whether to draw report.html and the figures in `out`.
        progress: Whether to show a bar; by default on a terminal and in a notebook. Or a function, which gets the name
            of the work in hand and the share of it that is done.

    Raises:
        InputError: The case is wrong. A tolerance that is missed is only a warning; see `Result.converged`.
    """
    plugins = load_plugins(plugin_path)
    issue_warnings(("plugin-fault", fault) for fault in plugins.faults())
    with in_library(), scratch_folder() as scratch, progress_function(progress) as show:
        simulation = make_simulation(case, set or {}, plugins, scratch / ".arrays")
        is_scratch = out is None
        folder = scratch if out is None else Path(out).absolute()
        found, evaluator = simulation.run(folder, is_scratch, report and not is_scratch, threads or 0, show)
        result = Result(Files.read(folder, lasting=not is_scratch), evaluator)
    issue_warnings(found + failed_runs(result.summary))
    return result
