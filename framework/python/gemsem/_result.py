"""What a run or a study found.

xarray is imported only when a Dataset is first asked for: that takes longer than many a run, and the `gemsem` command
would pay for it too.
"""

from __future__ import annotations

import html
import tempfile
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal

import numpy as np
from numpy.typing import ArrayLike

from gemsem import _core
from gemsem._case import real_array
from gemsem._errors import GemsemWarning, InputError, issue_warnings
from gemsem._files import Files, PathName
from gemsem._shutdown import in_library

if TYPE_CHECKING:
    import xarray as xr


def failed_runs(summary: dict[str, Any]) -> list[tuple[str, str]]:
    """A warning for each run of a study that failed."""
    found = []
    for run in summary.get("runs", []):
        if run["status"] == "failed":
            values = zip(summary["sweep"]["parameters"], run["values"], strict=True)
            found.append(("run-failed", f"{', '.join(f'{name}={value}' for name, value in values)}: {run['message']}"))
    return found


class Result:
    """The result of `run` or `open`.

    A study's Datasets have a further dimension for each swept parameter. To ask for a Dataset that the case did not
    produce is an AttributeError. A result can be pickled, but the copy cannot `evaluate`.
    """

    def __init__(self, files: Files, evaluator: _core.Evaluator | None = None) -> None:
        self._files = files
        self._evaluator = None if "sweep" in files.summary else evaluator

    @property
    def summary(self) -> dict[str, Any]:
        """The content of summary.json: error estimates, settings and timings."""
        return self._files.summary

    @property
    def converged(self) -> bool:
        """Whether every estimate is within the tolerance, and the count of resonances is confirmed."""
        return bool(self.summary["converged"])

    @property
    def warnings(self) -> list[GemsemWarning]:
        found = [(warning["code"], warning["message"]) for warning in self.summary["warnings"]]
        return [GemsemWarning(code, message) for code, message in found + failed_runs(self.summary)]

    @cached_property
    def probes(self) -> xr.Dataset:
        """`potential` and `pressure` over (method, probe, t)."""
        from gemsem._by_method import MethodDataset

        data = self._dataset("probes", "`probes` with points and times, and a `gem` or `sem` stage")
        return MethodDataset(data.data_vars, data.coords)

    @cached_property
    def harmonic(self) -> xr.Dataset:
        """Over omega: the field at each probe, the far field at each angle, the force on each body, and the rest."""
        return self._dataset("harmonic", "a `harmonic` stage")

    @cached_property
    def resonances(self) -> xr.Dataset:
        """The complex `omega`, `multiplicity` and `q_factor` of each resonance, by rising real part."""
        return self._dataset("resonances", "a `resonances` stage")

    @cached_property
    def fields(self) -> xr.Dataset:
        """Snapshots, modes and harmonic fields on the grid, and the GEM's spectrum."""
        return self._dataset("fields", "a `gem` stage, or fields on a grid")

    @cached_property
    def sweep(self) -> xr.Dataset:
        """The `status` and the headline results of each run of a study."""
        from gemsem import _studies

        return self._present(_studies.sweep(self._files), "sweep", "a `sweep`")

    @cached_property
    def tracks(self) -> xr.Dataset:
        """The resonances of a study, each followed from run to run along the dimension `track`."""
        from gemsem import _studies

        return self._present(_studies.tracks(self._files), "tracks", "a `sweep` and a `resonances` stage")

    @cached_property
    def runs(self) -> list[Result | None]:
        """The runs of a study, in the order of `summary["runs"]`. One that failed is None."""
        if "runs" not in self.summary:
            raise AttributeError("this result has no runs; for those the case needs a `sweep`")
        return [Result(self._files.runs[run["folder"]]) if run["folder"] else None for run in self.summary["runs"]]

    def evaluate(
        self,
        points: ArrayLike,
        times: ArrayLike,
        quantity: Literal["potential", "pressure"] = "potential",
        *,
        threads: int | None = None,
    ) -> xr.DataArray:
        """The GEM's solution over (probe, t) at new points and times, with no new solve. It is NaN inside a solid.

        Raises InputError, or warns, where the run's error estimate does not reach.
        """
        import xarray as xr

        if self._evaluator is None:
            raise InputError(
                "only the result that `run` returns for a case without a sweep can evaluate; files, pickles and studies "
                "do not hold the solution"
            )
        if quantity not in ("potential", "pressure"):
            raise InputError(f"there is no quantity {quantity!r}; give 'potential' or 'pressure'")
        xy = np.atleast_2d(real_array(points, "points"))
        t = np.atleast_1d(real_array(times, "times"))
        if xy.shape[1:] != (2,) or t.ndim != 1:
            raise InputError(f"give points of shape (n, 2) and times of shape (m,), not {xy.shape} and {t.shape}")
        with in_library():
            potential, pressure, found = self._evaluator.evaluate(xy, t, threads or 0)
        issue_warnings(found)
        values = potential if quantity == "potential" else pressure
        coordinates = {"x": ("probe", xy[:, 0].copy()), "y": ("probe", xy[:, 1].copy()), "t": t.copy()}
        return self._with_units(xr.Dataset({quantity: (("probe", "t"), values)}, coordinates))[quantity]

    def __reduce__(self) -> tuple[type[Result], tuple[Files]]:
        return Result, (self._files,)

    def __repr__(self) -> str:
        parts = [name for name in ("sweep", "harmonic", "resonances", "gem", "sem") if name in self.summary]
        title = f" {self.summary['title']!r}" if self.summary["title"] else ""
        verdict = "converged" if self.converged else "NOT converged"
        warnings = "".join(f"\n  warning: {warning}" for warning in self.warnings)
        return f"<gemsem.Result{title}: {', '.join(parts)}; {verdict}>{warnings}"

    def _repr_html_(self) -> str:
        return self._report_frame

    @cached_property
    def _report_frame(self) -> str:
        """The report, in a frame that keeps its style and script apart from the notebook's."""
        with in_library(), tempfile.TemporaryDirectory(prefix="gemsem-") as name:
            self._files.write(Path(name))
            _core.draw_report(Path(name))
            page = (Path(name) / "report.html").read_text(encoding="utf-8")
        # Otherwise the links to its sections would load the notebook into the frame.
        page = page.replace("<head>", '<head><base href="about:srcdoc">', 1)
        style = "width: 100%; height: 42em; border: 0; resize: vertical"
        frame = f'<iframe title="Report" sandbox="allow-scripts" style="{style}" srcdoc="{html.escape(page)}"></iframe>'
        return f"<pre>{html.escape(repr(self))}</pre>{frame}"

    def _dataset(self, name: str, need: str) -> xr.Dataset:
        from gemsem import _datasets, _studies

        read = getattr(_datasets, name)
        data = _studies.stacked(self._files, read) if "sweep" in self.summary else read(self._files)
        return self._present(data, name, need)

    def _present(self, data: xr.Dataset | None, name: str, need: str) -> xr.Dataset:
        if data is None:
            raise AttributeError(f"this result has no {name}; for that the case needs {need}")
        return self._with_units(data)

    def _with_units(self, data: xr.Dataset) -> xr.Dataset:
        from gemsem._datasets import add_units

        run = next(iter(self._files.runs.values()), self._files)
        return add_units(data, is_si=run.summary.get("units") == "SI")


def open(folder: PathName) -> Result:
    """The stored result of a run or a study, of this release or any earlier one."""
    return Result(Files.read(Path(folder).absolute(), lasting=True))
