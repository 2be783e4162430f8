"""A nonlinear step beside its two bare transforms and its normals, on one thread and on all."""

import os
from collections.abc import Iterator
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from multiprocessing import get_context
from unittest import mock

import numpy as np

import levysphere as ls
from levysphere.sphere.projection import rings
from levysphere.sphere.transforms import uses_shtns

from . import peers
from .baselines import Array
from .measuring import Job, duration, in_turns, repeated, show, verdict
from .targets import model

ONE_THREAD = dict.fromkeys(["OMP_NUM_THREADS", "DUCC0_NUM_THREADS", "OPENBLAS_NUM_THREADS"], "1")


def allen_cahn_steps(kappa: int, steps: int, rng: np.random.Generator) -> Job:
    """Backward steps of size 1/1000 with Wiener noise, on the default grid, set-up included."""
    equation = ls.SemilinearEquation(model(ls.Wiener()), lambda x: x - x * x * x)
    return partial(
        ls.simulate, equation, steps / 1000, kappa, "backward", steps, seed=rng, progress=False
    )


def compare(kappa: int, steps: int, turns: int) -> tuple[str, Array]:
    """The library that the step uses, and for each turn the time of a step and of its baseline."""
    rng = np.random.default_rng(1)
    field, nlat = ls.GaussianField(ls.PowerLaw(3)).sample(kappa, rng), rings(None, kappa)
    name = "SHTns" if uses_shtns(kappa, nlat, 2 * nlat) else "ducc0"
    pair = (peers.shtns_pair if name == "SHTns" else peers.ducc0_pair)(field, nlat)
    times = in_turns(
        allen_cahn_steps(kappa, steps, rng),
        repeated(pair, steps),
        repeated(partial(rng.standard_normal, (kappa + 1) ** 2), steps),
        turns=turns,
    )
    return name, np.array([[ours, bare + normals] for ours, bare, normals in times]) / steps


def rows(environment: dict[str, str], targets: bool) -> Iterator[list[str]]:
    """The turn with the median ratio. The shortest times of the two sides are too erratic here."""
    for kappa, steps, turns, target in (32, 1000, 31, 2), (128, 100, 61, 1.5), (512, 20, 9, 1.5):
        # A new process, since the libraries count their threads when they are loaded.
        with (
            mock.patch.dict(os.environ, environment),
            ProcessPoolExecutor(1, get_context("spawn")) as pool,
        ):
            name, times = pool.submit(compare, kappa, steps, turns).result()
        ratios = times[:, 0] / times[:, 1]
        low, ratio, high = np.quantile(ratios, [0.25, 0.5, 0.75])
        yield [
            f"κ = {kappa}, {name}",
            *map(duration, times[np.argsort(ratios)[turns // 2]]),
            f"{ratio:.2f}",
            f"{low:.2f}-{high:.2f}",
            *([f"≤ {target:g}", verdict(ratio <= target)] if targets else []),
        ]


def main() -> None:
    """Print both tables. Only the transforms use more threads, so the ratio grows with them."""
    header = ["Step", "Library", "Beside", "Ratio", "Quartiles"]
    show("A nonlinear step on one thread", [*header, "Target", "Met"], rows(ONE_THREAD, True))
    show("A nonlinear step on all threads", header, rows({}, False))
