"""Write blocks as Markdown that needs no extension of Jupyter."""

import re
import textwrap
from collections.abc import Iterable

from tools.plain.blocks import ADMONITIONS, Block
from tools.plain.book import Page
from tools.plain.references import References, name


def paragraphs(*parts: str) -> str:
    return "\n\n".join(part for part in parts if part)


def quoted(text: str) -> str:
    return "\n".join(f"> {line}".rstrip() for line in text.splitlines())


def display(block: Block) -> str:
    """On one line: in a quotation, JupyterLab would take each further ">" for maths."""
    tex = " ".join(re.sub(r"(?<!\\)%.*", "", block.text).split())
    return f"$${tex} \\tag{{{block.number}}}$$" if block.number else f"$${tex}$$"


def render_block(block: Block, page: Page, references: References) -> str:
    anchor = f'<a id="{block.label}"></a>' if block.label else ""
    if block.kind == "code":
        return block.text
    if block.kind == "math":
        return paragraphs(anchor, display(block))
    if block.kind == "solution-start":
        return f"{anchor}**Solution to {references.to_label('numref', '', block.text)}**"
    if block.kind in ("target", "solution-end"):
        return anchor
    text = references.resolve(block.text, page)
    if block.kind == "text":
        return text
    if block.kind == "heading":
        return f"{'#' * block.level} {block.number + '. ' if block.number else ''}{text}"
    if block.kind == "figure":
        return f"{anchor}**{name(block) % block.number}** {text}"
    body = render(block.children, page, references)
    if block.kind == "proof":
        end = " ∎" if block.children and block.children[-1].kind == "text" else "\n\n∎"
        return paragraphs(f"{anchor}**{f'Proof {text}'.strip()}.**", body + end)
    if block.kind == "admonition":
        title = f"**{text}**"
    elif block.kind in ADMONITIONS:
        title = f"**{block.kind.replace('seealso', 'see also').capitalize()}.** {text}"
    else:
        title = f"**{name(block) % block.number}**" + (f" ({text})" if text else "")
    return quoted(paragraphs(anchor + title, body))


def render(blocks: Iterable[Block], page: Page, references: References) -> str:
    return paragraphs(
        *(textwrap.indent(render_block(b, page, references), " " * b.indent) for b in blocks)
    )
