"""Chapters 1 to 4."""

import numpy as np
from scipy import integrate, special, stats

import levysphere as ls

from .answer import Result, Wrong, part_of
from .common import LOST_MODES, SQUARED_RATE, local_rate, power_law, powers


@part_of("ex-weak-norm")
def weak_norm_error(answer):
    f = ls.GaussianField(ls.PowerLaw(1)).sample(20, seed=1)
    ell = ls.degrees(20)

    def tail(kappa, order):
        weights = (1.0 + ls.eigenvalue(ell)) ** order
        return np.sqrt(np.sum(weights * f.coefficients**2, where=ell > kappa))

    for kappa in (3, 11):
        mistakes = {
            "That is the norm of L², which has the order 0.": tail(kappa, 0),
            "The order of the norm has the wrong sign.": tail(kappa, 1),
            "The truncation keeps the degree κ itself.": tail(kappa - 1, -1),
        }
        target = tail(kappa, -1)
        answer.call(f=f, kappa=kappa).compare(target, mistakes | powers(target))


@part_of("ex-weak-norm")
def weak_norm_rate(answer):
    def octave(kappa, order):
        ell = np.arange(kappa, 2 * kappa)
        edge = special.eval_legendre(ell + 1, 0) - special.eval_legendre(ell - 1, 0)
        return np.sqrt(np.sum(edge**2 / ell * ls.eigenvalue(ell) ** float(order)))

    result = answer.value()
    rate = local_rate(lambda kappa: octave(kappa, -1), 512)
    in_l2 = local_rate(lambda kappa: octave(kappa, 0), 512)
    mistakes = {SQUARED_RATE: 2 * rate, "That is the rate in L².": in_l2}
    result.compare(rate, mistakes, atol=0.05)


def ratio_by_integral(t):
    """An integral that differs from the series by round-off, if t <= 0.05."""

    def integrand(y):
        return np.exp(-(y**2)) / np.sinc(y * np.sqrt(t) / np.pi)

    integral, _ = integrate.quad(integrand, 0, min(np.pi / np.sqrt(4 * t), 8))
    return np.exp(t / 4) * 2 / np.sqrt(np.pi) * integral


@part_of("ex-heat-kernel")
def pole_ratio(answer):
    hints = {
        0.05: "",
        0.002: "A longer time was right. Is your degree high enough?",
    }
    for t, hint in hints.items():
        result, target = answer.call(t=t), ratio_by_integral(t)
        mistakes = {
            LOST_MODES: t * np.exp(-ls.eigenvalue(np.arange(500)) * t).sum(),
            "A factor 4π is too many.": 4 * np.pi * target,
            "A factor 4π is missing.": target / (4 * np.pi),
            "Divide the sphere's value by the plane's.": 1 / target,
            "The constant mode, of degree 0, is missing.": target - t,
        }
        result.compare(target, mistakes, hint=hint)


@part_of("ex-heat-kernel")
def pole_correction(answer):
    result = answer.value()
    slope = (ratio_by_integral(1e-4) - 1) / 1e-4
    result.compare(slope, {"Is the pole warmer, or colder?": -slope}, atol=0.01)


@part_of("ex-vg")
def gamma_parameters(answer):
    def cumulants(process):
        return np.array([process.cumulant(p) for p in (2, 4, 6)])

    def of_difference(shape, scale):
        return cumulants(ls.Gamma(shape, scale) - ls.Gamma(shape, scale))

    for sigma, b in [(0.7, 0.3), (2.0, 1.6)]:
        result = answer.call((2,), sigma=sigma, b=b)
        shape, scale = result.numbers
        if min(shape, scale) <= 0:
            raise Wrong(f"{result.source} must give a positive shape and scale.")
        target = cumulants(ls.VarianceGamma(sigma=sigma, nu=b))
        readings = {
            "Return the shape first.": of_difference(scale, shape),
            "Return the scale, not the rate.": of_difference(shape, 1 / scale),
        }
        found = of_difference(shape, scale)
        if np.allclose(found, target, rtol=1e-6, atol=0):
            continue
        if np.allclose(found, target, rtol=1e-2, atol=0):
            raise Wrong(f"{result.source} is nearly right. Round no constant.")
        hint = (
            "Their difference has other cumulants than the variance gamma process."
        )
        if np.isclose(found[0], 2 * target[0]):
            hint = (
                "The variance is doubled: each of the two processes adds its own."
            )
        for advice, reading in readings.items():
            if np.allclose(reading, target, rtol=1e-6, atol=0):
                hint = advice
        raise Wrong(f"{result.source} is {shape:.6g}, {scale:.6g}. {hint}")


@part_of("ex-stationary")
def sample_mode(answer):
    r, lam, samples = 5, 3, 40_000
    generator = np.random.default_rng(1)
    for t in (0.4, 6):
        result = answer.call(
            (samples,), r=r, lam=lam, t=t, samples=samples, rng=generator
        )
        Z, k = result.numbers, ls.kernel("exact", t)
        mistakes = {
            "This process is not compensated.": 0,
            "A jump must decay with its age.": r * t,
            "That is the limit. Sample the mode at the time t.": r / lam,
            "The number of jumps must grow with t.": r / t * k.integral(lam),
        }
        mean = r * k.integral(lam)
        result.compare_mean("the mean", Z, mean, mistakes)
        variance = 2 * r * k.integral(lam, 2)
        mistakes = {
            "The sizes of the jumps are random too.": variance / 2,
            "The number of jumps is random too.": variance - mean**2 / (r * t),
        }
        result.compare_mean("the variance", (Z - mean) ** 2, variance, mistakes)
    if stats.ks_1samp(Z, stats.gamma(a=r / lam).cdf).pvalue < 1e-6:
        raise Wrong(
            f"{result.source} has the right variance, but not the right law."
        )


@part_of("ex-spectrum")
def fitted_alpha(answer):
    for alpha, kappa in [(2.3, 64), (4.4, 96)]:
        # The spectrum is exact, so every fit agrees, and is flat below the window.
        ell = np.maximum(ls.degrees(kappa), kappa // 4)
        signs = np.random.default_rng(1).choice([-1, 1], len(ell))
        field = ls.Field(5 * signs * ell ** (-alpha / 2))
        mistakes = {
            "That is the slope, which has the other sign.": -alpha,
            "The spectrum holds the squares of the amplitudes.": alpha / 2,
            "The spectrum is a mean over m, not a sum.": alpha - 1,
        }
        hint = "This field follows its power law only from the degree κ/4 on."
        answer.call(field=field).compare(alpha, mistakes, atol=0.08, hint=hint)


@part_of("ex-poles")
def point_cumulants(answer):
    for lat, lon in [(20, 70), (-50, 160)]:
        result = answer.call((2,), lat=lat, lon=lon)
        x, y, z = (
            ls.Poisson().compensated() * float(ls.Field(row).at(lat=lat, lon=lon))
            for row in np.eye(4)[1:]
        )
        second, fourth = ((x + y + z).cumulant(p) for p in (2, 4))
        variance, cumulant = result.numbers
        Result(f"The variance of {result.source}", variance).compare(
            second, {"The harmonics are normalised in L².": 1}
        )
        mistakes = {
            "That is the fourth moment.": fourth + 3 * second**2,
            "Add the cumulants of the three modes, one by one.": second**2,
        }
        source = f"The fourth cumulant of {result.source}"
        Result(source, cumulant).compare(fourth, mistakes)


@part_of("ex-stationary-spectrum")
def expected_spectrum(answer):
    def of_one_mode(ell, alpha, t):
        return power_law(alpha).cumulant(2, t, kappa=ell)[-1]

    for ell, alpha, t in [(5, 2.5, 0.01), (20, 1.5, 0.002)]:
        result = answer.call(ell=ell, alpha=alpha, t=t)
        target = of_one_mode(ell, alpha, t)
        mistakes = {
            "The spectrum is a mean over m, not a sum.": (2 * ell + 1) * target,
            "This degree is not yet in equilibrium.": of_one_mode(ell, alpha, 100),
            "That is the spectrum of the noise.": t * ell**-alpha,
            "Square the kernel, then integrate.": 2
            * of_one_mode(ell, alpha, t / 2),
            "The exponent lacks a factor 2.": of_one_mode(ell, alpha, t / 2),
            "The amplitude must be squared.": of_one_mode(ell, alpha / 2, t),
            "The eigenvalue is ℓ(ℓ + 1), not ℓ².": ell**-alpha
            * ls.kernel("exact", t).integral(ell**2, power=2),
        }
        result.compare(target, mistakes)


@part_of("ex-sparse-copies")
def degree_cumulants(answer):
    for ell, rho in [(4, 1.2), (32, 1.9)]:
        result = answer.call(ell=ell, rho=rho)
        lam = ls.eigenvalue(ell)
        weight = (1 + lam) ** rho
        memory = ls.kernel("exact", t=1).integral(lam, power=4)
        target = (2 * ell + 1) * (weight * ell**-3.0) ** 2 * memory
        mistakes = {
            LOST_MODES: target / (2 * ell + 1),
            "A fourth cumulant takes the fourth power of a factor.": target
            / weight,
            "These are the cumulants of the noise, not of X(1).": target / memory,
        }
        result.compare(target, mistakes)
