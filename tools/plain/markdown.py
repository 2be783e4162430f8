"""Write blocks as Markdown that needs no extension of Jupyter."""

import re
import textwrap
from collections.abc import Iterable

from tools.plain.blocks import ADMONITIONS, Block
from tools.plain.book import Page
from tools.plain.library import describe
from tools.plain.references import References, name

TERM = re.compile(r"\A(.+)\n: ")  # of a definition list


def paragraphs(*parts: str) -> str:
    return "\n\n".join(part for part in parts if part)


def quoted(text: str) -> str:
    return "\n".join(f"> {line}".rstrip() for line in text.splitlines())


def folded(title: str, text: str) -> str:
    """The blank lines make a front end read the inside as Markdown."""
    opening = f"<details>\n<summary><b>{title}</b></summary>\n<blockquote>"
    return paragraphs(opening, text, "</blockquote>\n</details>")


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
    if block.kind == "reference":
        return describe(block.text, lambda text: references.resolve(text, page))
    if block.kind == "answer" and references.edition.solutions == "removed":
        return ""
    text = references.resolve(TERM.sub(r"**\1.** ", block.text), page)
    if block.kind == "text":
        return text
    if block.kind == "heading":
        return f"{'#' * block.level} {block.number + '. ' if block.number else ''}{text}"
    if block.kind == "figure":
        return f"{anchor}**{name(block) % block.number}** {text}"
    body = render(block.children, page, references)
    if block.kind == "proof":
        end = " ∎" if block.children and block.children[-1].kind == "text" else "\n\n∎"
        gap = " " if re.match(r"[A-Z]|\*\w", body) else "\n\n"  # only a sentence can share its line
        return f"{anchor}**{f'Proof {text}'.strip()}.**{gap}{body}{end}"
    if block.kind == "answer" and references.edition.solutions == "folded":
        return folded(text, body)
    if block.kind in ("admonition", "answer"):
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
