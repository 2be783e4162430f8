"""Sound and wrong ways to solve each mystery, from its data alone.

Nothing here comes from tools/. A wrong method has the name of its mistake, if that has one.
"""

from functools import partial

import numpy as np
from scipy import optimize, stats

import levysphere as ls


def fit(residuals, start):
    return optimize.least_squares(residuals, start, method="lm").x


def then(method, **changes):
    """The method, with a function applied to some of its answers."""

    def changed(data):
        answers = method(data)
        return answers | {name: change(answers[name]) for name, change in changes.items()}

    return changed


def by_degree(products):
    """The degrees from 1 on, and the mean of the products over the rows and orders of each."""
    ell = np.arange(round(products.shape[1] ** 0.5))
    sums = np.add.reduceat(products.mean(axis=0, dtype=float), ell**2)
    return ell[1:] * 1.0, (sums / (2 * ell + 1))[1:]


# Assignment 1


def invert(c2, c3, c4, jump_share=1):
    J = c4 / c3
    r = c3 / J**3
    return {"J": J, "r": r, "sigma": np.sqrt(abs(c2 - jump_share * r * J**2))}


def cumulants(data, gaussian=3, divisors=(24, 36, 48), jump_share=1):
    x = data["values"] - data["values"].mean(dtype=float)
    square = x * x
    c2, c3, m4 = square.mean(), (square * x).mean(), (square * square).mean()
    return invert(*np.multiply([c2, c3, m4 - gaussian * c2**2], divisors), jump_share)


def batched_k_statistics(data):
    batches = data["values"].astype(float).reshape(20, -1)
    batches -= batches.mean()
    return invert(*(12 * p * stats.kstat(batches, p, axis=1).mean() for p in (2, 3, 4)))


def characteristic_function(data):
    x = data["values"].astype(float)
    scale = x.std()
    counts, edges = np.histogram((x - x.mean()) / scale, 2000)
    w = np.linspace(0.1, 1.2, 12)
    found = np.exp(1j * np.outer(w, edges[1:] + edges[:-1]) / 2) @ counts / len(x)
    k = (np.arange(200) + 0.5) / 200  # the kernel's value, as the variable of integration

    def residuals(values):
        J, r, sigma = values
        y = 1j * J * np.outer(w, k)
        exponent = r / 12 * ((np.exp(y) - 1 - y) / k).mean(axis=1) - (sigma * w) ** 2 / 48
        miss = (np.exp(exponent) - found) / w**2
        return [*miss.real, *miss.imag]

    J, r, sigma = fit(residuals, [3 * np.sign(stats.skew(x)), 1, 3])
    return {"J": J * scale, "r": r, "sigma": abs(sigma) * scale}


# Assignment 2


def spectrum_fit(data, weighted=True, likelihood=False, rate=2, divide=True, total=False):
    ell, spectrum = by_degree(data["snapshots"].astype(float) ** 2)
    lam = ell * (ell + 1)
    observed = np.log(spectrum * (2 * ell + 1) ** total)

    def residuals(values):
        level, alpha, log_t = values
        growth = (1 - np.exp(-rate * lam * np.exp(log_t))) / (2 * lam) ** divide
        miss = observed - level + alpha * np.log(ell) - np.log(growth)
        if likelihood:  # the deviance of a chi-squared variable
            miss = np.sign(miss) * np.sqrt(abs(np.expm1(miss) - miss))
        return miss * np.sqrt(2 * ell + 1) if weighted else miss[4:]

    _, alpha, log_t = fit(residuals, [5, 3, -8])
    return {"alpha": alpha, "t": np.exp(log_t)}


def straight_line(data):
    """Even with the right time."""
    ell, spectrum = by_degree(data["snapshots"].astype(float) ** 2)
    return spectrum_fit(data) | {"alpha": -np.polyfit(np.log(ell), np.log(spectrum), 1)[0] - 2}


# Assignment 3


def extrapolated_spectrum(data):
    ell, spectrum = by_degree(data["samples"] ** 2)
    noise = np.log(spectrum * 2 * ell * (ell + 1))
    slope, level = np.polyfit(np.log(ell[3:]), noise[3:], 1)
    equation = ls.HeatEquation(ls.SeriesNoise(ls.Wiener(), ls.PowerLaw(-slope)))
    error = np.exp(level / 2) * ls.spectral_error(equation, 1, 48).strong
    return {"rate": -slope / 2, "error": error}


def seen_errors(data, kappas):
    squares = (data["samples"] ** 2).mean(axis=0, dtype=float)
    return np.array([squares[(kappa + 1) ** 2 :].sum() for kappa in kappas])


def bent_line(data):
    kappas = np.array([8, 12, 16, 24, 32, 48])
    seen = seen_errors(data, kappas)
    C, alpha = fit(lambda p: p[0] * ((kappas + 1) ** -p[1] - 65 ** -p[1]) / seen - 1, [0.1, 1.0])
    return {"rate": alpha / 2, "error": np.sqrt(C * 49**-alpha)}


def octaves(data, kappas=(7, 15, 31, 63)):
    """Each level against the next, and a geometric series for the octaves that are missing."""
    bands = -np.diff(seen_errors(data, kappas))
    alpha = np.log2(bands[0] / bands[2]) / 2
    seen = -np.diff(seen_errors(data, [48, kappas[-1]]))[0]
    return {"rate": alpha / 2, "error": np.sqrt(seen + bands[2] / (2**alpha - 1))}


def reference_for_truth(data):
    kappas = np.array([4, 8, 16, 32, 48])
    errors = np.sqrt(seen_errors(data, kappas))
    return {"rate": -np.polyfit(np.log(kappas + 1), np.log(errors), 1)[0], "error": errors[-1]}


def one_mode_a_degree(data):
    ell, spectrum = by_degree(data["samples"] ** 2)
    slope, level = np.polyfit(np.log(ell[7:] + 0.5), np.log(spectrum[7:]), 1)
    power = -slope - 1
    return {"rate": power / 2, "error": np.sqrt(np.exp(level) * 49**-power / power)}


# Assignment 4


def factor(theta, z):
    return (1 - (1 - theta) * z) / (1 + theta * z)


def regression(data):
    ell, before = by_degree(data["before"] ** 2)
    xi = by_degree(data["before"] * data["after"])[1] / before
    residual = by_degree(data["after"] ** 2)[1] - xi**2 * before
    z = ell * (ell + 1) / 500
    weight = np.sqrt(500 * residual * ell ** data["alpha"])
    (theta,) = fit(lambda p: factor(p[0], z) - xi, [0.2])
    (b,) = fit(lambda p: 1 / (1 + p[0] * z) - weight, [1.0])
    return theta, b


def joint_likelihood(data):
    ell, before = by_degree(data["before"] ** 2)
    mixed, after = by_degree(data["before"] * data["after"])[1], by_degree(data["after"] ** 2)[1]
    z = ell * (ell + 1) / 500

    def cost(values):
        xi = factor(values[0], z)
        variance = ell ** -data["alpha"] / 500 / (1 + values[1] * z) ** 2
        residual = after - 2 * xi * mixed + xi**2 * before
        return (2 * ell + 1) @ (np.log(variance) + residual / variance)

    return optimize.minimize(cost, [0.2, 1], method="Nelder-Mead").x


def library_error(data, theta, b):
    equation = ls.HeatEquation(ls.SeriesNoise(ls.Wiener(), ls.PowerLaw(float(data["alpha"]))))
    scheme = ls.Scheme(lambda z: factor(theta, z), lambda z: 1 / (1 + b * z))
    return ls.temporal_error(equation, 1, 32, scheme, 500).strong


def quadrature_error(data, theta, b, square=lambda k, stairs: ((k - stairs) ** 2).mean(axis=1)):
    ell = np.arange(1.0, 33)
    z = (ell * (ell + 1) / 500)[:, None]
    k = np.exp(-z * (np.arange(5000) + 0.5) / 10)
    stairs = np.repeat(factor(theta, z) ** np.arange(500) / (1 + b * z), 10, axis=1)
    return np.sqrt((2 * ell + 1) * ell ** -data["alpha"] @ square(k, stairs))


def identify(data, estimate=regression, error=quadrature_error, limit=lambda t: 2 / (1 - 2 * t)):
    theta, b = estimate(data)
    return {"limit": limit(theta), "b": b, "error": error(data, theta, b)}


def independent(k, stairs):
    return (k**2 + stairs**2).mean(axis=1)


def one_seed(k, stairs):
    return (np.sqrt((k**2).mean(axis=1)) - np.sqrt((stairs**2).mean(axis=1))) ** 2


# Assignment 5

LAM = ls.eigenvalue(ls.degrees(16))[1:] * 1.0


def loop(data, steps, xi, weight):
    increments = np.tile(data["drift"] / steps, (steps, 1))
    np.add.at(increments, ((data["times"] * steps).astype(int), data["modes"]), data["sizes"])
    X = np.zeros(288)
    for increment in increments[:, 1:]:
        X = xi * X + weight * increment
    return X


def backward(data, steps):
    xi = 1 / (1 + LAM / steps)
    return loop(data, steps, xi, xi)


def find_steps(data):
    """By the first mode that has jumps, which is quicker than a run for each number."""
    mode = data["modes"].min()
    own = data["modes"] == mode
    lam, steps = LAM[mode - 1], np.arange(20, 201)
    xi = 1 / (1 + lam / steps)
    powers = steps[:, None] - np.floor(np.outer(steps, data["times"][own]))
    values = xi[:, None] ** powers @ data["sizes"][own]
    values += data["drift"][mode] * (1 - xi**steps) / lam
    return steps[np.argmin(abs(values - data["result"][mode]))]


def summed_jumps(data, drift=1):
    X = drift * data["drift"][1:] * (1 - np.exp(-LAM)) / LAM
    modes = data["modes"] - 1
    np.add.at(X, modes, data["sizes"] * np.exp(-LAM[modes] * (1 - data["times"])))
    return X


def jump_to_jump(data):
    level = data["drift"][1:] / LAM
    X, now = np.zeros(288), 0
    for mode, time, size in zip(data["modes"], data["times"], data["sizes"]):
        X = level + (X - level) * np.exp(-LAM * (time - now))
        X[mode - 1] += size
        now = time
    return level + (X - level) * np.exp(-LAM * (1 - now))


def path_errors(data, exact=summed_jumps, weight=lambda z: (1 - np.exp(-z)) / z):
    steps, solution = find_steps(data), exact(data)
    z = LAM / steps
    return {
        "steps": steps,
        "backward": np.linalg.norm(solution - backward(data, steps)),
        "exponential": np.linalg.norm(solution - loop(data, steps, np.exp(-z), weight(z))),
    }


def new_times(data):
    return summed_jumps(data | {"times": np.random.default_rng(0).permutation(data["times"])})


# Assignment 6

AGES = np.geomspace(1e-9, 1, 600)


def norm_terms(low, high, area=4 * np.pi):
    """For the degrees' squared norm: its mean over r J^2, and the two terms of its variance."""
    ell = np.arange(low, high + 1.0)
    w = (2 * ell + 1) * ell**-1.5 / area
    kernels = np.exp(-2 * np.outer(ell * (ell + 1), AGES))
    shares = w * np.trapezoid(kernels * AGES, np.log(AGES))
    jumps = np.trapezoid((w @ kernels) ** 2 * AGES, np.log(AGES))
    return shares.sum(), 2 * np.sum(shares**2 / (2 * ell + 1)), jumps


def norm_variance(data, low=1, gaussian=1, area=4 * np.pi):
    squares = (data["samples"][:, low**2 :] ** 2).sum(axis=1, dtype=float)
    mean, normal, jumps = norm_terms(low, 3, area)
    v = squares.mean() / mean
    J = np.sqrt((squares.var() - gaussian * v**2 * normal) / jumps / v)
    return v / J**2, J


def allocate(data, estimate=norm_variance, jump_share=1, coupled=True, share=2):
    r, J = estimate(data)
    tops = np.array([4, 8, 16, 32, 64])
    lows = [1, 5, 9, 17, 33] if coupled else [1] * 5
    _, normal, jumps = np.transpose([norm_terms(low, top) for low, top in zip(lows, tops)])
    variances = (r * J**2) ** 2 * normal + jump_share * r * J**4 * jumps
    if not coupled:
        variances = variances + [0, *variances[:-1]]
    work = (tops + 1) ** 2
    N = share * 1e6 * np.sqrt(variances / work) * np.sqrt(variances * work).sum()
    return {"r": r, "J": J, "N": np.ceil(N[-1])}


SOUND = {
    1: {
        "cumulants": cumulants,
        "k-statistics": batched_k_statistics,
        "characteristic function": characteristic_function,
    },
    2: {
        "weighted fit": spectrum_fit,
        "plain fit from degree 5": partial(spectrum_fit, weighted=False),
        "likelihood": partial(spectrum_fit, likelihood=True),
    },
    3: {
        "spectrum": extrapolated_spectrum,
        "bent line": bent_line,
        "octaves": octaves,
        "octaves in kappa": partial(octaves, kappas=(8, 16, 32, 64)),
    },
    4: {
        "regression": identify,
        "likelihood": partial(identify, estimate=joint_likelihood, error=library_error),
    },
    5: {"sum of jumps": path_errors, "jump to jump": partial(path_errors, exact=jump_to_jump)},
    6: {
        "whole norm": allocate,
        "degrees 2 and 3": partial(allocate, estimate=partial(norm_variance, low=2)),
        "degree 3": partial(allocate, estimate=partial(norm_variance, low=3)),
    },
}
WRONG = {
    1: {
        "moment for cumulant": partial(cumulants, gaussian=0),
        "one integral for all powers": partial(cumulants, divisors=12),
        "no jumps in the variance": partial(cumulants, jump_share=0),
    },
    2: {
        "no 1/(2 lambda)": partial(spectrum_fit, divide=False),
        "a sum over m": partial(spectrum_fit, total=True),
        "amplitude for variance": then(spectrum_fit, alpha=lambda alpha: alpha / 2),
        "kernel not squared": partial(spectrum_fit, rate=1),
        "one straight line": straight_line,
    },
    3: {
        "reference for truth": reference_for_truth,
        "rate of the square": then(octaves, rate=lambda rate: 2 * rate),
        "no root": then(bent_line, error=np.square),
        "no 2l + 1": one_mode_a_degree,
    },
    4: {
        "the forward limit": partial(identify, limit=lambda theta: 2),
        "factor zero": partial(identify, limit=lambda theta: 1 / (1 - theta)),
        "no coupling": partial(identify, error=partial(quadrature_error, square=independent)),
        "one seed": partial(identify, error=partial(quadrature_error, square=one_seed)),
        "no root": then(identify, error=np.square),
    },
    5: {
        "no drift": partial(path_errors, exact=partial(summed_jumps, drift=0)),
        "weight one": partial(path_errors, weight=np.ones_like),
        "decay for weight": partial(path_errors, weight=lambda z: np.exp(-z)),
        "no root": then(path_errors, backward=np.square),
        "fine reference": partial(path_errors, exact=partial(backward, steps=4096)),
        "new jump times": partial(path_errors, exact=new_times),
    },
    6: {
        "no Gaussian term": partial(allocate, estimate=partial(norm_variance, gaussian=0)),
        "no 4 pi": partial(allocate, estimate=partial(norm_variance, area=1)),
        "Gaussian levels": partial(allocate, jump_share=0),
        "no coupling": partial(allocate, coupled=False),
        "no room for the bias": partial(allocate, share=1),
    },
}
