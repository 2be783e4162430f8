from cells import Change, Plant

ALL = [
    *(f"def {name}(" for name in ("degrees", "draw_jumps", "exact", "backward", "values")),
    *("X, stepped =", "in_time.append", "import levysphere"),
]
PLANTS = [Plant("check-whole-method", ALL, "** (-alpha / 2)", "** (-alpha / 2.5)")]

CHANGES = [
    Change("3, 1, 1", "2, 2, 0.5"),
    Change("3, 1, 1", "10, 1, 0.01"),
    Change("3, 1, 1", "0.5, 0.1, 1"),
    Change("3, 1, 1", "10, 0.1, 1", "to see jumps"),
    Change("3, 1, 1", "3, 100, 1", "2 GB"),
    Change("3, 1, 1", "0, 1, 1", "0 < alpha"),
]
