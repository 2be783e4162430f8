from cells import Change, Plant

LOOP = ["def euler_maruyama", "by_hand = euler_maruyama"]
COUPLING = ["def with_one_seed", "wrong, right = "]
KERNEL = ["def left_sides", "def worst"]
REGULARITY = ["def norm", "growth = "]

PLANTS = [
    Plant("check-loop", LOOP, "weight=lambda z: 1 / (1 + z)", "weight=lambda z: 1", "schemes.py"),
    Plant("check-loop", LOOP, "lambda z: 1 - z,", "lambda z: 1 - z / 2,", "schemes.py"),
    Plant("check-scheme-moments", ["single = "], "(2 + sign * z)", "2"),
    Plant("check-coupling", COUPLING, "(with_one_seed, with_one_noise)", "[with_one_seed] * 2"),
    Plant("check-coupling", COUPLING, "(with_one_seed, with_one_noise)", "[with_one_noise] * 2"),
    Plant("check-stability", ["lemma = "], "(z * (2 - z))", "(2 * z)"),
    # Each estimate with one power of z too many, for short steps or for long ones.
    Plant("check-kernel", KERNEL, "np.minimum(z, 1 / n)", "np.minimum(z**2, 1 / n)"),
    Plant("check-kernel", KERNEL, "small**2 / z,", "small**2 / z**2,"),
    Plant("check-kernel", KERNEL, "small / z]", "small**2 / z]"),
    # The endpoint is claimed too; and a fourth cumulant that scales like a variance.
    Plant("check-scheme-regularity", REGULARITY, "alpha / 2 - 1 / 4", "alpha / 2"),
    Plant("check-scheme-regularity", REGULARITY, "kappa) ** n *", "kappa) ** 2 *", "noise.py"),
]

CHANGES = [
    Change("ls.Wiener() + ls.Poisson(rate=1)", "ls.Gamma()"),
    Change("ls.Wiener() + ls.Poisson(rate=1)\nalpha = 3", "ls.Poisson(0.1)\nalpha = 6"),
    Change("3\nkappa, t, steps = 8, 0.5, 40", "20\nkappa, t, steps = 1, 0.001, 40.0"),
    Change("3\nkappa, t, steps = 8, 0.5, 40", "0.5\nkappa, t, steps = 16.0, 0.5, 68"),
    Change("8, 0.5, 40", "16, 0.5, 40", "steps >= 68.*unstable"),
    Change("8, 0.5, 40", "8, 0.5, 10**6", "costs too much"),
    Change("8, 0.5, 40", "0, 0.5, 40", "take kappa from"),
    Change("ls.Wiener() + ls.Poisson(rate=1)", "ls.Drift()", "positive variance"),
]
