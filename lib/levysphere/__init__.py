"""The Lévy-driven stochastic heat equation on the sphere.

The files beside this one are the mathematics. Read them with the book, in this order: fields,
processes, noise, schemes, kernels, equation, errors, integrals, sampling, semilinear.
The public names are those below and in ``levysphere.plot``, which is loaded when first used.
"""

import importlib
from types import ModuleType

from . import compat  # noqa: F401
from .equation import HeatEquation
from .errors import Errors, spectral_error, temporal_error
from .experiments.estimates import Estimate
from .experiments.functionals import NormPower
from .experiments.mlmc import MultilevelEstimate, multilevel
from .experiments.montecarlo import monte_carlo, spectral_weak_error, temporal_weak_error
from .experiments.rates import Rate, Rates, spectral_rates, temporal_rates
from .experiments.studies import ConvergenceStudy, RateError, rate_table
from .experiments.tables import Table
from .fields import Field
from .kernels import kernel
from .noise import GaussianField, Noise, PowerLaw, SeriesNoise, ShotNoise
from .paths import Path
from .processes import (
    CompoundPoisson,
    Drift,
    Gamma,
    NormalInverseGaussian,
    Poisson,
    Process,
    TemperedStable,
    VarianceGamma,
    Wiener,
    jump_rate,
)
from .sampling import sample, simulate, simulate_coupled
from .schemes import Scheme
from .semilinear import SemilinearEquation
from .sphere.grids import Grid
from .sphere.modes import degrees, eigenvalue
from .sphere.transforms import transform_library

__all__ = [
    "Field", "Grid", "Path", "degrees", "eigenvalue", "transform_library",
    "Process", "Drift", "Wiener", "Poisson", "CompoundPoisson", "jump_rate",
    "Gamma", "TemperedStable", "VarianceGamma", "NormalInverseGaussian",
    "PowerLaw", "GaussianField", "Noise", "SeriesNoise", "ShotNoise",
    "Scheme", "kernel", "HeatEquation", "SemilinearEquation",
    "simulate", "simulate_coupled", "sample",
    "Errors", "spectral_error", "temporal_error", "Rate", "Rates", "spectral_rates",
    "temporal_rates", "ConvergenceStudy", "RateError", "rate_table", "Table",
    "Estimate", "NormPower", "monte_carlo", "spectral_weak_error", "temporal_weak_error",
    "MultilevelEstimate", "multilevel",
]  # fmt: skip


def __getattr__(name: str) -> ModuleType:
    if name == "plot":
        return importlib.import_module(".plot", __name__)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
