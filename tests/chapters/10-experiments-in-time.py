from cells import Change, Plant

EXACT = ["def model", "def study_of", "strong, mean, second = ("]
GAINS = ["def model", "def scaled_strong", "the gains have not settled"]
RATES = "experiments/rates.py"

PLANTS = [
    # The rate one half of Euler-Maruyama for multiplicative noise is not the cap here.
    Plant(
        "check-figure-5",
        EXACT,
        "capped(beta / (2 * power), 0.5)",
        "Rate(min(beta / 2, 1 / 2))",
        RATES,
        row="strong, in $L^2$",
    ),
    Plant("check-figure-5", EXACT, "Rate(1),", "Rate(min((beta + 1) / 2, 1)),", RATES, row="mean"),
    # Twice the strong rate, as in space.
    Plant(
        "check-figure-5",
        EXACT,
        "capped(beta / power, 1)",
        "Rate(min(beta, 2))",
        RATES,
        row="second moment",
    ),
    # The constant of the best staircase, in place of the schemes'.
    Plant("check-logarithms", GAINS, "5 / 24", "1 / 12"),
]

TIMES = "[1, 2, 3, 4, 5], 1, 0.05\n"
REST = 'ls.Poisson(rate=1), ["backward", "forward"]\nsample_size = 4000'
ALL = f"{TIMES}process, schemes = {REST}"


def everything(times, process, schemes, size):
    return Change(ALL, f"{times}\nprocess, schemes = {process}, {schemes!r}\nsample_size = {size}")


CHANGES = [
    Change(TIMES, "[0.1, 1.9, 2.1, 50], 0.01, 0.001\n"),
    everything("3, 2, 2", "ls.Gamma()", "forward", 400),
    everything("[0.5, 6], 100, 100", "ls.Wiener(sigma=0.001)", ["backward", "forward"], 100),
    everything("[1, 3.9], 0.5, 0.05", "ls.Poisson(rate=100)", ["backward"], 1e2),
    Change(TIMES, "[1], 1e-4, 0.05\n", "0.01 ≤ T ≤ 100"),
    Change(TIMES, "[1], 1, 1000\n", "0.001 ≤ T_mean ≤ 100"),
    Change(TIMES, "[0], 1, 0.05\n", "0.1 ≤ α ≤ 50"),
    Change('["backward", "forward"]', '["exponential"]', "backward or forward"),
    Change("ls.Poisson(rate=1)", "ls.Poisson(rate=1000)", "100 · variance"),
    Change("ls.Poisson(rate=1)", "ls.Poisson(rate=0.001)", "no reliable standard error"),
    Change("size = 4000", "size = 10", "100 to 40000 samples"),
]
