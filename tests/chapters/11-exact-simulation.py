from cells import Change, Plant

MODES = ["rng = np.random.default_rng(1)", "def exact_modes", "def library_modes"]
CUMULANTS = [*MODES, "stats.kstat"]
GAMMA = [*MODES, "def gamma_modes", "def largest_miss", "variance_gamma = ["]
COUNT = ["rng = np.random.default_rng(1)", "def jumps_that_count"]
STEPS = [*COUNT, "def increments_that_count", "class Tallied"]
MOMENTS = ["def closed_form", "def lost_moment"]
WORK = [*STEPS, *MOMENTS, "def error_of", "methods = {", "no steady gain"]
WEIGHT, MIDPOINT = "(1 - np.exp(-z)) / z", "np.exp(-z / 2)"

PLANTS = [
    Plant("check-exact-sampler", CUMULANTS, "-2 * lam * t) / (2 * lam)", "-lam * t) / lam"),
    Plant(
        "check-exact-sampler",
        CUMULANTS,
        "size * k(self.lam[ell], age))",
        "size * k(self.lam[ell], self.horizon[ell] / 2))",
        "integrals.py",
    ),
    Plant(
        "check-jump-count", COUNT, "np.minimum(T, A / (ell * (ell + 1)))", "A / (ell * (ell + 1))"
    ),
    # The kernel's value in the middle of the step, in place of its average.
    Plant("check-optimal", ["def terms", "misses, squares ="], WEIGHT, MIDPOINT, "schemes.py"),
    Plant("check-exponential", MOMENTS, WEIGHT, MIDPOINT, "schemes.py"),
    Plant("check-exponential", [*MOMENTS, "def error_of"], "min(a / 2, 2)", "min(a / 2, 1)"),
    # The ratio of the squared errors.
    Plant(
        "check-exponential",
        [*MOMENTS, "def error_of", "factor < 2"],
        ".strong / best[-1]",
        ".strong ** 2 / best[-1] ** 2",
    ),
    # Uniform ages, as for a compound Poisson process.
    Plant("check-gamma", GAMMA, "np.sqrt(rng.random(len(owner)))", "rng.random(len(owner))"),
    Plant("check-gamma", GAMMA, "np.exp(-lam * t)) * oldest", "0 * t) * oldest", "integrals.py"),
    Plant("check-gamma", GAMMA, "-L.nu * L.theta, 1]", "-L.theta, 1]", "processes.py"),
    # The backward scheme forgets more slowly than the heat flow.
    Plant(
        "check-work",
        [*STEPS, "tallied = Tallied()"],
        "rate = -step_of(k, lam).log_xi / h",
        "rate = lam",
        "kernels.py",
    ),
    # A library that skipped nothing would draw all that counts, and much more.
    Plant(
        "check-work",
        [*STEPS, "tallied = Tallied()", "1.01 * count"],
        "if isinstance(L, Poisson):",
        "if True:",
        "integrals.py",
    ),
    Plant("check-work", WORK, "capped / 8 if", "capped / 6 if"),
]

VALUES = "128, 1, 1, 3"
CHANGES = [
    Change(VALUES, "64.0, 10, 10, 5"),
    Change(VALUES, "1, 0.01, 0.01, 4"),
    Change(VALUES, "16, 100, 100, 10"),
    Change(VALUES, "2048, 1, 0.01, 0.1"),
    Change(VALUES, "12.8, 1, 1, 3", "a whole degree"),
    Change(VALUES, "128, 1000, 1, 3", "0.01 ≤ r ≤ 100"),
    Change(VALUES, "128, 1, 0, 3", "0.01 ≤ T ≤ 100"),
    Change(VALUES, "128, 1, 1, 30", "0.1 ≤ alpha ≤ 10"),
    Change(VALUES, "2048, 10, 1, 3", "store and plot each jump"),
]
