"""The first code cell of a plain notebook, which checks that the others can run."""

import ast
import functools
import json
import sys
import textwrap
import tomllib

from nbformat import NotebookNode
from nbformat.v4 import new_code_cell
from packaging.requirements import Requirement

from tools.project import ROOT
from tools.wheel import version, wheel_name

# What a notebook that imports a module needs besides. Each is imported by its name in pip.
COMPANIONS = {"xarray": ["netCDF4"]}
WITH_JUPYTER = {"IPython"}
# Every Jupyter kernel for Python has the module packaging.
CHECK = '''\
# This cell checks that the notebook can run here. It installs nothing.
def check_installation(needs, advice):
    from importlib import import_module, metadata

    from packaging.version import Version

    faults = []
    for name, oldest in needs.items():
        try:
            import_module(name)
            found = metadata.version(name)
        except metadata.PackageNotFoundError:  # it was imported from its source
            continue
        except ImportError as error:
            faults.append(f"{{name}} is missing or incomplete ({{error}}).")
            continue
        if Version(found) < Version(oldest):
            faults.append(f"{{name}} {{found}} is too old: {{oldest}} is needed.")
    if faults:
        raise ImportError("\\n".join([*faults, advice.rstrip()]))


check_installation(
    {needs},
    """
{advice}
""",
)'''


@functools.cache
def oldest_versions() -> dict[str, str]:
    """The lower bound of each package that the library declares, and its own version."""
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    extras = [line for lines in project["optional-dependencies"].values() for line in lines]
    oldest = {"levysphere": version().partition("+")[0]}
    for requirement in map(Requirement, project["dependencies"] + extras):
        for bound in requirement.specifier:
            if bound.operator == ">=":
                oldest |= dict.fromkeys([requirement.name, *requirement.extras], bound.version)
    return oldest


def needs(sources: list[str]) -> dict[str, str]:
    """The packages that some cells import, each with its oldest version that will do."""
    modules = set()
    for node in (node for source in sources for node in ast.walk(ast.parse(source))):
        if isinstance(node, ast.Import):
            modules |= {alias.name for alias in node.names}
        elif isinstance(node, ast.ImportFrom):
            modules.add(node.module or "")
    names = {name.partition(".")[0] for name in modules} - sys.stdlib_module_names - WITH_JUPYTER
    names |= {other for name in names for other in COMPANIONS.get(name, [])}
    if unknown := names - set(oldest_versions()):
        raise ValueError(f"pyproject.toml gives no oldest version of {', '.join(sorted(unknown))}")
    return {name: oldest for name, oldest in oldest_versions().items() if name in names}


def pip_arguments(needed: dict[str, str]) -> str:
    """The wheel brings what the library itself depends on."""
    if "levysphere" not in needed:
        return " ".join(f'"{name}>={oldest}"' for name, oldest in needed.items())
    extras = [
        extra for name, extra in [("xarray", "xarray"), ("distributed", "dask")] if name in needed
    ]
    return f'"{wheel_name()}[{",".join(extras)}]"' if extras else f'"{wheel_name()}"'


def first_cell(sources: list[str], advice: str) -> NotebookNode:
    needed = needs(sources)
    lines = advice.replace("{packages}", pip_arguments(needed)).splitlines()
    wrapped = [line if line.startswith(" ") else textwrap.fill(line, 80) for line in lines]
    listed = textwrap.indent(json.dumps(needed, indent=4), "    ").lstrip()
    source = CHECK.format(needs=listed, advice="\n".join(wrapped))
    # JupyterLab shows only the first line of a hidden source.
    return new_code_cell(source, metadata={"jupyter": {"source_hidden": True}, "tags": ["set-up"]})
