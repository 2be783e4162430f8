"""The Sphinx extension that turns the site's pages into a printed book. book.sty has its looks."""

import re
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

import matplotlib
from docutils import nodes
from sphinx import addnodes
from sphinx.application import Sphinx
from sphinx.builders.latex.nodes import thebibliography
from sphinx.config import Config
from sphinx.transforms.post_transforms import SphinxPostTransform
from sphinx.util import logging, texescape
from sphinx.util.typing import ExtensionMetadata
from sphinx.writers.latex import LaTeXTranslator

logger = logging.getLogger(__name__)

# The class of a box on the site, and its style in book.sty. The first that fits is taken.
BOX_STYLES = {
    "proof-body": "proof",
    "solution": "solution",
    "exercise": "exercise",
    "definition": "definition",
    "assumption": "definition",
    "example": "aside",
    "remark": "aside",
    "proof": "statement",
}
HIDDEN_INPUT = {"tag_hide-input", "tag_hide_input"}


def latex(text: str) -> nodes.raw:
    return nodes.raw("", text, format="latex")


def escape(text: str) -> str:
    return texescape.escape(text, "xelatex")


def typeset_table(html: str) -> str | None:
    """A table as the library shows it, in LaTeX. None for any other HTML."""
    try:
        table = ElementTree.fromstring(html)
    except ElementTree.ParseError:
        return None
    rows = [[escape("".join(cell.itertext())) for cell in row] for row in table.iter("tr")]
    if table.tag != "table" or not rows:
        return None
    # The braces keep a row that starts with [ or * from being read as an option of \\.
    head, *body = ("{}" + " & ".join(row) + r" \\" for row in rows)
    caption, columns = escape(table.findtext("caption", "")), "r" * max(map(len, rows))
    lines = "\n".join([r"\toprule", head, r"\midrule", *body, r"\bottomrule"])
    return rf"\booktable{{{caption}}}{{{columns}}}{{{lines}}}"


class PrintCells(SphinxPostTransform):
    """Leave out folded code, typeset tables, and insist on a still for whatever moves."""

    default_priority = 3  # before MyST-NB keeps one form of each output
    formats = ("latex",)

    def run(self, **kwargs: Any) -> None:
        for node in list(self.document.findall(nodes.container)):
            kind = node.get("nb_element")
            if kind == "cell_code_source" and HIDDEN_INPUT & set(node.parent["classes"]):
                node.parent.remove(node)
            elif kind == "mime_bundle":
                forms = {form["mime_type"]: form.astext() for form in node.children}
                if "text/html" not in forms or {"image/png", "image/jpeg"} & set(forms):
                    continue
                if table := typeset_table(forms["text/html"]):
                    node.replace_self(latex(table))
                elif re.fullmatch(r"<.*>", text := forms.get("text/plain", "")):
                    logger.warning("%s has no image/png to print", text, location=node)


def arrange_pages(tree: nodes.document, numbered: set[str]) -> None:
    """Make the first page a chapter, the captions of _toc.yml parts, and number as the site."""
    root = tree.next_node(nodes.section)
    title, *rest = root.children
    parts = [node for node in rest if "toctree-wrapper" in node.get("classes", [])]
    welcome = nodes.section("", nodes.title("", "Welcome"), *(n for n in rest if n not in parts))
    welcome["ids"], root["ids"] = root["ids"], []
    root.children = []
    root.extend([title, latex(r"\bookunnumbered"), welcome, *parts])
    for page in tree.findall(addnodes.start_of_file):
        switch = r"\booknumbered" if page["docname"] in numbered else r"\bookunnumbered"
        page.insert(0, latex(switch))


def lay_out_table(table: nodes.table) -> None:
    """Let a long table break across pages, with column widths that follow its text."""
    rows = list(table.findall(nodes.row))
    for entry in table.findall(nodes.entry):
        if not entry.astext():  # or TeX adds a blank line to the row
            entry.children = []
            entry += latex(r"\leavevmode")
    if len(rows) > 8:
        table["classes"] += ["longtable", "colwidths-given"]
        for i, column in enumerate(table.findall(nodes.colspec)):
            lengths = [len(row.children[i].astext()) for row in rows]
            column["colwidth"] = round(8 + sum(lengths) / len(lengths))


def arrange(app: Sphinx, tree: nodes.document, docname: str) -> None:
    if app.builder.format != "latex":
        return
    pages = {page["docname"]: page for page in tree.findall(addnodes.start_of_file)}
    arrange_pages(tree, {name for name in pages if app.env.toc_secnumbers.get(name)})
    for part in app.env.get_doctree(docname).findall(addnodes.toctree):
        if part.get("caption") and part["includefiles"]:
            numeral, name = re.findall(r"^(?:([IVX]+) )?(.*)", part["caption"])[0]
            heading = latex(rf"\bookpart{{{numeral}}}{{{escape(name)}}}")
            pages[part["includefiles"][0]].insert(0, heading)
    # Sphinx has moved the references to the very end; they belong under their page's title.
    for references in list(tree.findall(thebibliography)):
        references.parent.remove(references)
        pages[references[0]["docname"]].append(references)
    for table in tree.findall(nodes.table):
        lay_out_table(table)
    for box in list(tree.findall(lambda node: isinstance(node, nodes.Admonition))):
        styles = [style for name, style in BOX_STYLES.items() if name in box["classes"]]
        if styles:
            wrapper = nodes.container(book_box=styles[0])
            box.parent.replace(box, wrapper)
            wrapper += box


class BookTranslator(LaTeXTranslator):
    """Takes the numbers of figures, tables, equations and exercises from the site, not from TeX."""

    def set_number(self, counter: str, kind: str, node: nodes.Element) -> None:
        numbers = self.builder.env.toc_fignumbers.get(self.curfilestack[-1], {}).get(kind, {})
        for name in node["ids"]:
            if name in numbers:
                number = ".".join(map(str, numbers[name]))
                self.body.append(rf"\gdef\the{counter}{{{number}}}")

    def visit_figure(self, node: nodes.Element) -> None:
        self.set_number("figure", "figure", node)
        super().visit_figure(node)

    def visit_table(self, node: nodes.Element) -> None:
        self.set_number("table", "table", node)
        super().visit_table(node)

    def visit_math_block(self, node: nodes.Element) -> None:
        self.set_number("equation", "displaymath", node)
        super().visit_math_block(node)

    def depart_reference(self, node: nodes.Element) -> None:
        super().depart_reference(node)
        # A check has no number, so on paper a link to it needs a page.
        uri = node.get("refuri", "")
        if uri.startswith("%") and "#check-" in uri:
            self.body.append(rf", p.~\pageref{{{self.idescape(uri[1:].replace('#', ':'))}}}")

    def visit_container(self, node: nodes.Element) -> None:
        if "book_box" in node:
            self.body.append(f"\n\\begin{{bookbox}}{{{node['book_box']}}}")
            if node["book_box"] == "exercise":
                # sphinx-exercise sets no label for a reference from another chapter.
                self.set_number("bookexercise", "exercise", node[0])
                self.body.append(r"\refstepcounter{bookexercise}")
                self.body.append(self.hypertarget_to(node[0]))
        super().visit_container(node)

    def depart_container(self, node: nodes.Element) -> None:
        super().depart_container(node)
        if "book_box" in node:
            self.body.append("\\end{bookbox}\n")


def add_files(app: Sphinx, config: Config) -> None:
    """The style, and a typewriter font with Greek and mathematical signs: Matplotlib has one."""
    fonts = Path(matplotlib.get_data_path(), "fonts", "ttf").glob("DejaVuSansMono*.ttf")
    files = [Path(__file__).with_name("book.sty"), *sorted(fonts)]
    config.latex_additional_files = [*config.latex_additional_files, *map(str, files)]


def choose_translator(app: Sphinx) -> None:
    """Only in print: once any translator is set, the HTML theme no longer installs its own."""
    if app.builder.format == "latex":
        app.set_translator("latex", BookTranslator)


def setup(app: Sphinx) -> ExtensionMetadata:
    app.connect("config-inited", add_files)
    app.add_post_transform(PrintCells)
    app.connect("doctree-resolved", arrange, priority=900)
    app.connect("builder-inited", choose_translator)
    return {"parallel_read_safe": True, "parallel_write_safe": True}
