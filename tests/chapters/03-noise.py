from cells import Change, Plant

GALLERY = ["noises = {", "def draw"]

PLANTS = [
    Plant(
        "check-seed",
        [*GALLERY, "def squared_distances", "wrong, right = "],
        "truncated = fine.truncate(degree)",
        "truncated = draw(noise, kappa=degree, seed=seed)",
    ),
    Plant(
        "check-seed",
        [*GALLERY, "def squared_distances", "wrong, right = "],
        "same_seed = draw(noise, kappa=degree, seed=seed)",
        "same_seed = fine.truncate(degree)",
    ),
    Plant("check-noise-norm", [*GALLERY, "weighted = "], "4 * t**2", "4 * t"),
    Plant(
        "check-noise-threshold",
        ["noises = {", "def check_octaves", "norms, studies = "],
        "** (-self.alpha / 2)",
        "** -self.alpha",
        "noise.py",
    ),
    Plant("check-jump-moments", [*GALLERY, "U = ls.sample"], "c4 + 2 * c2**2", "2 * c2**2"),
]

CHANGES = [
    Change("alpha = 3\nkappa = 128\nT = 1", "alpha = 20\nkappa = 4\nT = 0.01"),
    Change(
        "alpha = 3\nkappa = 128\nT = 1\nrate = 1", "alpha = 0.5\nkappa = 64.0\nT = 1\nrate = 0.1"
    ),
    Change("kappa = 128\nT = 1\nrate = 1", "kappa = 32\nT = 0.5\nrate = 2"),
    Change("rate = 1", "rate = 100"),
    Change("T = 1", "T = 0.001", "too few jumps"),
    Change("alpha = 3", "alpha = 0", "0 < alpha"),
    Change("kappa = 128", "kappa = 1280", "2 GB"),
]
