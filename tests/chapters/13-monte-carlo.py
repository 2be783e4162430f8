from cells import Change, Plant

MSE = ["def model", "observed, predicted ="]  # also makes the generator
ACCURACY = [*MSE, "result = ls.multilevel", "runs = ["]
LEVELS = ["def model", "result = ls.multilevel", "def integrals", "def level_variance", "used ="]
EXACT = [*LEVELS, "decay.check()"]
ROUGH = [*LEVELS, "epsilons, multi, plain =", "def exponent", '["rough noise"']
SMOOTH = [*MSE, "def affordable", "def exponent", "def run_cost", "counted ="]
GAMMA = ["def model", "hermegauss", "def bell"]

MLMC = "experiments/mlmc.py"
NO_ALLOCATION = ("_top_up(tallies, draw, grids, accuracy)", "pass", MLMC)

PLANTS = [
    Plant("check-mse", MSE, "bias**2 + variance", "variance"),
    Plant("check-variance", [*MSE, "separate ="], "2 * k, low=k)", "2 * k)"),
    Plant("check-mlmc-accuracy", ACCURACY, *NO_ALLOCATION),
    Plant("check-mlmc-cost", EXACT, *NO_ALLOCATION),
    Plant("check-mlmc-cost", SMOOTH, *NO_ALLOCATION),
    Plant("check-mlmc-cost", EXACT, "sqrt(variances / costs)", "sqrt(variances) / costs", MLMC),
    # Every level gets as many samples as the coarsest.
    Plant(
        "check-mlmc-cost",
        ROUGH,
        "allocate(sigma[: j + 1], W[: j + 1], epsilon) @ W[: j + 1]",
        "2 * sigma[0] ** 2 / epsilon**2 * W[: j + 1].sum()",
    ),
    # Gaussian noise of the same variance.
    Plant("ex-mlmc-gamma", GAMMA, "ls.Gamma(shape=4, scale=0.5).compensated()", "ls.Wiener()"),
    # The modes taken for independent Gaussian ones.
    Plant(
        "ex-shot-variance",
        ["def shot_variance"],
        " + 4 * np.pi * w @ (-np.expm1(-pairs) / pairs) @ w",
        "",
    ),
]

POISSON = "ls.Poisson(rate=1).compensated()"
ALL = f"{POISSON}\nrough, smooth = 1, 3  # two values of alpha\nT = 1\n"


def everything(process, alphas, T):
    return Change(ALL, f"{process}\nrough, smooth = {alphas}\nT = {T}\n")


CHANGES = [
    everything("10 * ls.Poisson(rate=2).compensated()", "0.5, 3", 1),
    everything("ls.Wiener()", "1.5, 2", 0.01),
    everything(POISSON, "0.3, 10", 0.01),
    everything("ls.Poisson(rate=0.1).compensated()", "1.5, 4", 10),
    Change(POISSON, "ls.Poisson(rate=1)", "need a centred process"),
    Change(POISSON, "ls.Gamma().compensated()", "take a jump diffusion"),
    Change(POISSON, "ls.Poisson(rate=100).compensated()", "more frequent ones take too long"),
    Change("smooth = 1, 3", "smooth = 3, 3", "0.3 ≤ rough ≤ 1.5"),
    Change("smooth = 1, 3", "smooth = 1, 1.5", "2 ≤ smooth ≤ 10"),
    Change("T = 1\n", "T = 100\n", "0.01 ≤ T ≤ 10"),
]
