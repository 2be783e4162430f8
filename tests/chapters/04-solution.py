from cells import Change, Plant

OCTAVES, RARE = "def check_octaves", "wiener = second"

PLANTS = [
    Plant(
        "check-solution",
        ["def mode", "residual = "],
        "return np.exp(-lam * age)",
        "return np.exp(-lam * age / 2)",
        "kernels.py",
    ),
    Plant("check-moments", ["bump = "], "k.integral(lam, 2)", "k.integral(lam)", "equation.py"),
    # The variance of a mode falls like 1 / lam, and only its squared mean like 1 / lam**2.
    Plant(
        "check-regularity",
        [OCTAVES, "octave_studies.append"],
        "k.integral(lam, 2)",
        "k.integral(lam) ** 2",
        "equation.py",
    ),
    Plant("check-blow-up", [OCTAVES, "flow = "], "(1 - gamma) / 2", "1 - gamma"),
    Plant(
        "check-rare", [OCTAVES, RARE, "no_jumps = "], "2 * c2**2", "2 * c2", row="no jumps, any $p$"
    ),
    Plant(
        "check-rare", [OCTAVES, RARE, "no_jumps = "], "2 * c2**2", "c2**2", row="no jumps, any $p$"
    ),
    # A fourth cumulant that scales as a Gaussian moment would gain the whole derivative.
    Plant(
        "check-rare",
        [OCTAVES, RARE, "jump_term = "],
        "/ (4 * lam)",
        "/ (2 * lam) ** 2",
        row="any with $p$ moments",
    ),
]

CHANGES = [
    Change(
        "alpha = 3\nprocess = ls.Wiener() + ls.Poisson(rate=1)\nT = 2\nepsilon = 0.2",
        "alpha = 20\nprocess = ls.Wiener()\nT = 0.001\nepsilon = 2",
    ),
    Change(
        "alpha = 3\nprocess = ls.Wiener() + ls.Poisson(rate=1)\nT = 2\nepsilon = 0.2",
        "alpha = 0.5\nprocess = ls.Poisson(0.01)\nT = 20\nepsilon = 0.02",
    ),
    Change("ls.Wiener() + ls.Poisson(rate=1)", "ls.Gamma()"),
    Change("ls.Wiener() + ls.Poisson(rate=1)", "ls.Poisson(10).compensated()"),
    Change("epsilon = 0.2", "epsilon = 3", "rarer jumps"),
    Change("alpha = 3", "alpha = 0", "0 < alpha"),
    Change("T = 2", "T = 200", "for the cost"),
    Change("ls.Wiener() + ls.Poisson(rate=1)", "ls.Drift()", "must be random"),
    Change("ls.Wiener() + ls.Poisson(rate=1)", "ls.Poisson(0.001)", "too few jumps"),
    Change("ls.Wiener() + ls.Poisson(rate=1)", "ls.NormalInverseGaussian()", "exact samples"),
    Change("ls.Wiener() + ls.Poisson(rate=1)", "ls.TemperedStable()", "exact samples"),
]
