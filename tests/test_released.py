"""Programs, files, pickles and seeds of earlier releases keep working."""

import json
import pathlib
import pickle
from dataclasses import astuple

import numpy as np
import pytest
import released_cases as cases
from numpy.testing import assert_allclose, assert_array_equal

import levysphere as ls

FOLDER = pathlib.Path(__file__).with_name("released")
SIGNATURES = json.loads((FOLDER / "signatures.json").read_text())
SEEDED = json.loads((FOLDER / "seeded.json").read_text())
SEEDED_MODELS = json.loads((FOLDER / "seeded-models.json").read_text())


def stored(name):
    return pickle.loads((FOLDER / f"{name}.pickle").read_bytes())


def test_every_name_keeps_its_arguments():
    now = cases.signatures()
    assert not set(SIGNATURES) - set(now)
    for name, old in SIGNATURES.items():
        if old is not None:
            positional = [argument for argument in old if argument[1] == "POSITIONAL_OR_KEYWORD"]
            names = [[key, kind] for key, kind, _ in now[name]]
            assert names[: len(positional)] == [argument[:2] for argument in positional], name
            defaults = {key: default for key, _, default in now[name]}
            for key, _, default in old:
                assert default in (None, defaults.pop(key)), (name, key)
            assert None not in defaults.values(), f"{name} has a new argument without a default"


def test_the_two_names_outside_the_top_level():
    import levysphere.mlmc

    assert isinstance(ls.kernel("backward", 1, 2), ls.kernels.Kernel)
    assert isinstance(cases.results()["multilevel"].levels[0], levysphere.mlmc.Level)


def assert_same_sample(parts, released):
    """Round-off is relative to a whole field, not to one small coefficient of it.

    The root of a covariance keeps eigenvalues down to 1e-14, which turns 1e-15 into 5e-9.
    """
    sizes = np.concatenate([np.full(len(part), np.abs(part).max()) for part in parts])
    sizes[sizes == 0] = 1
    assert_allclose(np.concatenate(parts) / sizes, released / sizes, rtol=0, atol=1e-8)


@pytest.mark.parametrize("name", SEEDED)
def test_a_seed_keeps_its_sample(name):
    assert_same_sample(cases.seeded(name), SEEDED[name])


@pytest.mark.parametrize("name", SEEDED_MODELS)
def test_a_seed_keeps_its_sample_of_other_models(name):
    assert_same_sample(cases.MODELS[name](), SEEDED_MODELS[name])


@pytest.mark.parametrize("again", [False, True], ids=["opened", "stored again"])
def test_pickled_results_open_whole(again):
    old, new = stored("results"), cases.results()
    if again:
        old = pickle.loads(pickle.dumps(old))
    for name in new:
        assert type(old[name]) is type(new[name])
        assert repr(old[name])[:9] == repr(new[name])[:9]
    for name in ("estimate", "rates", "study", "log study", "table", "multilevel"):
        assert repr(old[name]) == repr(new[name])
    assert_allclose(old["field"].coefficients, new["field"].coefficients, rtol=1e-14)  # cosines
    assert (old["path"] - new["path"]).at_time(0.5).norm() < 1e-13 * new["path"][0].norm()
    assert old["path"].parameters == new["path"].parameters
    assert old["grid"].integral() == pytest.approx(np.sqrt(4 * np.pi))
    assert_allclose(old["estimate"].interval(), new["estimate"].interval())
    assert astuple(old["errors"]) == pytest.approx(astuple(new["errors"]), rel=1e-12)
    assert old["rates"].strong.log_power == 0.5
    for name in ("study", "log study"):
        assert_allclose(old[name].prediction(), new[name].prediction())


def test_pickled_models_open_whole():
    old, new = stored("models"), cases.models()
    assert repr(old["equation"]) == repr(new["equation"])
    assert old["phi"](cases.START) == new["phi"](cases.START)
    for a, b in zip(old["kernels"], new["kernels"]):
        assert a == b and a.integral(3, 2) == b.integral(3, 2)
    for use in (
        lambda equation: ls.simulate(equation, 1, 3, "backward", 4, seed=1)[-1].coefficients,
        lambda equation: equation.cumulant(3, 1, 3),
        lambda equation: astuple(ls.temporal_error(equation, 1, 3, "backward", 4)),
    ):
        assert_array_equal(use(old["equation"]), use(new["equation"]))
