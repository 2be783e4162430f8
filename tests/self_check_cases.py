"""For each model answer: planted mistakes, and what it shares with the book's solution."""

from pathlib import Path

import numpy as np
from scipy import special, stats

import levysphere as ls

# These exercises end in an explanation, and have no check.
DISCUSSIONS = {"ex-other-processes", "ex-smooth-fill", "ex-double-grid", "ex-pinning"}

# For each name in a stub: a piece of the model answer, what a student might write in its place,
# and words that the check must then print.
MISTAKES = {
    "weak_norm_error": ("order=-1", "order=1", "wrong sign"),
    "weak_norm_rate": ("3 / 2", "3", "rate of the squared error"),
    "pole_ratio": ("(2 * ell + 1) /", "1 /", "2ℓ + 1"),
    "pole_correction": ("1 / 3", "-1 / 3", "warmer, or colder"),
    "gamma_parameters": ("np.sqrt(b / 2)", "np.sqrt(b)", "variance is doubled"),
    "sample_mode": ("weights=size * ", "weights=", "sizes of the jumps"),
    "fitted_alpha": ("field.spectrum()[ell]", "(2 * ell + 1) * field.spectrum()[ell]", "not a sum"),
    "point_cumulants": ("np.sum(Y**4)", "np.sum(Y**4) + 3 * np.sum(Y**2) ** 2", "fourth moment"),
    "expected_spectrum": ("-2 * lam * t", "-lam * t", "lacks a factor 2"),
    "degree_cumulants": ("c4.sum()", "c4[-1]", "2ℓ + 1"),
    "degree_for": ("error**2", "error", "squared error"),
    "white_share": ("t, kappa).strong", "t, kappa - 1).strong", "keeps the degree κ"),
    "fourth_to_second": ("c4 + 2", "2", "fourth cumulants"),
    "fourth_to_second_limit": (".compensated()", "", "compensate the process"),
    "octave_weak_error": ("(2 * ell + 1) * ", "", "2ℓ + 1"),
    "forgetting_ratio": ('"backward"', '"forward"', "forward scheme"),
    "kernel_ratio": ("error.strong**2", "error.second_moment", "Square the difference"),
    "fixed_degree_error": (
        'ls.temporal_error(equation, 1, 16, "backward", steps).strong',
        "np.sqrt(np.mean(np.sum((ls.sample(equation, 1, 16, samples=400, seed=1)"
        ' - ls.sample(equation, 1, 16, "backward", steps, samples=400, seed=2)) ** 2, axis=1)))',
        "not coupled",
    ),
    "fixed_degree_rate": ("rate = 1", "rate = 1 / 4", "when κ grows"),
    "averaged_error": ("second_moment(1, kappa))", "second_moment(1))", "Truncate the exact"),
    "averaged_rates": ("alpha / 2, 2", "alpha / 2, 1", "What cancels"),
    "neighbour_distance": (", 2 * kappa)", ")", "not with the whole solution"),
    "shifted_rate": (".strong ** 2", ".strong", "Fit the squared error"),
    "mistaken_error": ("2 * 3", "3", "correct program"),
    "mistaken_rate": ("rate = 3", "rate = 6", "rate of the squared error"),
    "wiener_misses": ("misses(ls.Wiener())", "(0.96, 0.99)", "shares that miss"),
    "poisson_misses": ("misses(ls.Poisson())", "misses(ls.Poisson())[::-1]", "too low if"),
    "late_mean_constant": ("np.sqrt(3) * ", "", "2ℓ + 1"),
    "late_mean_error": ("steps).mean", "steps).strong", "strong error"),
    "doubled_integral": ("z**2 / 2 - z**3 / 3 + z**4 / 4", "z - np.log(1 + z)", "lose digits"),
    "predicted_factor": ("np.sqrt(5 / 2)", "5 / 2", "squared errors"),
    "error_factor": ("backward / best", "best / backward", "Divide the backward"),
    "graded_error": ("(2 * ell + 1) /", "1 /", "2ℓ + 1"),
    "graded_rate": ("rate = 1", "rate = 2", "rate of the squared error"),
    "squares_covariance": ("3 / (20 * np.pi)", "0", "their squares are not"),
    "sample_pair": (
        "ls.ShotNoise(ls.Poisson(rate=4 * np.pi),",
        "ls.SeriesNoise(ls.Poisson().compensated(),",
        "independent",
    ),
    "shot_values": ("(2 * ell + 1) /", "1 /", "2ℓ + 1"),
    "level_counts": ("np.diff(variances, prepend=0)", "variances", "of the differences"),
    "multilevel_estimate": (
        "np.sum(X[:, known:] ** 2, axis=1)",
        "np.sum(X**2, axis=1) - np.sum("
        "ls.sample(equation, 1, kappa, samples=count, seed=rng)[:, :known] ** 2, axis=1)",
        "not coupled",
    ),
    "bell_exact": ("factor ** (2 * ell + 1)", "factor", "2ℓ + 1"),
    "bell_estimates": (".compensated()", "", "compensate the process"),
    "octave_variance": ("2 * modes @ v**2 + ", "", "normal modes"),
    "cost_exponent": ("8 / 3", "2", "falls faster"),
    "global_mean": (" / np.sqrt(4 * np.pi)", "", "Y_00 is not 1"),
    "needed_degree": ("to_kelvin * ", "", "area of 4π"),
    "initial_share": ("strong) ** 2", "strong)", "squared error"),
    "flicker_variance": ("c4 + 2 * c2**2", "c4", "normal modes"),
    "limit_median": ("np.sqrt(2 / np.pi) /", "1 /", "b_1 is missing"),
    "limit_share": ("/ 10)", "/ 10) / 2", "either sign"),
    "octave_ratios": ("sigma.sum()", "np.linalg.norm(sigma)", "scales of the modes add up"),
    "false_median": ("k.integral(lam) - kh", "k.integral(lam) + kh", "one variable for both"),
    "true_median": ("np.mean(abs(", "abs(np.mean(", "inside the integral"),
    "coupled_errors": ("increments @ gap", "increments.sum(axis=1) * gap.mean()", "no coupling"),
    "tamed_value": ("h * abs(", "abs(", "lacks the step h"),
    "station_correlation": ("(2 * ell + 1) /", "1 /", "2ℓ + 1"),
    "ramp_poles": ("(X + 10) / ramp", "(X + 10) / 0.5", "ramp has not changed"),
}


def seeded(seed):
    return np.random.default_rng(seed)


def rate(levels, errors):
    return f"{ls.ConvergenceStudy(levels, errors).rate:.3f}"


def weak_norm(a):
    ell, coefficients = np.arange(1, 513), np.zeros(513**2)
    edge = special.eval_legendre(ell - 1, 0.0) - special.eval_legendre(ell + 1, 0.0)
    coefficients[ell**2 + ell] = np.sqrt(np.pi / (2 * ell + 1)) * edge
    error = a.weak_norm_error(ls.Field(coefficients), 32)
    return [f"{error**2:.3e}", f"predicted {2 * a.weak_norm_rate:g}"]


def stationary(a):
    Z = a.sample_mode(3, 2, 15, 20_000, seeded(5))
    return [f"{stats.kstest(Z, stats.gamma(3 / 2).cdf).statistic:.4f}"]


def spectrum(a):
    equation = ls.HeatEquation(ls.SeriesNoise(ls.Wiener(), ls.PowerLaw(3)))
    field = ls.simulate(equation, t=1, kappa=128, scheme="noise", seed=1)[-1]
    return [f"alpha = {a.fitted_alpha(field):.2f}"]


def average_schemes(a):
    kappas, rows = [64, 128, 256], []
    for alpha, predicted in zip((1, 2, 6), a.averaged_rates):
        errors = [a.averaged_error(alpha, kappa) for kappa in kappas]
        rows.append(f"{rate(np.square(kappas), errors)} {predicted:g}")
    return rows


def dependence(a):
    sampled = np.prod(a.sample_pair(400_000, seeded(3)) ** 2 - 1, axis=1).mean()
    return [f"sampled {sampled:.3f}, exact {a.squares_covariance:.3f}"]


def mlmc_by_hand(a):
    counts = a.level_counts(0.002)
    return [" ".join(map(str, counts)), f"estimate {a.multilevel_estimate(counts, seeded(4)):.4f}"]


def sea():
    """The temperatures of Chapter 14, and their mean."""
    import cartopy
    import xarray as xr

    file = Path(cartopy.config["repo_data_dir"], "netcdf", "HadISST1_SST_update.nc")
    sst = xr.load_dataset(file, decode_times=False)["sst"].squeeze()
    return sst, float(sst.astype(float).weighted(np.cos(np.radians(sst.lat))).mean())


def global_mean(a):
    sst, mean = sea()
    field = ls.Field.from_grid(sst, kappa=179, fill="mean")
    return [f"coefficient: {a.global_mean(field) - mean:z.2f} K"]


def early_output(a):
    (sst, mean), degrees = sea(), np.arange(10**6)
    amplitude = ls.PowerLaw(5, shift=10, a0=10**-2.5)
    peak = (2 * degrees + 1) / (4 * np.pi) @ amplitude(degrees)
    noise = ls.ShotNoise(ls.CompoundPoisson(40 / 0.004, stats.norm(0, 5 / peak)), amplitude)
    equation = ls.HeatEquation(noise, ls.Field.from_grid(sst, kappa=179, fill="nearest") - mean)
    kappa = a.needed_degree(equation, 0.0004, 0.02 / np.sqrt(2))
    return [f"0.0004 {kappa} {a.initial_share(equation, 0.0004, kappa):.0%}"]


def station(a):
    def matern(ell):
        return (2 / 0.555 + ls.eigenvalue(ell)) ** (-3 / 4)

    capacity = 4.1813e7 / 3.15569e7
    return [f"station {a.station_correlation(matern, 0.555 / capacity, 2 / capacity, 0.5, 8):.2f}"]


# For each exercise: from the names `a` of the model answer, pieces of what the solution prints.
PRINTED = {
    "ex-weak-norm": weak_norm,
    "ex-heat-kernel": lambda a: [f"{(a.pole_ratio(0.1) - 1) / 0.1:.5g}"],
    "ex-vg": lambda a: [f"{2 * ls.Gamma(*a.gamma_parameters(1.5, 0.4)).cumulant(6):.5g}"],
    "ex-stationary": stationary,
    "ex-spectrum": spectrum,
    "ex-poles": lambda a: ["pole {:.4g} {:.4g}".format(*a.point_cumulants(90, 0))],
    "ex-stationary-spectrum": lambda a: [f"{a.expected_spectrum(16, 3, 0.001):.3g}"],
    "ex-sparse-copies": lambda a: [
        rate([256, 512], [a.degree_cumulants(n, 1.5) for n in (256, 512)])
    ],
    "ex-spectral-constant": lambda a: [f"kappa = {a.degree_for(1e-3, 2, 1)}"],
    "ex-white-start": lambda a: [f"200 {a.white_share(200, 1e-4):.4g}"],
    "ex-weak-constant": lambda a: [f"2 {a.fourth_to_second(2):.4g} {a.fourth_to_second_limit:.4g}"],
    "ex-no-doubling": lambda a: [f"256 {a.octave_weak_error(256, 3, 0.1, 1):.3e}"],
    "ex-slow-forgetting": lambda a: [f"16 {a.forgetting_ratio(16, 1):.3g}"],
    "ex-kernel-constant": lambda a: [f"{a.kernel_ratio('backward', 0.1, 2**16):.3g}"],
    "ex-fixed-kappa": lambda a: [
        f"64 {a.fixed_degree_error(64):.3e}",
        f"predicted {a.fixed_degree_rate}",
    ],
    "ex-average-schemes": average_schemes,
    "ex-neighbours": lambda a: [
        rate([129, 257, 513], [a.neighbour_distance(1, kappa) for kappa in (128, 256, 512)])
    ],
    "ex-shift": lambda a: [f"0.5 {a.shifted_rate(0.5):.4g}"],
    "ex-wrong-amplitude": lambda a: [
        rate([129, 257, 513], [a.mistaken_error(kappa) for kappa in (128, 256, 512)])
    ],
    "ex-coverage": lambda a: [
        "Wiener {:.4g} {:.4g}".format(*a.wiener_misses),
        "Poisson {:.4g} {:.4g}".format(*a.poisson_misses),
    ],
    "ex-mean-late": lambda a: [
        f"1 {4**10 * a.late_mean_error(1, 2**10, 4**10):.4g} {a.late_mean_constant:.4g}"
    ],
    "ex-doubling": lambda a: [f"by hand {a.doubled_integral(2, 20):.8e}"],
    "ex-factor": lambda a: [
        f"ratio {a.error_factor(8, 10, 32, 10**6):.4f}, predicted {a.predicted_factor:.4f}"
    ],
    "ex-graded": lambda a: [f"32 {a.graded_error(32):.3e}", f"predicted {a.graded_rate}"],
    "ex-dependence": dependence,
    "ex-shot-by-hand": lambda a: [f"3 {np.mean(a.shot_values(40_000, seeded(4)) ** 3):.2g}"],
    "ex-mlmc-by-hand": mlmc_by_hand,
    "ex-mlmc-gamma": lambda a: [
        f"exact value {a.bell_exact:.5f}",
        f"exact: {a.bell_estimates[0]:.3f}",
        f"exponential: {a.bell_estimates[1]:.3f}",
    ],
    "ex-shot-variance": lambda a: [f"1.5 {a.octave_variance(1.5, 8):.3g}"],
    "ex-global-mean": global_mean,
    "ex-early-output": early_output,
    "ex-flicker": lambda a: [f"8 {a.flicker_variance(ls.Poisson().compensated(), 2.5, 1, 8):.3g}"],
    "ex-stable-limit": lambda a: [f"limit {a.limit_median:.2f}", f"limit {a.limit_share:.3f}"],
    "ex-stable-coupling": lambda a: [
        f"variable {a.false_median(20, 16):.1e}; from D {a.true_median(20, 16):.1e}"
    ],
    "ex-taming": lambda a: [f"64 {a.tamed_value(50, 1 / 4, 64):.3g}"],
    "ex-station": station,
    "ex-ramp": lambda a: [f"{x} {pole:.3g}" for x, pole in zip((0.25, 0.5, 1), a.ramp_poles)],
}
