"""The library stays readable: imports that run one way, and true citations."""

import ast
import graphlib
import re

import pytest

from tools.plain.book import read_book
from tools.project import ROOT

PACKAGE = ROOT / "lib" / "levysphere"
FILES = sorted(PACKAGE.rglob("*.py"))

# What the docstrings cite, and the label that it must be.
CITED = {
    "Definition 1.1": "def-harmonics",
    "Definition 1.3": "def-sobolev",
    "Proposition 1.8": "prop-quadrature",
    "Definition 2.1": "def-levy",
    "Theorem 2.2": "thm-levy-ito",
    "Corollary 2.5": "cor-cumulants",
    "Proposition 3.1": "prop-noise",
    "Assumption 3.3": "ass-power",
    "Definition 4.1": "def-solution",
    "Theorem 4.2": "thm-solution",
    "Lemma 4.3": "lem-moments",
    "Definition 5.1": "def-errors",
    "Theorem 5.2": "thm-spectral-strong",
    "Definition 7.1": "def-schemes",
    "Lemma 7.2": "lem-scheme-moments",
    "Theorem 8.2": "thm-time-strong",
    "Theorem 8.4": "thm-time-moments",
    "Theorem 11.1": "thm-exact-sampling",
    "Proposition 11.2": "prop-jump-count",
    "Definition 11.3": "def-exponential",
    "Theorem 11.7": "thm-gamma",
    "Definition 12.1": "def-shot",
    "Proposition 12.2": "prop-shot-moments",
}


def nodes(file, kind):
    tree = ast.parse(file.read_text(encoding="utf-8"))
    return [node for node in ast.walk(tree) if isinstance(node, kind)]


def test_imports_run_one_way_between_the_files_and_folders_of_the_top_level():
    needs = {}
    for file in FILES:
        parts = file.relative_to(PACKAGE).with_suffix("").parts
        for node in nodes(file, ast.ImportFrom):
            if node.level == len(parts):  # from the package itself
                names = [node.module.split(".")[0]] if node.module else [a.name for a in node.names]
                needs.setdefault(parts[0], set()).update(names)
    order = list(graphlib.TopologicalSorter(needs).static_order())  # fails on a circle
    assert order.index("checks") < order.index("kernels") < order.index("experiments")


@pytest.mark.parametrize("file", FILES, ids=lambda file: file.relative_to(PACKAGE).as_posix())
def test_no_object_reaches_into_another(file):
    hooks = ("_repr_html_", "_fields")  # Jupyter's, and a named tuple's
    foreign = [
        ast.unparse(node)
        for node in nodes(file, ast.Attribute)
        if re.fullmatch(r"_[^_].*", node.attr) and node.attr not in hooks
        if ast.unparse(node.value) not in ("self", "cls", "super()")
    ]
    imported = [a.name for node in nodes(file, ast.ImportFrom) for a in node.names]
    assert foreign == [] == [name for name in imported if name.startswith("_")]


def test_the_docstrings_cite_the_right_statements():
    text = "".join(file.read_text(encoding="utf-8") for file in FILES)
    kinds = "Definition|Assumption|Lemma|Proposition|Theorem|Corollary"
    pattern = rf"({kinds})s?\s+([\d.]+\d)(?: and ([\d.]+\d))?"
    cited = {f"{kind} {n}" for kind, *numbers in re.findall(pattern, text) for n in numbers if n}
    assert cited == set(CITED)
    targets = read_book(ROOT).targets
    for name, label in CITED.items():
        assert f"{targets[label].block.kind.title()} {targets[label].block.number}" == name
