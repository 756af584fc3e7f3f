"""Arrays and functions give what the files and formulas that they stand for give."""

import json

import numpy as np
import pytest
import xarray as xr
from cases import DISC, HUMP, PULSE
from numpy.testing import assert_allclose

import gemsem


def hump(x, y):
    return np.exp(-((x + 5) ** 2 + 2 * (y - 0.5) ** 2))


def pulse(t):
    return np.exp(-((t - 8) ** 2))


T = np.linspace(0, 20, 401)
X, Y = np.linspace(-9, -1, 81), np.linspace(-3, 4, 91)
HUMP_SAMPLES = hump(*np.meshgrid(X, Y))


@pytest.fixture(scope="module")
def pulse_by_formula():
    return gemsem.run(PULSE).probes.potential


@pytest.fixture(scope="module")
def hump_by_formula():
    return gemsem.run(HUMP).probes.potential


def test_the_units_of_a_data_array_are_converted():
    record = xr.DataArray(1e3 * pulse(T), {"time": ("time", T, {"units": "ms"})}, attrs={"units": "mPa"})
    case = {
        "medium": "air",
        "incident": {"type": "plane-wave", "pressure": record},
        "tolerance": 1e-4,
        "gem": {},
        "probes": {"points": [[0, 0]], "times": [7e-3, 8e-3]},
    }
    assert_allclose(gemsem.run(case).probes.pressure.values.ravel(), pulse(np.array([7, 8])), atol=1e-3)


@pytest.mark.parametrize(
    "signal",
    [pulse, (T, pulse(T)), xr.DataArray(pulse(T), {"time": T}), {"file": pulse(T) / 2, "sample_rate": 20, "scale": 2}],
    ids=["function", "tuple", "DataArray", "file"],
)
def test_a_signal(signal, pulse_by_formula):
    result = gemsem.run(PULSE | {"incident": PULSE["incident"] | {"signal": signal}}, threads=2)
    assert pulse_by_formula.max() > 0.5
    assert_allclose(result.probes.potential, pulse_by_formula, atol=2e-4)


@pytest.mark.parametrize(
    "data",
    [hump, (X, Y, HUMP_SAMPLES), xr.DataArray(HUMP_SAMPLES.T, {"x": X, "y": Y}), HUMP_SAMPLES],
    ids=["function", "tuple", "DataArray", "matrix"],
)
def test_initial_data(data, hump_by_formula):
    potential = gemsem.run(HUMP, set={"initial.potential": data}, threads=2).probes.potential
    assert abs(potential[0, 0, 0] - hump(-4, 1)) < 2e-3
    assert_allclose(potential, hump_by_formula, atol=2e-3)


def test_an_outline_by_functions_of_a_parameter_or_by_points():
    disc = gemsem.run(DISC, set={"size": 0.8}).harmonic.potential
    s = np.linspace(0, 2 * np.pi, 64, endpoint=False)
    by_functions = {"x": lambda s, size: size * np.cos(s), "y": lambda s, *, size: size * np.sin(s)}
    for outline in (by_functions, {"points": 0.8 * np.column_stack([np.cos(s), np.sin(s)])}):
        case = DISC | {"parameters": {"size": 0.8}, "scatterers": [{"type": "curve"} | outline]}
        assert_allclose(gemsem.run(case).harmonic.potential, disc, atol=4e-6)


def test_numpy_numbers_and_paths(tmp_path):
    (tmp_path / "points.csv").write_text("2,0\n-1,1\n")
    changes = {"size": np.float32(0.5), "harmonic.omega": np.arange(1, 4), "probes.points": tmp_path / "points.csv"}
    assert gemsem.run(DISC, set=changes).harmonic.identical(gemsem.run(DISC).harmonic)


def test_a_stored_case_repeats_with_its_arrays_but_asks_for_its_functions(tmp_path):
    first = gemsem.run(PULSE, set={"incident.signal": (T, pulse(T))}, out=tmp_path, report=False)
    assert gemsem.run(tmp_path / "case.json").probes.identical(first.probes)

    first = gemsem.run(PULSE, set={"incident.signal": pulse}, out=tmp_path, report=False)
    assert "pulse" in json.loads((tmp_path / "case.json").read_text())["incident"]["signal"]
    with pytest.raises(gemsem.InputError, match="stood for a Python function"):
        gemsem.run(tmp_path / "case.json")
    assert gemsem.run(tmp_path / "case.json", set={"incident.signal": pulse}).probes.identical(first.probes)


def test_a_study_never_reuses_a_run_of_another_function(tmp_path):
    def study(height):
        outline = {"type": "curve", "x": lambda s, size: size * np.cos(s), "y": lambda s: height * np.sin(s)}
        return gemsem.run(DISC | {"scatterers": [outline], "sweep": {"size": [0.4, 0.5]}}, out=tmp_path, report=False)

    study(0.3)
    round_at_half = study(0.5).harmonic.potential.sel(size=0.5)
    assert_allclose(round_at_half, gemsem.run(DISC).harmonic.potential, atol=4e-6)


@pytest.mark.parametrize(
    ("name", "value", "message"),
    [
        ("incident.signal", pulse(T), r"shape \(401,\) has no columns t, values"),
        ("incident.signal", (T, T[1:]), "do not fit"),
        ("incident.signal", (T, 1j * T), "real numbers, not complex"),
        ("incident.signal", (T, np.ma.masked_less(T, 1)), "masked"),
        ("incident.signal", (T, np.nan * T), "not finite"),
        ("incident.signal", lambda t: np.exp(1j * t), "real numbers, not complex"),
        ("incident.signal", lambda t: None, "real numbers, not object"),
        ("incident.signal", lambda t: np.zeros((len(t), 2)), "returned shape"),
        ("incident.signal", lambda t, width: t, "unknown name 'width'"),
        ("scatterers[0].radius", lambda: 1, "a function cannot stand here"),
        ("scatterers[0].radius", float("inf"), "finite number"),
        ("scatterers[0].radius", -1, "radius"),
        ("probes.times", {1, 2}, "real numbers"),
    ],
)
def test_mistakes_are_named(name, value, message):
    with pytest.raises(gemsem.InputError, match=message):
        gemsem.run(PULSE, set={name: value})
