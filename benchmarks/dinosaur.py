"""An Allen-Cahn step beside the same step on dinosaur's transforms, compiled by JAX in float64.

dinosaur is large and not pinned: install it with pip to run this part.
"""

import importlib
from collections.abc import Callable
from typing import Any

import numpy as np

import levysphere as ls
from levysphere.sphere.projection import rings

from .measuring import duration, seconds, show
from .steps import allen_cahn_steps


def dinosaur_steps(kappa: int, steps: int, kind: str, sigma: float = 1) -> Callable[[], float]:
    """The compiled loop from (1 + y) / 2, which returns the norm. ``kind`` names a transform."""
    jax = importlib.import_module("jax")
    jax.config.update("jax_enable_x64", True)
    harmonics, nlat, h = (
        importlib.import_module("dinosaur.spherical_harmonic"),
        rings(None, kappa),
        1e-3,
    )
    grid = harmonics.Grid(
        longitude_wavenumbers=kappa + 1,
        total_wavenumbers=kappa + 1,
        longitude_nodes=2 * nlat,
        latitude_nodes=nlat,
        spherical_harmonics_impl=getattr(harmonics, kind),
    )
    ell = grid.modal_mesh[1]
    xi, spread = 1 / (1 + h * ell * (ell + 1)), sigma * h**0.5 * grid.mask * ls.PowerLaw(3)(ell)
    start = grid.to_modal(
        0.5 + 0.5 * np.sin(grid.nodal_mesh[0]) * (1 - grid.nodal_mesh[1] ** 2) ** 0.5
    )

    def step(state: Any, key: Any) -> tuple[Any, None]:
        x, noise = grid.to_nodal(state), spread * jax.random.normal(key, state.shape)
        return xi * (state + h * grid.to_modal(x - x * x * x) + noise), None

    loop = jax.jit(lambda state, keys: jax.lax.scan(step, state, keys)[0])
    keys = jax.random.split(jax.random.key(1), steps)
    return lambda: float(np.linalg.norm(loop(start, keys)))


def require_the_same_step(kind: str) -> None:
    """Without noise, both must reach the same norm."""
    start = ls.Field([0, 1, 0, 0]) * (np.pi / 3) ** 0.5 + 0.5
    equation = ls.SemilinearEquation(ls.HeatEquation(None, start), lambda x: x - x**3)
    ours = ls.simulate(equation, 0.1, 8, "backward", 100)[-1].norm()
    np.testing.assert_allclose(dinosaur_steps(8, 100, kind, sigma=0)(), ours, rtol=1e-10)


def main() -> None:
    """Print the time of a step for both, with the faster of dinosaur's two transforms."""
    kinds, rows = ["RealSphericalHarmonics", "FastSphericalHarmonics"], []
    for kind in kinds:
        require_the_same_step(kind)
    for kappa, steps in (32, 1000), (128, 100):
        jobs = [dinosaur_steps(kappa, steps, kind) for kind in kinds]
        ours, *theirs = seconds(allen_cahn_steps(kappa, steps, np.random.default_rng(1)), *jobs)
        times = duration(ours / steps), duration(min(theirs) / steps)
        rows.append([f"κ = {kappa}", *times, f"{ours / min(theirs):.2f}"])
    show("A nonlinear step", ["Degree", "Library", "dinosaur", "Ratio"], rows)
