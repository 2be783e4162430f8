"""Measure the library's speed. The page "Speed and limits" explains the tables."""

import argparse
import importlib
import os
import platform
from importlib import metadata

import levysphere as ls

PARTS = ["targets", "steps", "scaling", "book", "dinosaur"]


def version(package: str) -> str:
    """A package's name, and which version is installed."""
    try:
        return f"{package} {metadata.version(package)}"
    except metadata.PackageNotFoundError:
        return f"no {package}"


def main() -> None:
    """Describe the machine, and run the parts that are asked for."""
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
    parser.add_argument("part", nargs="?", choices=PARTS, help="default: the first three")
    part = parser.parse_args().part
    print(f"{os.cpu_count()} cores, {platform.machine()}, Python {platform.python_version()}")
    print(*map(version, ["numpy", "scipy", "shtns", "ducc0", "pyshtools", "healpy"]), sep=", ")
    print(f"Transforms by {ls.transform_library()}")
    for name in [part] if part else PARTS[:3]:
        importlib.import_module(f"benchmarks.{name}").main()


if __name__ == "__main__":
    main()
