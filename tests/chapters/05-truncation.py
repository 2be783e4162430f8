from cells import Change, Plant

FORMULA = ["def squared_error", "gaussian = ", "driven, t, kappa, reference"]
NORMS = ["def fit", "by_norm.append"]
ZONAL = ["def fit", "def lacunary", "by_eta.append"]
MOMENTS = ["def fit", "total - equation.second_moment"]
AMPLITUDE = ("** (-self.alpha / 2)", "** (-self.alpha)", "noise.py")

PLANTS = [
    Plant("check-spectral-formula", FORMULA, *AMPLITUDE),
    Plant("check-spectral-formula", FORMULA, "** 2 / lam**2", "** 2 / lam"),
    Plant("check-spectral-norms", NORMS, *AMPLITUDE),
    # The norm gains twice its index.
    Plant(
        "check-spectral-norms",
        NORMS,
        "return beta - order",
        "return beta - 2 * order",
        "experiments/rates.py",
    ),
    # The solution is no smoother than the noise, or two derivatives smoother.
    Plant("check-spectral-zonal", ZONAL, "k.integral(lam, 2) *", "float(k.t) *", "equation.py"),
    Plant("check-spectral-zonal", ZONAL, "** -(eta + 1)", "** -(eta + 2)"),
    # The mean of the noise is forgotten on one side of Pythagoras, and on the other.
    Plant(
        "check-spectral-moments", MOMENTS, "= squared_mean + variance", "= variance", "errors.py"
    ),
    Plant(
        "check-spectral-moments",
        MOMENTS,
        "sum(moments(self, k, 0, kappa, order))",
        "moments(self, k, 0, kappa, order)[1]",
        "equation.py",
    ),
]

CHANGES = [
    Change("ls.Poisson(rate=1)\nalpha, t = 3, 1", "ls.Wiener()\nalpha, t = 0.3, 0.001"),
    Change("ls.Poisson(rate=1)\nalpha, t = 3, 1", "ls.Poisson(rate=49)\nalpha, t = 15, 0.1"),
    Change("ls.Poisson(rate=1)\nalpha, t = 3, 1", "ls.Poisson(rate=0.05)\nalpha, t = 6, 10"),
    Change("ls.Poisson(rate=1)", "ls.Gamma()"),
    Change("3, 1", "3, 0", "take t from"),
    Change("3, 1", "30, 1", "finer levels"),
    Change("ls.Poisson(rate=1)", "ls.Drift()", "must be random"),
    Change("rate=1", "rate=0.01", "to see jumps"),
    Change("ls.Poisson(rate=1)", "ls.NormalInverseGaussian()", "exact samples"),
]
