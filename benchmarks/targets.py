"""The library beside baselines and peers. Both times of a ratio come from the same run."""

import itertools
from collections.abc import Callable, Iterator
from functools import partial

import numpy as np

import levysphere as ls

from . import baselines, peers
from .measuring import Job, duration, seconds, show, verdict

Row = list[str]


def model(process: ls.Process, alpha: float = 3) -> ls.HeatEquation:
    """The equation that starts at zero, with independent copies of the process in its modes."""
    return ls.HeatEquation(ls.SeriesNoise(process, ls.PowerLaw(alpha)))


def figure_5(m: int, errors: Callable[[float, int, str, int], ls.Errors]) -> list[ls.Errors]:
    """One level of the figure. The ten calls share no work."""
    cases = itertools.product(range(1, 6), ["forward", "backward"])
    return [errors(alpha, 2**m, scheme, 4**m) for alpha, scheme in cases]


def library_errors(alpha: float, kappa: int, scheme: str, steps: int) -> ls.Errors:
    """The counterpart of ``baselines.summed_errors``."""
    return ls.temporal_error(model(ls.Poisson(), alpha), 1, kappa, scheme, steps)


def at_most(work: str, ours: float, theirs: float, target: float) -> Row:
    """A row whose ratio is the library's time over the other's."""
    ratio = ours / theirs
    cells = [work, duration(ours), duration(theirs), f"{ratio:.2f}", f"≤ {target:g}"]
    return [*cells, verdict(ratio <= target)]


def faster(work: str, ours: float, theirs: float, target: float) -> Row:
    """A row whose ratio is so small that it is written as a fraction."""
    gain = theirs / ours
    cells = [
        work,
        duration(ours),
        duration(theirs),
        f"1/{gain:.{int(gain < 20)}f}",
        f"≤ 1/{target:g}",
    ]
    return [*cells, verdict(gain >= target)]


def installed(**preparations: Callable[[], Job]) -> dict[str, Job]:
    """The jobs of those peers that are installed. The others are reported."""
    jobs = {}
    for name, prepare in preparations.items():
        try:
            jobs[name] = prepare()
        except ImportError as error:
            print(f"({name} is skipped: {error})")
    return jobs


def samples(rng: np.random.Generator) -> Iterator[Row]:
    """One sample of a jump diffusion, beside bare normals and beside a loop over the steps."""
    equation = model(ls.Wiener() + ls.Poisson())
    for scheme, steps in [("exact", None), ("backward", 2**20)]:
        ours, normals = seconds(
            partial(ls.simulate, equation, 1, 1024, scheme, steps, seed=rng),
            partial(rng.standard_normal, 1025**2),
        )
        yield at_most(f"Sample, {scheme}", ours, normals, 2)
    ours, loop = seconds(
        partial(ls.simulate, model(ls.Poisson()), 1, 128, "backward", 2**16, seed=rng),
        partial(baselines.step_loop, 3, 128, 2**16, rng),
    )
    yield faster("Sample, Poisson", ours, loop, 10_000)


def errors() -> Iterator[Row]:
    """Figure 5 at the finest level that the sums over the steps reach in seconds."""
    ours, sums = seconds(
        partial(figure_5, 8, library_errors), partial(figure_5, 8, baselines.summed_errors)
    )
    yield faster("Errors, m = 8", ours, sums, 500)


def stepped_paths(rng: np.random.Generator) -> Iterator[Row]:
    """Each process with infinitely many jumps, beside its increments alone."""
    times = np.arange(1, 17) / 16
    for process in ls.Gamma(), ls.VarianceGamma(), ls.NormalInverseGaussian(), ls.TemperedStable():
        ours, alone = seconds(
            partial(ls.simulate, model(process), 1, 64, "backward", 1024, times, rng),
            partial(baselines.increments_alone, process, 64, 1024, rng),
        )
        yield at_most(f"Path, {type(process).__name__}", ours, alone, 1.5)


def forgotten_steps(rng: np.random.Generator) -> Iterator[Row]:
    """A gamma process with 2**14 steps, beside all its increments: 2**9 steps' worth, times 32."""
    for kappa in 128, 256:
        ours, some = seconds(
            partial(ls.simulate, model(ls.Gamma()), 1, kappa, "backward", 2**14, seed=rng),
            partial(baselines.increments_alone, ls.Gamma(), kappa, 2**9, rng, h=2**-14),
        )
        yield faster(f"Forgotten steps, κ = {kappa}", ours, 32 * some, 4)


def grids(rng: np.random.Generator) -> Iterator[Row]:
    """Warm transforms beside the bare libraries, and a whole Gaussian field beside the peers."""
    gaussian = ls.GaussianField(ls.PowerLaw(3))
    for kappa in 512, 1024:
        field = gaussian.sample(kappa, rng)
        bare = installed(
            SHTns=partial(peers.shtns_synthesis, field), ducc0=partial(peers.ducc0_synthesis, field)
        )
        ours, *times = seconds(field.to_grid, *bare.values())
        best, name = min(zip(times, bare))
        yield at_most(f"Grid, κ = {kappa}, {name}", ours, best, 1.5)
    spectrum = ls.PowerLaw(3)(np.arange(1025)) ** 2
    others = installed(
        pyshtools=partial(peers.pyshtools_field, spectrum),
        healpy=partial(peers.healpy_field, spectrum),
    )
    ours, *times = seconds(lambda: gaussian.sample(1024, rng).to_grid(), *others.values())
    for name, theirs in zip(others, times):
        yield at_most(f"Field, {name}", ours, theirs, 1)


def levels() -> Iterator[Row]:
    """All of Figure 5. The sums stop at m = 8, since each further level takes 8 times as long."""
    for m in range(1, 11):
        methods = [library_errors, baselines.summed_errors] if m <= 8 else [library_errors]
        ours, *sums = seconds(*(partial(figure_5, m, method) for method in methods), turn=0.1)
        yield [f"m = {m}", duration(ours), duration(sums[0]) if sums else "not run"]


def main() -> None:
    """Print the ratios, and Figure 5 level by level."""
    rng = np.random.default_rng(1)
    rows = itertools.chain(
        samples(rng),
        errors(),
        stepped_paths(rng),
        forgotten_steps(rng),
        grids(rng),
    )
    show("Targets", ["Work", "Library", "Beside", "Ratio", "Target", "Met"], rows)
    show("Figure 5: κ = 2^m and 4^m steps", ["Level", "Library", "Sums"], levels())
