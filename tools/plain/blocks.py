"""Split the MyST of a cell into blocks. Markup that has no plain form is an error."""

import re
import textwrap
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field

ADMONITIONS = {"admonition", "note", "tip", "hint", "important", "warning", "caution", "seealso"}
STATEMENTS = {
    *("algorithm", "assumption", "axiom", "conjecture", "corollary", "criterion", "definition"),
    *("example", "lemma", "notation", "observation", "property", "proposition", "remark"),
    "theorem",
}
DIRECTIVES = {
    **{name: name for name in (*ADMONITIONS, "exercise", "solution-start", "solution-end")},
    **{f"prf:{name}": name for name in (*STATEMENTS, "proof")},
}
FENCE = re.compile(r"(:{3,}|`{3,}|~{3,}) *(?:\{(.*?)\})? *([^\n]*)")
TARGET = re.compile(r"\(([^\s()]+)\)=")
HEADING = re.compile(r"(#{1,6}) +(.*)")
OPTION = re.compile(r":([\w-]+): *(.*)")
MATH = re.compile(r"\$\$((?:(?!\$\$).)+)\$\$(?: *\(([^\s()]+)\))?", re.DOTALL)


@dataclass(eq=False)
class Block:
    """`kind` is text, code, math, heading, target, figure, answer, reference, or a directive."""

    kind: str
    text: str = ""  # of a directive, its argument
    label: str = ""
    children: list["Block"] = field(default_factory=list)
    indent: int = 0
    level: int = 0  # of a heading
    number: str = ""  # given once the whole book has been read


def walk(blocks: Iterable[Block]) -> Iterator[Block]:
    for block in blocks:
        yield block
        yield from walk(block.children)


def directive(name: str, argument: str, lines: list[str]) -> Block:
    if name not in DIRECTIVES:
        raise ValueError(f"unknown directive {{{name}}}")
    block = Block(DIRECTIVES[name], argument)
    while lines and (option := OPTION.fullmatch(lines[0].strip())):
        if option[1] == "label":
            block.label = option[2]
        elif option[1] == "class":
            if "solution" in option[2].split():
                block.kind = "answer"
        else:
            raise ValueError(f"unknown option :{option[1]}: of {{{name}}}")
        lines = lines[1:]
    block.children = parse(textwrap.dedent("\n".join(lines)))
    return block


def fenced(lines: list[str], fence: re.Match[str]) -> tuple[Block, int]:
    marks, name, argument = fence.groups()
    closing = re.compile(f"{marks}{marks[0]}*")
    end = next((i for i in range(1, len(lines)) if closing.fullmatch(lines[i].strip())), None)
    if end is None:
        raise ValueError(f"{fence[0]} is not closed")
    if name is None and marks[0] != ":":
        return Block("code", textwrap.dedent("\n".join(lines[: end + 1]))), end + 1
    if name == "eval-rst":  # the library's reference
        return Block("reference", "\n".join(lines[1:end])), end + 1
    return directive(name or argument, argument, lines[1:end]), end + 1


def equation(lines: list[str]) -> tuple[Block, int]:
    for count in range(1, len(lines) + 1):
        if found := MATH.fullmatch("\n".join(lines[:count]).strip()):
            return Block("math", found[1].strip(), found[2] or ""), count
    raise ValueError(f"$$ is not closed at the end of a line: {' '.join(lines[:2])}")


def interrupts(line: str) -> bool:
    """Whether a stripped line ends the paragraph before it."""
    return line[:2] in ("", "$$") or any(p.fullmatch(line) for p in (FENCE, TARGET, HEADING))


def first_block(lines: list[str]) -> tuple[Block, int]:
    """The block that the lines start with, and how many of them it takes."""
    line = lines[0].strip()
    if fence := FENCE.fullmatch(line):
        return fenced(lines, fence)
    if line.startswith("$$"):
        return equation(lines)
    if target := TARGET.fullmatch(line):
        return Block("target", label=target[1]), 1
    if heading := HEADING.fullmatch(line):
        return Block("heading", heading[2], level=len(heading[1])), 1
    count = next((i for i in range(1, len(lines)) if interrupts(lines[i].strip())), len(lines))
    return Block("text", "\n".join(lines[:count])), count


def parse(source: str) -> list[Block]:
    blocks, lines = [], source.splitlines()
    while lines:
        count = 1
        if lines[0].strip():
            block, count = first_block(lines)
            if block.kind != "text":  # which keeps its own indentation
                block.indent = len(lines[0]) - len(lines[0].lstrip())
            blocks.append(block)
        lines = lines[count:]
    return blocks
