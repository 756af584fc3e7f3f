"""The Datasets hold what the program writes, under the right labels."""

import pickle
import shutil

import netCDF4
import numpy as np
import pytest
from cases import DISC, PULSE, RING, SOURCE, column, hard_disc, run_program
from numpy.testing import assert_allclose, assert_array_equal

import gemsem

STORED = SOURCE / "tests/released/stored"


def test_harmonic_values_stand_at_their_labels():
    result = gemsem.run(DISC, set={"size": 0.7})
    assert result.converged and not result.warnings
    assert result.harmonic.potential.dims == ("omega", "probe")
    assert result.harmonic.amplitude.dims == ("omega", "angle")
    for omega in (1, 3):
        for probe in (0, 1):
            value = result.harmonic.potential.sel(omega=omega).isel(probe=probe)
            assert abs(complex(value) - hard_disc(0.7, omega, float(value.x), float(value.y))) < 2e-6


def test_values_equal_the_programs_bit_for_bit(tmp_path):
    case = PULSE | {
        "scatterers": RING["scatterers"],
        "parameters": RING["parameters"],
        "tolerance": 1e-2,
        "resonances": RING["resonances"] | {"fields": True},
        "harmonic": DISC["harmonic"],
        "probes": {"points": [[-2, 0], [0, 0]], "times": [6, 8, 9]},
        "snapshots": {"times": [8], "x": [-3, 3], "y": [-2, 2], "spacing": 0.7},
    }
    out = run_program(case, tmp_path)
    result = gemsem.run(case, threads=1)
    assert_array_equal(
        result.probes.potential.sel(method="gem").values.ravel(), column(out / "probes.csv", "potential")
    )
    assert_array_equal(result.resonances.omega.imag, column(out / "resonances.csv", "omega_imag"))
    assert_array_equal(result.harmonic.force_x.real.values.ravel(), column(out / "forces.csv", "force_x_real"))
    with netCDF4.Dataset(out / "fields.nc") as file:
        assert_array_equal(result.fields.gem_potential, file["gem_potential"][:].filled(np.nan))
        assert_array_equal(result.fields.mode_potential.imag, file["mode_imag"][:].filled(np.nan))
    assert gemsem.open(out).probes.identical(result.probes)


def test_a_method_is_selected_by_its_keyword(tmp_path):
    shutil.copytree(STORED / "run", tmp_path, dirs_exist_ok=True)
    rows = [
        f"{method},{t},{x},0,{value},0" for method, value in [("gem", 1), ("sem", 2)] for x in (0, 1) for t in (4, 6)
    ]
    (tmp_path / "probes.csv").write_text("\n".join(["method,t,x,y,potential,pressure", *rows, ""]))
    probes = gemsem.open(tmp_path).probes
    assert_array_equal(probes.potential.sel(method="gem"), np.ones((2, 2)), strict=True)
    assert probes.sel(method="sem", t=6).potential.values.tolist() == [2, 2]
    assert (2 * abs(probes["potential"])).isel(probe=0).sel(t=5.9, method="nearest").sel(method="sem").item() == 4
    with pytest.raises(KeyError):
        probes.potential.sel(method="fem")


def test_units_are_given_for_a_case_in_si():
    harmonic = gemsem.run(DISC | {"medium": "air"}).harmonic
    assert [harmonic[name].units for name in ("x", "pressure", "frequency", "angle")] == ["m", "Pa", "Hz", "rad"]
    assert_allclose(harmonic.frequency, harmonic.omega / (2 * np.pi))
    assert "units" not in gemsem.run(DISC).harmonic.x.attrs


def test_a_stage_that_did_not_run_is_named():
    with pytest.raises(AttributeError, match="a `resonances` stage"):
        _ = gemsem.run(DISC).resonances


def test_a_window_without_resonances_gives_an_empty_dataset():
    case = RING | {"resonances": {"real": [0.7, 0.9], "imag": [-0.05, 0], "fields": False}}
    assert gemsem.run(case).resonances.omega.size == 0
    assert gemsem.run(case | {"sweep": {"gap": [0.4, 0.5]}}).tracks.omega.size == 0


def test_a_result_outlives_a_later_run_into_its_folder(tmp_path):
    first = gemsem.run(DISC, out=tmp_path, report=False)
    gemsem.run(DISC, set={"size": 0.9}, out=tmp_path, report=False)
    assert first.harmonic.identical(gemsem.run(DISC).harmonic)
    assert not first.harmonic.equals(gemsem.open(tmp_path).harmonic)


def test_a_large_file_that_has_changed_is_refused(tmp_path, monkeypatch):
    monkeypatch.setattr("gemsem._files.LARGEST_HELD_BYTES", 0)
    first = gemsem.run(DISC, out=tmp_path, report=False)
    gemsem.run(DISC, set={"harmonic.omega": [1]}, out=tmp_path, report=False)
    with pytest.raises(gemsem.InputError, match="has changed"):
        _ = first.harmonic


def test_a_study_has_a_dimension_for_each_parameter():
    case = DISC | {"incident": {"type": "plane-wave", "direction": "angle"}}
    with pytest.warns(gemsem.GemsemWarning, match="run-failed: size=-1"):
        study = gemsem.run(case | {"sweep": {"size": [0.7, -1, 0.3], "angle": [0, 1]}})
    assert not study.converged
    assert study.harmonic.potential.dims == ("size", "parameters.angle", "omega", "probe")
    along_x = study.harmonic.potential.sel({"parameters.angle": 0, "omega": 2}).isel(probe=0)
    assert abs(complex(along_x.sel(size=0.7)) - hard_disc(0.7, 2, 2, 0)) < 2e-6
    assert np.isnan(along_x.sel(size=-1))
    assert study.sweep.status.sel(size=-1, angle=1) == "failed"
    assert [run and run.summary["parameters"]["size"] for run in study.runs] == [0.7, 0.7, None, None, 0.3, 0.3]


def test_repeated_values_of_a_sweep_stay_apart():
    harmonic = gemsem.run(DISC | {"sweep": {"size": [0.3, 0.4, 0.3]}}).harmonic
    assert_array_equal(harmonic["size"], [0.3, 0.4, 0.3])
    assert harmonic.potential.dims == ("run", "omega", "probe")


def test_results_of_release_1_open():
    run = gemsem.open(STORED / "run")
    assert_array_equal(run.probes.pressure.values.ravel(), column(STORED / "run/probes.csv", "pressure"))
    assert run.fields.harmonic_potential.dims == ("omega", "y", "x")
    assert "band-limit" in [warning.code for warning in run.warnings]

    study = gemsem.open(STORED / "study")
    assert study.tracks.omega.dims == ("gap", "track")
    assert_array_equal(study.tracks.omega.real.values.ravel(), column(STORED / "study/tracks.csv", "omega_real"))
    assert_array_equal(study.resonances.omega, study.tracks.omega)


def test_folders_without_readable_results_are_refused(tmp_path):
    with pytest.raises(gemsem.InputError, match="no finished run"):
        gemsem.open(tmp_path)
    shutil.copytree(STORED / "run", tmp_path, dirs_exist_ok=True)
    rows = (tmp_path / "probes.csv").read_text().splitlines(keepends=True)
    (tmp_path / "probes.csv").write_text("".join(rows[:-1]))
    with pytest.raises(gemsem.InputError, match="probes.csv does not belong"):
        _ = gemsem.open(tmp_path).probes
    (tmp_path / "summary.json").write_text('{"format": 2}')
    with pytest.raises(gemsem.InputError, match="newer gemsem"):
        gemsem.open(tmp_path)


def test_a_result_can_be_pickled():
    result = gemsem.run(RING)
    assert pickle.loads(pickle.dumps(result)).resonances.identical(result.resonances)


@pytest.mark.parametrize("change", [{}, {"sweep": {"gap": [0.4, 0.5]}}])
def test_a_notebook_gets_the_summary_and_the_figures(change):
    page = gemsem.run(RING | {"title": "<b>Ring"} | change)._repr_html_()
    assert "converged" in page and ("data:image/" in page or "&lt;svg" in page)
    assert "<b>" not in page
