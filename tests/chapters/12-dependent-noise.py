from cells import Change, Plant

NOISES = ["def noises"]
ISOTROPY = [*NOISES, "def kurtosis", "varying ="]
FOURTH = [*ISOTROPY, "def sums", "jump_term ="]  # the first of these cells make the generator
OCTAVES = [*NOISES, "def sums", "def octaves", "def fit"]

PLANTS = [
    # Places that are uniform in latitude crowd at the poles.
    Plant(
        "check-isotropy",
        ISOTROPY,
        "rng.uniform(-1, 1, len(age))",
        "np.cos(rng.uniform(0, math.pi, len(age)))",
        "integrals.py",
    ),
    Plant("check-shot-errors", [*NOISES, "def distances"], "np.sqrt(4 * np.pi / r)", "r**-0.5"),
    # Uncorrelated modes taken for independent ones.
    Plant("check-shot-fourth", FOURTH, "r * J**4 * du @ F**2", "single"),
    Plant("check-shot-weak", OCTAVES, "common + whole_jumps", "common + single"),
    Plant("check-shot-weak", OCTAVES, "log_power=1 if a == 2 else 0", "log_power=0"),
]

SAMPLED, ALPHAS, RATE = "1.5, 6, 1  #", "= [1.25, 1.5, 1.75, 2, 2.5, 3]  #", "r = 4 * np.pi\n"
ALL = f"{SAMPLED} for the sampled checks\nalphas {ALPHAS} for the rates\n{RATE}"


def everything(sampled, alphas, r):
    return Change(ALL, f"{sampled}\nalphas = {alphas}\nr = {r}\n")


CHANGES = [
    everything("3, 4.0, 0.5", [1.01, 1.33, 2.1, 30], "4 * np.pi"),
    everything("1.5, 6, 0.01", [1.25, 1.9, 2], 2000),
    everything("30, 1, 10", 2, 0.1),
    everything("0.1, 10, 0.01", [1.5], 1),
    Change(ALPHAS, "= [1, 1.5]  #", "needs alpha > 1"),
    Change(SAMPLED, "0, 6, 1  #", "0 < alpha ≤ 30"),
    Change(SAMPLED, "1.5, 60, 1  #", "from 1 to 32"),
    Change(SAMPLED, "1.5, 6, 100  #", "0.01 ≤ T ≤ 10"),
    Change(RATE, "r = 0.01\n", "miss rarer impacts"),
    Change(SAMPLED, "1.5, 32, 10  #", "would take minutes"),
]
