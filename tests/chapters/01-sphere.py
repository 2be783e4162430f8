from cells import Change, Plant

PLANTS = [
    Plant(
        "check-truncation",
        ["left = sum", "north = ls.Field", "edge = "],
        "np.sqrt(np.pi / (2 * ell + 1))",
        "np.sqrt(np.pi / (2 * ell + 2))",
    ),
    Plant(
        "check-smoothing",
        ["def check_growth", "worst = "],
        "np.exp(-lam * t)",
        "np.exp(-np.sqrt(lam) * t)",
    ),
    Plant(
        "check-quadrature",
        ["def heat", "def coefficient"],
        "np.pi / J * np.sum",
        "2 * np.pi / J * np.sum",
    ),
]

CHANGES = [
    Change("degree = 12", "degree = 128.0"),
    Change("degree = 12", "degree = 2"),
    Change("kappa = 128", "kappa = 12.0"),
    Change("[0, 0.001, 0.01, 0.1]", "10"),
    Change("kappa = 128", "kappa = 8", "degree <= kappa"),
    Change("kappa = 128", "kappa = 10_000", "too much memory"),
    Change("[0, 0.001, 0.01, 0.1]", "[-0.1]", "backwards"),
]
