"""The library's reference in Markdown: what autodoc's directives ask for, from the docstrings."""

import ast
import functools
import inspect
import pkgutil
import re
import textwrap
from collections.abc import Callable
from itertools import pairwise

DIRECTIVE = re.compile(r"^\.\. (\w+):: (\S+?)(?:\(\))?$((?:\n(?: .*)?$)*)", re.MULTILINE)
OPTION = re.compile(r"^ +:([\w-]+): *(.*)", re.MULTILINE)
ROLE = re.compile(r":(\w+):(`[^`]+`)")
Resolve = Callable[[str], str]


class Source(str):
    """A default value as it is written."""

    def __repr__(self) -> str:
        return str(self)


def arguments(thing: object) -> str:
    """The signature without its types, or nothing for what is not called."""
    is_exception = isinstance(thing, type) and issubclass(thing, Exception)
    if not callable(thing) or is_exception:
        return ""
    shown = []
    for parameter in inspect.signature(thing).parameters.values():
        if inspect.isfunction(parameter.default):
            parameter = parameter.replace(default=Source(parameter.default.__name__))
        if parameter.name != "self":
            shown.append(parameter.replace(annotation=parameter.empty))
    return str(inspect.Signature(shown))


def prose(docstring: str, resolve: Resolve) -> str:
    """Examples and aligned lines become code, and the rest stays text."""
    parts = []
    for part in re.split(r"\n\n+", docstring.strip("\n")):
        if part.lstrip().startswith(">>>") or re.search(r"^ |:  ", part, re.MULTILINE):
            parts.append(f"```text\n{textwrap.dedent(part)}\n```")
        else:
            text = ROLE.sub(lambda role: resolve(f"{{{role[1]}}}{role[2]}"), part)
            pieces = text.removesuffix(":" * text.endswith("::")).split("``")
            pieces[::2] = [piece.replace("*", r"\*") for piece in pieces[::2]]
            parts.append("`".join(pieces))
    return "\n\n".join(parts)


def attributes(owner: type) -> dict[str, str]:
    """The names that a class annotates or explains, each with the string below it."""
    found = {}
    for scope in ast.walk(ast.parse(inspect.getsource(owner))):
        if not isinstance(scope, ast.ClassDef | ast.FunctionDef):
            continue
        for statement, below in pairwise([*scope.body, ast.Pass()]):
            is_text = isinstance(below, ast.Expr) and isinstance(below.value, ast.Constant)
            is_field = isinstance(scope, ast.ClassDef) and isinstance(statement, ast.AnnAssign)
            if is_field or (is_text and isinstance(statement, ast.Assign | ast.AnnAssign)):
                name = re.findall(r"(?:self\.)?(\w+)", ast.unparse(statement))[0]
                text = ast.literal_eval(ast.unparse(below)) if is_text else ""
                found[name] = inspect.cleandoc(text)
    return found


def members(owner: type, options: dict[str, str]) -> dict[str, str]:
    """The docstring of each member that the options select."""
    if "no-members" in options:
        return {}
    found: dict[str, str] = {}
    for base in owner.__mro__ if "inherited-members" in options else [owner]:
        if base.__module__.startswith("levysphere"):
            for name, member in vars(base).items():
                is_property = isinstance(member, property | functools.cached_property)
                if is_property or inspect.isroutine(getattr(owner, name)):
                    found.setdefault(name, inspect.getdoc(getattr(owner, name)) or "")
            found |= attributes(base)
    listed = {key: re.findall(r"\w+", value) for key, value in options.items()}
    names = [name for name in found if not name.startswith("_")]
    names += listed.get("special-members", [])
    return {name: found[name] for name in names if name not in listed.get("exclude-members", [])}


def describe(directives: str, resolve: Resolve) -> str:
    """An entry for each directive. Names are in levysphere until a directive names a module."""
    module, parts = "levysphere", []
    for kind, name, body in DIRECTIVE.findall(directives):
        if kind == "currentmodule":
            module = name
            continue
        thing = pkgutil.resolve_name(name if "." in name else f"{module}.{name}")
        name = name.rpartition(".")[2]
        text = textwrap.dedent(body) if kind == "data" else inspect.getdoc(thing) or ""
        call = f"`{name}{arguments(thing)}`" if arguments(thing) else ""
        parts += [f"### `{name}`", call, prose(text, resolve)]
        if kind == "autoclass":
            for key, text in members(thing, dict(OPTION.findall(body))).items():
                parts.append(f"**`{name}.{key}{arguments(getattr(thing, key, None))}`**")
                parts.append(prose(text, resolve))
    return "\n\n".join(part for part in parts if part)
