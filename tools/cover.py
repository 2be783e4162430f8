"""Draw the README's picture:  python -m tools.cover"""

import levysphere as ls
from levysphere import plot
from tools.project import ROOT


def main() -> None:
    noise = ls.SeriesNoise(ls.Wiener() + ls.Poisson(), ls.PowerLaw(alpha=3))
    equation = ls.HeatEquation(noise, initial=ls.GaussianField(ls.PowerLaw(alpha=1)))
    path = ls.simulate(equation, t=1, kappa=128, save_at=[0, 0.002, 0.03, 1], seed=1)
    plot.use_style()
    figure = plot.panels(path, kind="surface", scale="panel")
    figure.savefig(ROOT / "book" / "_static" / "cover.png", dpi=120)


if __name__ == "__main__":
    main()
