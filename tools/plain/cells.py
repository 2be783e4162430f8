"""Code cells and their outputs, as they stand in a plain notebook or inside a fold."""

import copy
import html

from nbformat import NotebookNode
from nbformat.v4 import new_code_cell

from tools.plain.markdown import paragraphs

WAKE = "*If the controls above do not respond, run their cell.*"


def is_player(output: NotebookNode) -> bool:
    return 'class="levysphere-player"' in output.get("data", {}).get("text/html", "")


def alt_text(cell: NotebookNode) -> str:
    return " ".join(cell.metadata.get("mystnb", {}).get("image", {}).get("alt", "").split())


def outputs(cell: NotebookNode) -> list[NotebookNode]:
    """Without the line that stands in for a figure that has not been drawn."""
    kept = []
    for output in copy.deepcopy(cell.outputs):
        data = output.get("data", {})
        if "execution_count" in output:
            output.execution_count = None
        if data.get("text/plain", "").startswith("<Figure"):
            if "image/png" not in data:
                continue
            data["text/plain"] = alt = alt_text(cell)
            output.metadata["image/png"] = {"alt": alt}
            # JupyterLab gives a picture its alt text only in this form.
            address = f"data:image/png;base64,{data['image/png'].strip()}"
            data["text/html"] = f'<img alt="{html.escape(alt)}" src="{address}">'
        kept.append(output)
    return kept


def code_cell(cell: NotebookNode) -> NotebookNode:
    tags = [tag for tag in cell.metadata.get("tags", []) if tag == "parameters"]
    return new_code_cell(
        cell.source, outputs=outputs(cell), metadata={"tags": tags} if tags else {}
    )


def as_markdown(cell: NotebookNode, attachments: dict[str, dict[str, str]]) -> str:
    """A code cell with what it shows, to read and not to run. Pictures go into `attachments`."""
    parts = [f"```python\n{cell.source}\n```"]
    for output in outputs(cell):
        data = output.get("data", {"text/plain": output.get("text")})
        if "image/png" in data:
            name = f"picture-{len(attachments) + 1}.png"
            attachments[name] = {"image/png": data["image/png"]}
            alt = alt_text(cell).replace("[", "(").replace("]", ")")
            parts.append(f"![{alt}](attachment:{name})")
        elif rich := data.get("text/markdown") or data.get("text/html"):
            parts.append(rich)
        else:
            parts.append(f"*It prints:*\n\n```text\n{data['text/plain'].rstrip()}\n```")
    return paragraphs(*parts)
