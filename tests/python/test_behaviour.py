"""It behaves as a Python library should."""

import fcntl
import multiprocessing
import os
import pty
import re
import signal
import struct
import subprocess
import sys
import termios
import threading
import traceback
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
import pytest
from cases import DISC, HUMP, PULSE, RING, SOURCE, python

import gemsem

# It would take minutes.
LONG = RING | {
    "incident": DISC["incident"],
    "harmonic": {"omega": {"from": 20, "to": 40, "count": 100_000}, "fields": False},
}


class Refusal(Exception):
    pass


def test_a_doubt_is_a_warning_at_the_callers_line():
    with pytest.warns(gemsem.GemsemWarning, match="inside a solid") as caught:
        result = gemsem.run(DISC, set={"probes.points": [[0, 0]]})
    assert caught[0].filename == __file__
    assert [warning.code for warning in result.warnings] == ["probe-in-solid"]
    assert np.isnan(result.harmonic.potential).all()


@pytest.mark.parametrize("calls_that_work", [0, 3])
@pytest.mark.parametrize(
    ("case", "key", "function"),
    [
        (HUMP, "initial.potential", lambda x, y: np.exp(-((x + 5) ** 2 + y**2))),
        (PULSE, "incident.signal", lambda t: np.exp(-((t - 8) ** 2))),
        (
            DISC | {"scatterers": [{"type": "curve", "y": "size*sin(s)"}], "sweep": {"size": [1, 2]}},
            "scatterers[0].x",
            np.cos,
        ),
    ],
    ids=["initial data", "signal", "outline in a study"],
)
def test_an_exception_in_a_function_comes_back_whole(case, key, function, calls_that_work):
    raised, calls = Refusal("no", 42), []

    def failing(*arguments):
        calls.append(None)
        if len(calls) > calls_that_work:
            raise raised
        return function(*arguments)

    with pytest.raises(Refusal) as caught:
        gemsem.run(case, set={key: failing}, threads=2)
    assert caught.value is raised
    assert traceback.extract_tb(raised.__traceback__)[-1].name == "failing"


def test_the_gil_is_released_and_ctrl_c_stops_a_run(tmp_path):
    earlier = gemsem.run(DISC, out=tmp_path, report=False)
    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    # The timer's thread needs the GIL to send the signal.
    timer = threading.Timer(0.3, os.kill, (os.getpid(), signal.SIGINT))
    try:
        timer.start()
        with pytest.raises(KeyboardInterrupt):
            gemsem.run(LONG, out=tmp_path, threads=2, progress=False)
    finally:
        timer.join()
        signal.signal(signal.SIGINT, previous)
    assert gemsem.open(tmp_path).harmonic.identical(earlier.harmonic)
    assert gemsem.run(DISC).harmonic.identical(earlier.harmonic)


def test_the_interpreter_ends_cleanly_while_a_daemon_thread_runs(tmp_path):
    script = f"""import gemsem, threading
started = threading.Event()
threading.Thread(target=lambda: gemsem.run({LONG}, progress=lambda *_: started.set()), daemon=True).start()
started.wait()"""
    assert python("-c", script, env=os.environ | {"TMPDIR": str(tmp_path)}).stderr == ""
    assert not list(tmp_path.iterdir())


def snapshots(radius):
    grid = {"times": [7, 8, 9], "x": [-1, 1], "y": [-1, 1], "spacing": 0.5}
    return gemsem.run(PULSE | {"snapshots": grid}, set={"scatterers[0].radius": radius}, threads=2)


@pytest.fixture(scope="module")
def one_by_one():
    return [snapshots(radius).fields for radius in (0.3, 0.4)]


@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
@pytest.mark.parametrize("kind", ["threads", "fork", "spawn"])
def test_runs_in_threads_and_processes(kind, one_by_one):
    with ThreadPoolExecutor(2) if kind == "threads" else multiprocessing.get_context(kind).Pool(2) as pool:
        for result, expected in zip(pool.map(snapshots, (0.3, 0.4)), one_by_one, strict=True):
            assert result.fields.identical(expected)


def test_progress_goes_to_a_function_which_may_stop_the_run():
    def watch(work, share):
        assert 0 <= share <= 1
        if share > 0:
            raise Refusal(work)

    with pytest.raises(Refusal, match="harmonic"):
        gemsem.run(LONG, progress=watch)


def test_a_terminal_gets_a_bar_and_a_pipe_does_not():
    script = f"import gemsem; gemsem._progress.DELAY_SECONDS = 0; gemsem.run({DISC})"
    assert python("-c", script).stderr == ""
    ours, theirs = pty.openpty()
    fcntl.ioctl(theirs, termios.TIOCSWINSZ, struct.pack("4H", 24, 80, 0, 0))
    try:
        subprocess.run([sys.executable, "-c", script], stderr=theirs, check=True)
        os.set_blocking(ours, False)
        assert b"% |" in os.read(ours, 4096)
    finally:
        os.close(ours)
        os.close(theirs)


@pytest.mark.parametrize("order", ["gemsem, netCDF4, h5py", "h5py, netCDF4, gemsem"])
def test_import_beside_other_users_of_hdf5(order, tmp_path):
    script = f"""import {order}
gemsem.run({PULSE}, out="out", report=False)
assert len(netCDF4.Dataset("out/fields.nc")["spectrum"]) == len(h5py.File("out/fields.nc")["spectrum"]) > 0"""
    python("-c", script, cwd=tmp_path)


def test_many_runs_grow_neither_memory_nor_open_files():
    def usage_after(runs):
        for _ in range(runs):
            gemsem.run(DISC, set={"harmonic.omega": [1]}, threads=2)
        pages = int(Path("/proc/self/statm").read_text().split()[1])
        return pages * os.sysconf("SC_PAGE_SIZE"), len(os.listdir("/proc/self/fd"))

    before, after = usage_after(50), usage_after(200)
    assert after[0] - before[0] < 200 * 2048
    assert after[1] == before[1]


@pytest.mark.skipif("GEMSEM_TEST_PLUGINS" not in os.environ, reason="ctest names the folder of the tests' plugins")
def test_a_users_plugin_is_loaded_and_blamed():
    folder = Path(os.environ["GEMSEM_TEST_PLUGINS"], "loader/fickle-disc")
    case = DISC | {"scatterers": [{"type": "fickle-disc"}]}
    soft = gemsem.run(DISC, set={"size": 1, "scatterers[0].wall": "soft"}).harmonic.potential
    assert abs(gemsem.run(case, plugin_path=folder).harmonic.potential - soft).max() < 2e-6
    with pytest.raises(gemsem.PluginError, match="fickle-disc"):
        gemsem.run(case, set={"scatterers[0].fault": "throw"}, plugin_path=[folder])


def test_the_manuals_code_runs():
    names = {}
    for block in re.findall(r"```python\n(.*?)```", (SOURCE / "docs/python.md").read_text(), re.DOTALL):
        exec(block, names)
    assert names["result"].converged
    assert abs(names["pressure"]).max() > 0.5


def test_the_example_tunes_its_resonator():
    gap = float(python(SOURCE / "framework/python/examples/tune_resonator.py").stdout.split()[-2])
    case = RING | {"parameters": {"gap": gap}}
    omega = gemsem.run(case).resonances.omega[0].real * 343 / 0.05
    assert abs(omega / (2 * np.pi) - 440) < 1e-2


def test_the_example_improves_its_row():
    lines = python(SOURCE / "framework/python/examples/graded_rings.py").stdout.splitlines()
    uniform, graded = (float(line.split()[-1]) for line in lines)
    assert graded < 0.8 * uniform


def test_runs_leave_nothing_to_each_other_or_on_the_disk(tmp_path):
    script = f"""import gemsem, multiprocessing, pathlib, tempfile
case = {DISC}
assert "amplitude" in gemsem.run(case).harmonic
assert "amplitude" not in gemsem.run(case, set={{"harmonic.far_field": None}}).harmonic
with multiprocessing.get_context("fork").Pool(1) as pool:
    assert pool.apply(gemsem.run, [case]).converged
# As a cleaner of old files would.
for folder in pathlib.Path(tempfile.gettempdir()).iterdir():
    folder.rmdir()
assert gemsem.run(case).converged"""
    python("-c", script, env=os.environ | {"TMPDIR": str(tmp_path)})
    assert not list(tmp_path.iterdir())
