from cells import Change, Plant

MARKS = ["def marks", "clouds = "]

PLANTS = [
    Plant("check-marks", MARKS, "rate * jumps.moment(2)", "rate * jumps.var()"),
    Plant("check-marks", MARKS, "rng.poisson(rate * T)", "round(rate * T)"),
    Plant(
        "check-characteristic",
        ["exponents = ", "imaginary = "],
        "gamma(self.shape * h, self.scale, size)",
        "gamma(self.shape, self.scale * h, size)",
        "processes.py",
    ),
    Plant("check-cumulants", ["def one_mode", "kurtosis = "], "3 + c4 / c2**2", "3 + c4 / c2"),
    Plant(
        "check-same-moments",
        ["processes = {\n", "excess = "],
        "self.sigma * math.sqrt(h)",
        "self.sigma * h",
        "processes.py",
    ),
]

CHANGES = [
    Change(
        "stats.norm(loc=0.5, scale=0.7)\nT = 5\nlams = [1, 4, 16, 64, 256]",
        "stats.norm(0, 0.1)\nT = 0.021\nlams = 4",
    ),
    Change("rate = 3\njumps = stats.norm(loc=0.5, scale=0.7)", "rate = 30\njumps = stats.expon()"),
    Change("stats.norm(loc=0.5, scale=0.7)", "stats.bernoulli(0.9)"),
    Change("[1, 4, 16, 64, 256]", "[5000, 0.001]"),
    Change("stats.norm(loc=0.5, scale=0.7)", "stats.t(3)", "four moments"),
    Change("stats.norm(loc=0.5, scale=0.7)", "1", "must be a law"),
    Change("T = 5", "T = 0.001", "enough jumps"),
    Change("rate = 3", "rate = 10_000", "2 GB"),
    Change("[1, 4, 16, 64, 256]", "[0, 1]", "divide by"),
    Change("[1, 4, 16, 64, 256]", "10_000", "too few jumps"),
]
