"""The library reference is complete."""

import inspect
import re
from functools import cached_property

import pytest
from levysphere.mlmc import Level

import levysphere as ls
from levysphere import plot
from levysphere.kernels import Kernel
from tools.project import ROOT, book_notebooks

PUBLIC = {
    **{f"{x.__name__}.{name}": getattr(x, name) for x in (ls, plot) for name in x.__all__},
    "levysphere.kernels.Kernel": Kernel,
    "levysphere.mlmc.Level": Level,
}


def test_the_page_lists_exactly_the_public_names():
    page = (ROOT / "book" / "appendix" / "library.md").read_text(encoding="utf-8")
    module, listed = None, []
    for directive, name in re.findall(r"^\.\. (\w+):: ([\w.]+)", page, re.MULTILINE):
        if directive == "currentmodule":
            module = name
        else:
            listed.append(name if "." in name else f"{module}.{name}")
    assert sorted(listed) == sorted(PUBLIC)


@pytest.mark.parametrize("name", [name for name in PUBLIC if callable(PUBLIC[name])])
def test_everything_public_has_a_docstring(name):
    thing = PUBLIC[name]
    # A dataclass without a docstring is given its signature as one.
    assert thing.__doc__ and not thing.__doc__.startswith(f"{thing.__name__}(")
    for owner in getattr(thing, "__mro__", ()):
        if not owner.__module__.startswith("levysphere"):
            continue
        for key, member in vars(owner).items():
            is_method = inspect.isroutine(member) or isinstance(member, property | cached_property)
            if is_method and not key.startswith("_"):
                assert inspect.getdoc(getattr(thing, key)), f"{name}.{key} has no docstring"


def test_the_notebooks_import_only_public_names():
    """A reader's download must keep working with later releases."""
    for path in book_notebooks():
        text = path.read_text(encoding="utf-8")
        assert not re.findall(r"from levysphere\.\w+ import \w+", text), path.name
        assert set(re.findall(r"\bls\.(\w+)", text)) <= {*ls.__all__, "plot"}, path.name
