"""`evaluate` is right where it is silent."""

import pickle
import warnings

import numpy as np
import pytest
from cases import DISC, HUMP, PULSE, hard_disc
from numpy.testing import assert_allclose

import gemsem


def exact_pulse(x, y, times):
    """PULSE by the disc's series and the trapezoidal rule. The field is 1 at omega = 0."""
    step = 0.02
    omega = np.arange(step, 10, step)
    spectrum = np.exp(8j * omega - omega**2 / 4) * [hard_disc(0.5, k, x, y) for k in omega]
    return step / np.sqrt(np.pi) * (0.5 + (np.exp(-1j * np.outer(times, omega)) @ spectrum).real)


@pytest.fixture(scope="module", params=["real", "damped"])
def pulse(request):
    return gemsem.run(PULSE, set={"gem.path": request.param})


def test_new_points_and_times_agree_with_the_series(pulse):
    points, times = [[0.3, 0.6], [-0.7, 0.2]], [6.5, 8.25, 10]
    potential = pulse.evaluate(points, times)
    assert potential.dims == ("probe", "t")
    assert_allclose(potential, [exact_pulse(*point, times) for point in points], atol=2e-4)


def test_the_runs_own_probes_come_back(pulse):
    for quantity in ("potential", "pressure"):
        again = pulse.evaluate(PULSE["probes"]["points"], PULSE["probes"]["times"], quantity)
        assert_allclose(again, pulse.probes[quantity].sel(method="gem"), atol=1e-9)


@pytest.mark.parametrize(("point", "time"), [((-6, 0), 2), ((-30, 0), 1), ((12, 5), 12), ((1, 1), 21), ((1, 0), 60)])
def test_far_from_the_probes_it_is_right_or_says_so(pulse, point, time):
    with warnings.catch_warnings():
        warnings.simplefilter("error", gemsem.GemsemWarning)
        try:
            potential = pulse.evaluate(point, time)
        except (gemsem.InputError, gemsem.GemsemWarning):
            return
    assert abs(potential.item() - exact_pulse(*point, [time])[0]) < 2e-4


def test_initial_data_come_back_at_the_start():
    result = gemsem.run(HUMP, set={"probes.points": [[-6, -1], [-1, 2]]})
    assert abs(result.evaluate([-5, 0], 0).item() - np.exp(-0.5)) < 2e-3


def test_a_solid_is_nan_and_bad_requests_are_refused(pulse):
    assert np.isnan(pulse.evaluate([0, 0.1], 8).item())
    assert pulse.evaluate(np.empty((0, 2)), [8]).shape == (0, 1)
    for points, times in ([[1, 2, 3]], [1]), ([[1, 1]], [[1]]), ([[1, 1]], [-1]), ([[np.nan, 1]], [1]):
        with pytest.raises(gemsem.InputError):
            pulse.evaluate(points, times)


def test_results_without_a_solution_say_why(pulse):
    with pytest.raises(gemsem.InputError, match="`gem` stage"):
        gemsem.run(DISC).evaluate([1, 1], 1)
    with pytest.raises(gemsem.InputError, match="do not hold the solution"):
        pickle.loads(pickle.dumps(pulse)).evaluate([1, 1], 1)


def test_a_hard_ground_acts_as_a_mirror():
    on_ground = gemsem.run(PULSE | {"ground": {"y": -1}})
    mirrored = gemsem.run(PULSE, set={"scatterers[0].centres": [[0, 0], [0, -2]], "probes.points": [[0.3, 0.6]]})
    above, below = on_ground.evaluate([[0.3, 0.6], [0.3, -1.2]], 8).values[:, 0]
    # The wave runs along the ground, so its reflection doubles it.
    assert abs(above - 2 * mirrored.probes.potential.sel(t=8).item()) < 6e-4
    assert np.isnan(below)
